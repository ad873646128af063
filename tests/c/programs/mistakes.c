/* Mistakes that other generators have shipped, and a host's clock. Every frame is worked out from `pitfalls.yaml`. */

#include <assert.h>
#include <string.h>

#include "pitfalls.h"

#define BYTES(...) (const uint8_t[]){ __VA_ARGS__ }, sizeof (const uint8_t[]){ __VA_ARGS__ }
#define PING 0x7E, 0x01, 0x00, 0x00, 0x01, 0x0A
#define LEVEL 0x7E, 0x06, 0x01, 0x00, 0x02, 0x09, 0x0A
#define VOLTS 0x7E, 0x05, 0x02, 0x00, 0x9C, 0xFF, 0xA2, 0x0A

static pitfalls_request_framer_t framer;
static pitfalls_frame_t frame;
static uint32_t clock_ms;

static bool finds(const uint8_t *bytes, size_t length)
{
    pitfalls_request_framer_init(&framer);
    pitfalls_request_framer_feed(&framer, bytes, length);
    return pitfalls_request_framer_next(&framer, &frame);
}

static void framing(void)
{
    /* An empty payload is a frame. */
    assert(finds(BYTES(PING)) && (pitfalls_identify_request(&frame) == PITFALLS_PING_REQUEST));
    /* A corrupt length is not waited for. */
    assert(finds(BYTES(0x7E, 0x01, 0xFF, 0xFF, PING)) && (framer.skipped == 4u) && (framer.fault == PITFALLS_BAD_LENGTH));
    /* A false start swallows neither of the frames within its length. */
    static const uint8_t hidden[] = { 0x7E, 0x01, 0x0A, 0x00, PING, PING };
    assert(finds(hidden, sizeof hidden) && pitfalls_request_framer_next(&framer, &frame) && (framer.skipped == 4u));
    assert(!finds(BYTES(0x7E, 0x01, 0x20, 0x00, PING)));
    pitfalls_request_framer_flush(&framer);
    assert(pitfalls_request_framer_next(&framer, &frame) && (frame.code == PITFALLS_PING_REQUEST_CODE));
    /* A block that is replaced before it has been read does not vanish without a trace. */
    assert(finds(BYTES(PING, PING)) && (framer.skipped == 0u));
    pitfalls_request_framer_feed(&framer, NULL, 0u);
    assert((framer.skipped == 6u) && (framer.fault == PITFALLS_NO_ROOM));
}

static void bit_fields(void)
{
    static const uint8_t wire[] = { 0x7E, 0x02, 0x08, 0x00, 0x45, 0x23, 0xE1, 0xFF, 0x03, 0x00, 0x00, 0x01, 0x56, 0x0A };
    pitfalls_bits_request_t bits;
    uint8_t made[PITFALLS_BITS_REQUEST_MAX_SIZE];
    size_t length;
    assert(finds(wire, sizeof wire) && (pitfalls_decode_bits_request(&frame, &bits) == PITFALLS_OK));
    assert((bits.low == 0x12345u) && (bits.high == -2) && bits.flag && (bits.wide == 0x800001u));
    assert(pitfalls_encode_bits_request(&bits, made, sizeof made, &length) == PITFALLS_OK);
    assert((length == sizeof wire) && (memcmp(made, wire, length) == 0));
    bits.low = 0x100000u;
    assert((pitfalls_encode_bits_request(&bits, made, sizeof made, &length) == PITFALLS_OUT_OF_RANGE) && (length == 0u));
    bits.low = 0u;
    bits.high = 2048;
    assert(pitfalls_encode_bits_request(&bits, made, sizeof made, &length) == PITFALLS_OUT_OF_RANGE);
}

static void names_and_counts(void)
{
    static const uint8_t wire[] = { 0x7E, 0x03, 0x08, 0x00, 1, 2, 3, 4, 5, 6, 7, 0x50, 0x77, 0x0A };
    static const uint8_t miscounted[] = { 0x7E, 0x04, 0x02, 0x00, 0xFF, 0x01, 0x06, 0x0A };
    pitfalls_names_request_t names;
    pitfalls_items_request_t items;
    assert(finds(wire, sizeof wire) && (pitfalls_decode_names_request(&frame, &names) == PITFALLS_OK));
    assert((names.class_ == 1u) && (names.int_ == 2u) && (names.errno_ == 3u) && (names.linux_ == 4u));
    assert((names.uint8_t_ == 5u) && (names.default_ == 6u) && (names.self == 7u));
    /* An enum keeps a value that the spec does not list. */
    assert((names.type == 0x50u) && (PITFALLS_SWITCH_ON == 1) && (PITFALLS_SWITCH_NULL == 3));
    assert(pitfalls_decode_items_request(&frame, &items) == PITFALLS_NO_MESSAGE);
    assert(finds(miscounted, sizeof miscounted) && (pitfalls_decode_items_request(&frame, &items) == PITFALLS_BAD_LENGTH));
}

static void a_text_without_its_length(void)
{
    pitfalls_label_request_t label = { .name = { .text = "abc" } };
    uint8_t made[PITFALLS_LABEL_REQUEST_MAX_SIZE];
    size_t length;
    assert(pitfalls_encode_label_request(&label, made, sizeof made, &length) == PITFALLS_INCONSISTENT);
    label.name.text[0] = '\0';
    assert((pitfalls_encode_label_request(&label, made, sizeof made, &length) == PITFALLS_OK) && (length == 6u));
}

static void discard(void *context, const uint8_t *bytes, size_t length)
{
    (void)context, (void)bytes, (void)length;
}

static uint32_t now_ms(void *context)
{
    (void)context;
    return clock_ms;
}

static void deadlines(void)
{
    static const pitfalls_host_config_t config = { discard, now_ms };
    pitfalls_host_t host;
    pitfalls_received_t received;
    pitfalls_measure_reply_t reply;
    pitfalls_host_init(&host, &config, NULL);

    /* The clock wraps around during the call, and the reply comes too late. */
    clock_ms = UINT32_MAX - 10u;
    assert(pitfalls_call_measure(&host) == PITFALLS_OK);
    clock_ms += 99u;
    assert((pitfalls_host_poll(&host, &received) == PITFALLS_PENDING) && pitfalls_host_is_waiting(&host));
    clock_ms++;
    assert((pitfalls_host_poll(&host, &received) == PITFALLS_TIMEOUT) && !pitfalls_host_is_waiting(&host));
    /* Until it has come, the same command would take it for its own. Another command would not. */
    assert((pitfalls_call_measure(&host) == PITFALLS_BUSY) && (pitfalls_call_ping(&host) == PITFALLS_OK));
    pitfalls_host_feed(&host, BYTES(PING));
    assert((pitfalls_host_poll(&host, &received) == PITFALLS_OK) && (pitfalls_call_measure(&host) == PITFALLS_BUSY));
    /* Time alone does not end that, since the reply may lie unread in the UART. */
    clock_ms += 1000u;
    assert(pitfalls_call_measure(&host) == PITFALLS_BUSY);
    pitfalls_host_feed(&host, BYTES(VOLTS));
    assert(pitfalls_host_poll(&host, &received) == PITFALLS_NO_MESSAGE);
    assert(pitfalls_host_poll(&host, &received) == PITFALLS_PENDING);

    /* A reply that never comes holds the command back until a poll finds nothing after twice its time. */
    assert(pitfalls_call_measure(&host) == PITFALLS_OK);
    clock_ms += 199u;
    assert((pitfalls_host_poll(&host, &received) == PITFALLS_TIMEOUT) && !pitfalls_host_is_waiting(&host));
    assert((pitfalls_host_poll(&host, &received) == PITFALLS_PENDING) && (pitfalls_call_measure(&host) == PITFALLS_BUSY));
    clock_ms++;
    assert(pitfalls_host_poll(&host, &received) == PITFALLS_PENDING);

    /* The deadline brings out an event and the reply from behind a false start. */
    host.timeout_ms = 5u;
    assert(pitfalls_call_measure(&host) == PITFALLS_OK);
    pitfalls_host_feed(&host, BYTES(0x7E, 0x05, 0x20, 0x00, 0x7E, 0x09, 0x01, 0x00, 0x02, 0x0C, 0x0A, VOLTS));
    assert(pitfalls_host_poll(&host, &received) == PITFALLS_PENDING);
    clock_ms += 5u;
    assert((pitfalls_host_poll(&host, &received) == PITFALLS_EVENT) && (received.message == PITFALLS_ALARM_EVENT));
    assert(pitfalls_host_poll(&host, &received) == PITFALLS_OK);
    assert((pitfalls_decode_measure_reply(&received.frame, &reply) == PITFALLS_OK) && (reply.volts == -100));
    assert((pitfalls_host_poll(&host, &received) == PITFALLS_PENDING) && !pitfalls_host_is_waiting(&host));

    assert(pitfalls_measure_reply_volts_to_real(-150) == -1.5);
    assert(pitfalls_measure_reply_volts_from_real(-2.346, &reply.volts) && (reply.volts == -235));
    assert(!pitfalls_measure_reply_volts_from_real(10.01, &reply.volts) && (reply.volts == -235));
}

static pitfalls_result_t outcome(pitfalls_host_t *host, const uint8_t *bytes, size_t length)
{
    pitfalls_received_t received;
    pitfalls_host_feed(host, bytes, length);
    const pitfalls_result_t result = pitfalls_host_poll(host, &received);
    assert(pitfalls_host_poll(host, &received) == PITFALLS_PENDING);
    return result;
}

static void streams(void)
{
    static const pitfalls_host_config_t config = { discard, now_ms };
    pitfalls_host_t host;
    pitfalls_host_init(&host, &config, NULL);
    assert(pitfalls_call_watch(&host) == PITFALLS_OK);
    /* Each reply starts the time anew. */
    for (int i = 0; i < 3; i++) {
        clock_ms += 90u;
        assert((outcome(&host, BYTES(LEVEL)) == PITFALLS_OK) && pitfalls_host_is_waiting(&host));
    }
    /* The stream outlasts another call, and ends with its own command. */
    assert(pitfalls_call_ping(&host) == PITFALLS_OK);
    assert((outcome(&host, BYTES(LEVEL)) == PITFALLS_EVENT) && pitfalls_host_is_waiting(&host));
    assert((outcome(&host, BYTES(PING)) == PITFALLS_OK) && !pitfalls_host_is_waiting(&host));
    assert((pitfalls_call_stop(&host) == PITFALLS_OK) && !pitfalls_host_is_waiting(&host));
    assert(outcome(&host, BYTES(LEVEL)) == PITFALLS_NO_MESSAGE);
}

int main(void)
{
    framing();
    bit_fields();
    names_and_counts();
    a_text_without_its_length();
    deadlines();
    streams();
    return 0;
}
