// Wraps one Verilated model for C. MODEL is its class, MODEL_HEADER the header that declares all of
// it, CREATE the name of the function that makes it, and PROBED says whether to list its signals.
#include "sim/lib/rtl/system.h"

#include <cstring>
#include <new>
#include <string>
#include <vector>

#include <verilated.h>
#include <verilated_syms.h>

#include MODEL_HEADER

namespace {

struct Context : VerilatedContext {
    explicit Context(int seed) {
        constexpr int random = 2;
        threads(1);
        randReset(random);
        randSeed(seed);
    }
};

struct Wrapper : verilated {
    Context context;
    MODEL model{&context, ""};
    std::vector<probe> signals;
    uint8_t always_high = 1;

    explicit Wrapper(int seed) : verilated{}, context(seed) {
        state = model.rootp->vlSymsp;
        state_size = sizeof *model.rootp->vlSymsp;
        find = [](verilated *self, const char *scope, const char *name) {
            std::string path = std::string(PROBED ? "comseg" : "harness.comseg") + scope;
            Context &context = static_cast<Wrapper *>(self)->context;
            return context.scopeFind(path.c_str())->varFind(name)->datap();
        };
#define BIND_INPUT(name) *((name) = &model.name) = 0;
#define BIND_OUTPUT(name) bind(name, "", #name);
        SYSTEM_INPUTS(BIND_INPUT)
        SYSTEM_OUTPUTS(BIND_OUTPUT, BIND_OUTPUT, BIND_OUTPUT)
        bind(program_counter, ".cpu.core", "reg_pc");
        bind(display_ram, ".display.ram", "words");
        bind(shown_table, ".scan.reader", "table_o");
        bind(port_open, ".bus", "open_q");
        bind(sequencer_live, ".sequencer", "live_q");
        bind(sequencer_pc, ".sequencer", "pc_q");
        bind(memory_address, ".cpu.core", "mem_addr");
        bind(memory_valid, ".cpu.core", "mem_valid");
        bind(memory_fetches, ".cpu.core", "mem_instr");
        bind(memory_lanes, ".cpu.core", "mem_wstrb");
        bind(core_registers, ".cpu.core", "cpuregs");
        bind(queue_write, ".queue", "write_q");
        bind(queue_read, ".queue", "read_q");
        bind(queue_fetched, ".queue", "fetched_q");
        bind(queue_valid, ".queue", "valid_o");
        bind(core_entry, "", "core_entry");
        bind(core_polls, "", "poll");
        bind(core_asleep, ".registers", "asleep");
#if PROBED
        *(clk = &model.clk) = 0;
        eval = [](verilated *self) {
            MODEL &model = static_cast<Wrapper *>(self)->model;
            model.core_clk = model.port_clk = model.clk;
            model.eval();
        };
        list_signals();
#else
        clk = &always_high;
        eval = [](verilated *self) { toggle(self, static_cast<Wrapper *>(self)->model.take_i); };
        cycle = [](verilated *self) { toggle(self, static_cast<Wrapper *>(self)->model.cycle_i); };
        *(core_rests = &model.core_rests_i) = *(port_rests = &model.port_rests_i) = 0;
        model.cycle_i = model.take_i = 0;
        model.eval(); // the first evaluation sees no edges
#endif
        destroy = [](struct verilated *self) {
            auto *wrapper = static_cast<Wrapper *>(self);
            // A model's scopes take themselves out of the thread's current context.
            Verilated::threadContextp(&wrapper->context);
            delete wrapper;
        };
    }

    template <typename Value> void bind(Value *&pointer, const char *scope, const char *name) {
        pointer = static_cast<Value *>(find(this, scope, name));
    }

    static void toggle(verilated *self, CData &input) {
        input ^= 1;
        static_cast<Wrapper *>(self)->model.eval();
    }

    void list_signals() {
        for (const auto &[scope_name, scope] : *context.scopeNameMap()) {
            if (!scope->varsp() || std::strncmp(scope_name, "comseg", 6) != 0)
                continue;
            for (const auto &[name, variable] : *scope->varsp()) {
                unsigned bits = variable.elements(0);
                if (!variable.isParam() && variable.udims() == 0 && bits <= 64)
                    signals.push_back({scope_name, name, bits, variable.datap()});
            }
        }
        probes = signals.data();
        probe_count = signals.size();
    }
};

} // namespace

struct verilated *CREATE(int seed) {
    try {
        return new Wrapper(seed);
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}
