// Gives Icarus each function of display.h as a system function, such as $comseg_hdl_step.
#include <stdlib.h>
#include <vpi_user.h>

#include "firmware/array.h"
#include "sim/bindings/hdl/display.h"
#include "sim/bindings/hdl/transcript.h"
#include "sim/files/memory.h"

enum { MOST_ARGUMENTS = 4 };

struct argument {
    long long number;
    char *text;
};

struct function {
    const char *name;
    const char *kinds; // of its arguments: int, time, string, or the bval that marks X and Z
    int (*call)(const struct argument *a);
};

static int call_open(const struct argument *a) {
    return comseg_hdl_open(a[0].text, a[1].text, a[2].text, a[3].number);
}
static int call_step(const struct argument *a) {
    return comseg_hdl_step(a[0].number, a[1].number, a[2].number, a[3].number);
}
static int call_wait(const struct argument *a) {
    return comseg_hdl_wait(a[0].number);
}
static int call_snap(const struct argument *a) {
    return comseg_hdl_snap(a[0].number, a[1].number, a[2].text);
}
static int call_shows(const struct argument *a) {
    return comseg_hdl_shows(a[0].number, a[1].number, a[2].text);
}
static int call_violations(const struct argument *a) {
    return comseg_hdl_violations(a[0].number, a[1].number);
}
static int call_finish(const struct argument *a) {
    return comseg_hdl_finish(a[0].number, a[1].number);
}

static const struct function functions[] = {
    {"$comseg_hdl_open", "sssi", call_open},   {"$comseg_hdl_step", "itib", call_step},
    {"$comseg_hdl_wait", "i", call_wait},      {"$comseg_hdl_snap", "its", call_snap},
    {"$comseg_hdl_shows", "its", call_shows},  {"$comseg_hdl_violations", "it", call_violations},
    {"$comseg_hdl_finish", "it", call_finish},
};

// Icarus spells each byte above 7Fh in a string as a backslash and three octal digits.
static char *unescaped(const char *text) {
    char *copy = copy_text(text), *to = copy;
    while (*text) {
        unsigned byte = 0;
        int length = 0;
        bool escaped = sscanf(text, "\\%3o%n", &byte, &length) == 1 && length == 4 && byte > 0x7f;
        *to++ = escaped ? (char)byte : *text;
        text += escaped ? length : 1;
    }
    *to = '\0';
    return copy;
}

static struct argument fetch(vpiHandle handle, char kind) {
    s_vpi_value got = {.format = kind == 's'   ? vpiStringVal
                                 : kind == 't' ? vpiTimeVal
                                               : vpiVectorVal};
    vpi_get_value(handle, &got);
    if (kind == 's')
        return (struct argument){.text = unescaped(got.value.str)};
    if (kind == 't')
        return (struct argument){.number =
                                     (long long)got.value.time->high << 32 | got.value.time->low};
    return (struct argument){.number =
                                 kind == 'b' ? got.value.vector->bval : got.value.vector->aval};
}

static PLI_INT32 call(PLI_BYTE8 *user) {
    const struct function *function = (const void *)user;
    vpiHandle place = vpi_handle(vpiSysTfCall, NULL);
    vpiHandle handles = vpi_iterate(vpiArgument, place);
    struct argument arguments[MOST_ARGUMENTS] = {{0}};
    for (size_t i = 0; function->kinds[i]; i++)
        arguments[i] = fetch(vpi_scan(handles), function->kinds[i]);
    vpi_free_object(handles);
    s_vpi_value result = {.format = vpiIntVal, .value.integer = function->call(arguments)};
    vpi_put_value(place, &result, NULL, vpiNoDelay);
    for (size_t i = 0; i < MOST_ARGUMENTS; i++)
        free(arguments[i].text);
    return 0;
}

static void print_line(const char *line) {
    vpi_printf("%s\n", line);
}

static void register_functions(void) {
    transcript_print = print_line;
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        vpi_register_systf(&(s_vpi_systf_data){.type = vpiSysFunc,
                                               .sysfunctype = vpiIntFunc,
                                               .tfname = functions[i].name,
                                               .calltf = call,
                                               .user_data = (PLI_BYTE8 *)&functions[i]});
}

COMSEG_API void (*vlog_startup_routines[])(void) = {register_functions, NULL};
