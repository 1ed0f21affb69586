// The C half of comseg_display.v. Verilator calls it through DPI, and Icarus through vpi.c.
// A display is known by its number. What can fail prints the cause and returns 0,
// and every function returns 0 for display 0.
#ifndef SIM_BINDINGS_HDL_DISPLAY_H
#define SIM_BINDINGS_HDL_DISPLAY_H

#include <comseg.h>

// Returns a number from 1 up. Where a simulator has no delays, `timed` is 0: reads have none
// either.
COMSEG_API int comseg_hdl_open(const char *name, const char *chip, const char *settings, int timed);

// Takes the ports as they are at `now_ns`, as the header's pins. A bit of `unknown` makes a level
// of 1 an X, and a level of 0 a Z. Returns the outputs' levels in the low 16 bits, above those the
// pins that are driven, and in bit 31 whether the data is not yet valid.
COMSEG_API int comseg_hdl_step(int number, long long now_ns, int levels, int unknown);

// In how many nanoseconds the next step is due if no port changes; 0 for never.
COMSEG_API int comseg_hdl_wait(int number);

// These look at the picture that all that was sent will give, and take no simulation time.
COMSEG_API int comseg_hdl_snap(int number, long long now_ns, const char *path);
COMSEG_API int comseg_hdl_shows(int number, long long now_ns, const char *text);
COMSEG_API int comseg_hdl_violations(int number, long long now_ns);

// Prints what is still to be said, and returns the number of violations.
COMSEG_API int comseg_hdl_finish(int number, long long now_ns);

#endif
