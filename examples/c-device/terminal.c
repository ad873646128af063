/* Stands in for a UART: serves the gateway on a new pseudo-terminal, whose path it prints. */

#define _XOPEN_SOURCE 700
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "gateway.h"

/* After this much silence, an unfinished frame is given up. */
#define GAP_MS 200

static int line = -1;

static void fail(const char *what)
{
    perror(what);
    exit(EXIT_FAILURE);
}

void uart_write(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    for (size_t sent = 0u; sent < length;) {
        const ssize_t count = write(line, &bytes[sent], length - sent);
        if (count < 0) {
            fail("write");
        }
        sent += (size_t)count;
    }
}

static void open_line(void)
{
    struct termios settings;
    line = posix_openpt(O_RDWR | O_NOCTTY);
    if ((line < 0) || (grantpt(line) != 0) || (unlockpt(line) != 0)) {
        fail("pseudo-terminal");
    }
    /* The other end stays open, so that the line outlives each client. */
    const int other_end = open(ptsname(line), O_RDWR | O_NOCTTY);
    if ((other_end < 0) || (tcgetattr(other_end, &settings) != 0)) {
        fail("open");
    }
    cfmakeraw(&settings);
    if (tcsetattr(other_end, TCSANOW, &settings) != 0) {
        fail("tcsetattr");
    }
    (void)puts(ptsname(line));
    (void)fflush(stdout);
}

int main(void)
{
    static gateway_t gateway;
    open_line();
    gateway_start(&gateway);
    for (;;) {
        struct pollfd waiting = { .fd = line, .events = POLLIN };
        mach_lin_result_t result;
        if (poll(&waiting, 1u, GAP_MS) > 0) {
            uint8_t bytes[64];
            const ssize_t count = read(line, bytes, sizeof bytes);
            if (count < 0) {
                fail("read");
            }
            result = mach_lin_device_feed(&gateway.device, bytes, (size_t)count);
        } else {
            result = mach_lin_device_flush(&gateway.device);
        }
        if (result != MACH_LIN_OK) {
            (void)fprintf(stderr, "a request got no answer: %s\n", mach_lin_result_name(result));
        }
    }
}
