// Wraps one Verilated model for C. MODEL is its class, MODEL_HEADER its header, CREATE the name of
// the function that makes it, and PROBED says whether to list its signals.
#include "sim/rtl/system.h"

#include <cstring>
#include <new>
#include <vector>

#include <verilated.h>
#include <verilated_syms.h>

#include MODEL_HEADER

namespace {

struct SingleThreadedContext : VerilatedContext {
    SingleThreadedContext() {
        threads(1);
    }
};

struct Wrapper : verilated {
    SingleThreadedContext context;
    MODEL model{&context, ""};
    std::vector<probe> signals;

    Wrapper() : verilated{} {
#define BIND(name) name = &model.name;
        SYSTEM_PORTS(BIND, BIND, BIND)
        program_counter = find<uint32_t>("comseg.cpu.core", "reg_pc");
        display_ram = find<uint16_t>("comseg.display.ram", "words");
        shown_table = find<uint8_t>("comseg.scan.reader", "table_o");
        if (PROBED)
            list_signals();
        eval = [](struct verilated *self) { static_cast<Wrapper *>(self)->model.eval(); };
        destroy = [](struct verilated *self) {
            auto *wrapper = static_cast<Wrapper *>(self);
            // A model's scopes take themselves out of the thread's current context.
            Verilated::threadContextp(&wrapper->context);
            delete wrapper;
        };
    }

    template <typename Value> const Value *find(const char *scope, const char *name) const {
        return static_cast<const Value *>(context.scopeFind(scope)->varFind(name)->datap());
    }

    void list_signals() {
        for (const auto &[scope_name, scope] : *context.scopeNameMap()) {
            if (!scope->varsp() || std::strncmp(scope_name, "comseg", 6) != 0)
                continue;
            for (const auto &[name, variable] : *scope->varsp()) {
                unsigned bits = variable.packed().elements();
                if (!variable.isParam() && variable.udims() == 0 && bits <= 64)
                    signals.push_back({scope_name, name, bits, variable.datap()});
            }
        }
        probes = signals.data();
        probe_count = signals.size();
    }
};

} // namespace

struct verilated *CREATE() {
    try {
        return new Wrapper;
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}
