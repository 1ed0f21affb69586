// The iCEBreaker's netlist as synthesis left it, in yosys's cell models.
#include "sim/input/duration.h"
#include "tests/boards/board.h"
#include "tests/boards/checks.h"
#include "tests/support/command.h"

static void it_boots_and_draws_kanji(void **state) {
    (void)state;
    struct board *board = board_open("nju6645", false);
    board_run(board, 2 * NS_PER_MS);
    board_attach_host(board);
    board_expect_vector(board, "nju6645-text", "0001.a.pbm");
    board_close(board);
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(it_boots_and_draws_kanji)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
