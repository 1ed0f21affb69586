// cmocka, with the headers that it needs first.
#ifndef TESTS_BOARDS_CHECKS_H
#define TESTS_BOARDS_CHECKS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#endif
