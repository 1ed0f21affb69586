#include "tests/boards/pty_view.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "tests/boards/checks.h"

enum { SENDER_LIMIT_S = 60, POLL_NS = 5000000 };

static void send_when_ready(int master, const uint8_t *bytes, size_t size) {
    alarm(SENDER_LIMIT_S);
    struct termios mode;
    while (tcgetattr(master, &mode) != 0 || cfgetispeed(&mode) != B1000000)
        nanosleep(&(struct timespec){.tv_nsec = POLL_NS}, NULL);
    _exit(write(master, bytes, size) != (ssize_t)size);
}

struct outcome view_through_pty(const uint8_t *bytes, size_t size, const char *arguments) {
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
    pid_t sender = fork();
    assert_true(sender >= 0);
    if (sender == 0)
        send_when_ready(master, bytes, size);
    struct outcome outcome = run_comseg("view %s %s", ptsname(master), arguments);
    kill(sender, SIGKILL);
    waitpid(sender, NULL, 0);
    close(master);
    return outcome;
}

void expect_pbm(const char *name, const struct chip_spec *chip, const uint8_t *bits) {
    char header[32];
    size_t header_size = snprintf(header, sizeof header, "P4\n%u %u\n", chip->width, chip->height);
    size_t size = 0;
    const char *file = scratch_read(name, &size);
    assert_int_equal(size, header_size + chip->width / 8 * chip->height);
    assert_memory_equal(file, header, header_size);
    assert_memory_equal(file + header_size, bits, size - header_size);
}
