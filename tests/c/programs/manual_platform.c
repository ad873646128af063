/* A UART and a clock for the host in `docs/c.md`. Every frame is worked out from that page's spec. */

#include <assert.h>
#include <string.h>

#include "lamp.h"

#define BYTES(...) (const uint8_t[]){ __VA_ARGS__ }, sizeof (const uint8_t[]){ __VA_ARGS__ }
#define REPLY(previous) 0xA5, 0x01, 0x01, (previous), (previous) + 2
#define OVERHEATED 0xA5, 0x40, 0x02, 0x89, 0x03, 0xCE

void start(void);
lamp_result_t set_level(uint8_t percent, lamp_set_level_reply_t *reply);

static uint8_t fifo[128];
static size_t fifo_length;
static const uint8_t *answer;
static size_t answer_length;
static uint32_t clock_ms;

static void arrive(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0u; i < length; i++) {
        fifo[fifo_length++] = bytes[i];
    }
}

void uart_write(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    assert((length == 5u) && (memcmp(bytes, "\xA5\x01\x01\x32\x34", length) == 0));
    arrive(answer, answer_length);
}

/* It gives a few bytes at a time. */
size_t uart_read(uint8_t *bytes, size_t size)
{
    const size_t count = (fifo_length < 4u) ? fifo_length : 4u;
    assert(count <= size);
    memcpy(bytes, fifo, count);
    fifo_length -= count;
    memmove(fifo, &fifo[count], fifo_length);
    return count;
}

uint32_t milliseconds(void *context)
{
    (void)context;
    return clock_ms++;
}

static lamp_result_t call(lamp_set_level_reply_t *reply, const uint8_t *bytes, size_t length)
{
    answer = bytes;
    answer_length = length;
    return set_level(50u, reply);
}

int main(void)
{
    lamp_set_level_reply_t reply;
    start();
    assert((call(&reply, BYTES(OVERHEATED, REPLY(7))) == LAMP_OK) && (reply.previous == 7u));
    assert(call(&reply, BYTES(0xA5, 0x7F, 0x00, 0x7F)) == LAMP_FAILED);
    assert(set_level(101u, &reply) == LAMP_OUT_OF_RANGE);

    /* A late reply lies in the UART for a minute, and is not taken for the next call's. */
    assert(call(&reply, NULL, 0u) == LAMP_TIMEOUT);
    arrive(BYTES(OVERHEATED, REPLY(8)));
    clock_ms += 60000u;
    assert((call(&reply, BYTES(REPLY(9))) == LAMP_OK) && (reply.previous == 9u));

    /* A reply that never comes only delays the next call. */
    assert(call(&reply, NULL, 0u) == LAMP_TIMEOUT);
    assert((call(&reply, BYTES(REPLY(10))) == LAMP_OK) && (reply.previous == 10u));
    return 0;
}
