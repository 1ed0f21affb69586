// Holds the bench device's violations against what a test expects.
#include "tests/support/violations.h"

#include <string.h>

static void print_violations(void) {
    comseg_violation violation;
    for (size_t i = 0; comseg_get_violation(dut(), i, &violation) == COMSEG_OK; i++)
        print_error("reported: %s: %s\n", violation.rule, violation.message);
}

void violations_expect_clean(struct place place) {
    if (comseg_violation_count(dut()) == 0)
        return;
    print_violations();
    fail_at(place, "expected no report");
}

comseg_violation violations_expect_report(struct place place, const char *rule, const char *part) {
    comseg_violation violation = {0};
    if (comseg_violation_count(dut()) != 1 ||
        comseg_get_violation(dut(), 0, &violation) != COMSEG_OK ||
        strcmp(violation.rule, rule) != 0 || !strstr(violation.message, part)) {
        print_violations();
        fail_at(place, "expected one report: %s, saying '%s'", rule, part);
    }
    if (strlen(violation.message) + 1 >= sizeof violation.message)
        fail_at(place, "the message was cut short: %s", violation.message);
    comseg_clear_violations(dut());
    return violation;
}

void fill_data(const char *hex, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        data("%s", hex);
}
