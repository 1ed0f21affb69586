// What passes between the WebAssembly module and run.js. Each run has a module of its own.
#ifndef SIM_BINDINGS_WEB_PLAYER_H
#define SIM_BINDINGS_WEB_PLAYER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EXPORT(type, name) __attribute__((export_name(#name))) type player_##name
#define IMPORT(type, name)                                                                         \
    __attribute__((import_module("page"), import_name(#name))) type page_##name

// Prints a line for each chip: its name, then its title.
EXPORT(void, list_chips)(void);
EXPORT(void *, allocate)(size_t size);

// Checks the script, runs it and lets the picture settle. Time can then pass.
EXPORT(void, run)(const char *text, size_t size);
EXPORT(void, wait)(double ns);

// These may be called during a pause too. The chip is NULL if the script was refused.
EXPORT(const char *, chip)(void);
EXPORT(double, now)(void);
EXPORT(unsigned, line)(void);
EXPORT(void, judge)(void); // prints the checker's reports so far
EXPORT(const char *, text)(void);
EXPORT(unsigned, serial)(void);
EXPORT(void, draw)(void); // calls page_picture()

// The page may suspend the run here. Gives the simulated nanoseconds until it next will.
IMPORT(double, pause)(void);
IMPORT(bool, wants_transfer)(void);
IMPORT(void, transfer)(const char *row);
IMPORT(void, picture)(const uint8_t *rgba, unsigned width, unsigned height);

// What `snap` would have saved.
IMPORT(void, snap_picture)(const char *path, const uint8_t *rgba, unsigned width, unsigned height);
IMPORT(void, snap_bytes)(const char *path, const char *bytes, size_t size);

#endif
