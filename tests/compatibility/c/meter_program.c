/*
 * Every kind of field, the header, the results and the options, on the C of `meter.yaml`. It exits with 0.
 * Each frame is worked out from that spec. It is compiled with the options that `the_options_hold` names.
 */

#include <assert.h>
#include <string.h>

#include "meter.h"

#define BYTES(...) (const uint8_t[]){ __VA_ARGS__ }, sizeof (const uint8_t[]){ __VA_ARGS__ }

static uint8_t sent[64];
static size_t sent_length;
static uint32_t clock_ms;
static meter_responder_t kept;
static meter_device_t device;
static meter_host_t host;

static void keep_sent(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    memcpy(sent, bytes, length);
    sent_length = length;
}

static bool was_sent(const uint8_t *bytes, size_t length)
{
    const bool is_same = (sent_length == length) && (memcmp(sent, bytes, length) == 0);
    sent_length = 0u;
    return is_same;
}

static uint32_t now_ms(void *context)
{
    (void)context;
    return clock_ms;
}

static bool accepts(void *context, meter_header_t *header)
{
    const bool is_ours = (header->station == 0u) || meter_station_matches(header->station, 3u);
    (void)context;
    header->station = 3u;
    return is_ours;
}

/* It always has two levels, whatever it is asked for. */
static meter_result_t read_levels(meter_responder_t *responder, const meter_read_levels_request_t *request,
                                  meter_read_levels_reply_t *reply)
{
    assert(responder->header.station == 3u);
    reply->levels.length = 2u;
    reply->levels.items[0] = 10u;
    reply->levels.items[1] = 20u;
    return (request->count == 4u) ? METER_UNSUPPORTED : METER_OK;
}

static meter_result_t move_to(meter_responder_t *responder, const meter_move_to_request_t *request)
{
    assert((request->x == -1) && (request->y == 2));
    kept = *responder;
    assert(meter_send_accepted_stage(responder) == METER_OK);
    return METER_NO_REPLY;
}

static void every_kind_of_field_is_sent_and_read(void)
{
    static const uint8_t wire[] = {
        0xA5, 0x03, 0x00, 0x40, 0x2D, 0x00, 0x07, 0x02, 0x00, 0x00, 0x01, 0x00, 0xFF, 0x7F, 0x19, 0x00,
        0x00, 0xC0, 0x3F, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xC0, 0x22, 0x0A, 0x00, 0x00, 0x01,
        0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x00, 0xFF, 0x01, 0xFF, 0x02, 0xAA, 0xBB, 0x61, 0x62, 0x00,
        0x01, 0x09, 0x04, 0xD2
    };
    const meter_f64_t total = -2.0;
    const meter_mode_t mode = METER_MODE_RUNNING;
    const meter_point_t place = { .x = -1, .y = 2 };
    const meter_setting_t setting = { .tag = METER_SETTING_LEVEL, .as = { .level = 9u } };
    const meter_status_event_t status = {
        .class_ = 7u, .mode = mode, .model = METER_MODEL_LARGE, .inside = { .kind = METER_TEMPERATURE_UNKNOWN },
        .volts = 25u, .ratio = 1.5f, .total = total, .outputs = (1u << 1u) | (1u << 5u), .address = { 10u, 0u, 0u, 1u },
        .hardware = { 1u, 2u, 3u, 4u, 5u, 6u }, .extended = false, .id = 0x1FFu, .place = place,
        .key = { 0xAAu, 0xBBu }, .name = { .length = 2u, .text = "ab" }, .setting = setting, .has_group = true, .group = 4u
    };
    meter_status_event_t read;
    meter_response_framer_t framer;
    meter_frame_t frame;
    meter_message_t message;
    device.header.station = 3u;
    assert((meter_send_status_event(&device, &status) == METER_OK) && was_sent(wire, sizeof wire));
    assert(device.header.count == 1u);

    meter_response_framer_init(&framer);
    assert(!meter_response_framer_put(&framer, 0x00u) || !meter_response_framer_next(&framer, &frame));
    meter_response_framer_feed(&framer, wire, sizeof wire);
    assert(meter_response_framer_next(&framer, &frame) && (framer.skipped == 1u) && (framer.fault == METER_NO_START));
    assert((frame.length == sizeof wire) && (frame.bytes[0] == 0xA5u) && (frame.header.station == 3u));
    message = meter_identify_event(&frame);
    assert((message == METER_STATUS_EVENT) && (meter_decode_status_event(&frame, &read) == METER_OK));
    assert((strcmp(read.name.text, "ab") == 0) && (read.setting.as.level == 9u) && read.has_group && (read.total == total));

    assert(meter_status_event_volts_to_real(read.volts) == 12.5);
    read.inside.kind = METER_TEMPERATURE_VALUE;
    assert(meter_status_event_inside_from_real(-2.5, &read.inside.value) && (read.inside.value == -25));
}

static void a_device_answers_at_its_address(void)
{
    /* The wildcard is answered from the device's own address, and another station is not answered. */
    assert(meter_device_feed(&device, BYTES(0xA5, 0xFF, 0x00, 0x01, 0x01, 0x00, 0x02, 0xDC)) == METER_OK);
    assert(was_sent(BYTES(0xA5, 0x03, 0x01, 0x01, 0x02, 0x00, 0x0A, 0x14, 0xEF)));
    assert((meter_device_feed(&device, BYTES(0xA5, 0x04, 0x00, 0x01, 0x01, 0x00, 0x02, 0xD7)) == METER_OK) && (sent_length == 0u));
    assert((meter_device_feed(&device, BYTES(0xA5, 0x00, 0x00, 0x01, 0x01, 0x00, 0x02, 0x73)) == METER_OK) && (sent_length == 0u));

    /* Two levels are no reply to a request for three. */
    assert(meter_device_feed(&device, BYTES(0xA5, 0x03, 0x00, 0x01, 0x01, 0x00, 0x03, 0x0F)) == METER_INCONSISTENT);
    assert(sent_length == 0u);
    assert(meter_device_feed(&device, BYTES(0xA5, 0x03, 0x00, 0x01, 0x01, 0x00, 0x04, 0x1A)) == METER_OK);
    assert(was_sent(BYTES(0xA5, 0x03, 0x02, 0x81, 0x00, 0x00, 0xEA)));

    assert(meter_device_feed(&device, BYTES(0xA5, 0x03, 0x00, 0x02, 0x02, 0x00, 0xFF, 0x02, 0x57)) == METER_OK);
    assert(was_sent(BYTES(0xA5, 0x03, 0x03, 0x30, 0x00, 0x00, 0x7D)));
    assert((meter_send_move_to_reply(&kept) == METER_OK) && was_sent(BYTES(0xA5, 0x03, 0x04, 0x02, 0x00, 0x00, 0x28)));
}

static void an_encoder_takes_a_header_and_a_requests_code(void)
{
    meter_header_t header = METER_DEFAULT_HEADER;
    header.station = 3u;
    header.count = 2u;
    assert(meter_encode_refused_failure(METER_READ_LEVELS_REQUEST_CODE, &header, sent, sizeof sent, &sent_length) == METER_OK);
    assert(was_sent(BYTES(0xA5, 0x03, 0x02, 0x81, 0x00, 0x00, 0xEA)));
    assert(meter_encode_move_to_reply(NULL, sent, METER_MOVE_TO_REPLY_MAX_SIZE - 1u, &sent_length) == METER_NO_ROOM);
    header.station = 10u;
    assert(meter_encode_move_to_reply(&header, sent, sizeof sent, &sent_length) == METER_OUT_OF_RANGE);
}

static meter_result_t receive(const uint8_t *bytes, size_t length)
{
    meter_received_t received;
    meter_host_feed(&host, bytes, length);
    const meter_result_t result = meter_host_poll(&host, &received);
    assert(meter_host_poll(&host, &received) == METER_PENDING);
    return result;
}

static void a_host_times_out_and_waits_for_the_late_reply(void)
{
    const meter_read_levels_request_t request = { .count = 2u };
    host.header.station = 0xFFu;
    assert((meter_call_read_levels(&host, &request) == METER_OK) && was_sent(BYTES(0xA5, 0xFF, 0x00, 0x01, 0x01, 0x00, 0x02, 0xDC)));
    clock_ms += 100u;
    assert((receive(NULL, 0u) == METER_TIMEOUT) && (meter_call_read_levels(&host, &request) == METER_BUSY));
    assert(receive(BYTES(0xA5, 0x03, 0x01, 0x01, 0x02, 0x00, 0x0A, 0x14, 0xEF)) == METER_NO_MESSAGE);
    assert(meter_call_read_levels(&host, &request) == METER_OK);
    assert((receive(BYTES(0xA5, 0x03, 0x00, 0x01, 0x00, 0x00, 0xCD)) == METER_BAD_LENGTH) && !meter_host_is_waiting(&host));
}

static meter_message_t identify(const uint8_t *bytes, size_t length)
{
    meter_request_framer_t framer;
    meter_frame_t frame;
    meter_request_framer_init(&framer);
    meter_request_framer_feed(&framer, bytes, length);
    meter_request_framer_flush(&framer);
    assert(meter_request_framer_next(&framer, &frame));
    return meter_identify_request(&frame);
}

static void a_frame_may_be_no_message(void)
{
    assert(identify(BYTES(0xA5, 0x03, 0x00, 0x09, 0x00, 0x00, 0x9C)) == METER_UNKNOWN_MESSAGE);
    assert(identify(BYTES(0xA5, 0x03, 0x00, 0x01, 0x00, 0x00, 0xCD)) == METER_MALFORMED_MESSAGE);
}

static void the_options_hold(void)
{
    meter_upload_request_t upload = { .data = { .length = 26u } };
    assert((METER_REQUEST_BUFFER_SIZE == 64) && (METER_RESPONSE_BUFFER_SIZE == 64) && (METER_CRC_TABLES == 0));
    assert((METER_ARRAY_LIMIT == 40) && (sizeof upload.data.bytes == 40u));
    assert((METER_SEND_LIMIT == 32) && (meter_call_upload(&host, &upload) == METER_NO_ROOM));
}

static void the_results_keep_their_numbers(void)
{
    static const meter_result_t results[] = {
        METER_OK, METER_PENDING, METER_OUT_OF_RANGE, METER_INCONSISTENT, METER_NO_ROOM, METER_UNFIT_FOR_FRAME,
        METER_NO_MESSAGE, METER_BAD_LENGTH, METER_BAD_VALUE, METER_BAD_CHECKSUM, METER_BAD_END, METER_BAD_ESCAPE,
        METER_BAD_BYTE, METER_NO_START, METER_UNFINISHED, METER_UNSUPPORTED, METER_NO_REPLY, METER_BUSY, METER_STAGE,
        METER_FAILED, METER_EVENT, METER_TIMEOUT
    };
    for (size_t i = 0u; i < sizeof results / sizeof results[0]; i++) {
        assert((size_t)results[i] == i);
    }
    assert(strcmp(meter_result_name(METER_UNFIT_FOR_FRAME), "UNFIT_FOR_FRAME") == 0);
    assert(strcmp(meter_result_name(METER_TIMEOUT), "TIMEOUT") == 0);
}

int main(void)
{
    const meter_move_to_handler_t mover = move_to;
    const meter_handler_t handlers[] = { METER_ON_READ_LEVELS(read_levels), METER_ON_MOVE_TO(mover) };
    const meter_device_config_t device_config = { .handlers = handlers, .handler_count = 2u, .send = keep_sent, .accepts = accepts };
    const meter_host_config_t host_config = { .send = keep_sent, .now_ms = now_ms };
    meter_device_init(&device, &device_config, NULL);
    meter_host_init(&host, &host_config, NULL);
    every_kind_of_field_is_sent_and_read();
    a_device_answers_at_its_address();
    an_encoder_takes_a_header_and_a_requests_code();
    a_host_times_out_and_waits_for_the_late_reply();
    a_frame_may_be_no_message();
    the_options_hold();
    the_results_keep_their_numbers();
    return 0;
}
