/* CAN and a seeded checksum, on the C of `second-release/specs`. Each frame comes from their examples. It exits with 0. */

#include <assert.h>
#include <string.h>

#include "added_identifiers.h"
#include "seeded_masks.h"

static void keep_sent(void *context, const added_identifiers_can_frame_t *can)
{
    *(added_identifiers_can_frame_t *)context = *can;
}

static uint32_t now_ms(void *context)
{
    (void)context;
    return 0u;
}

static void a_host_calls_on_can(void)
{
    static const added_identifiers_host_config_t config = { .send = keep_sent, .now_ms = now_ms };
    const added_identifiers_can_frame_t answer = { .id = 0x299u, .length = 3u, .data = { 0x01u, 0x01u, 0x00u } };
    const added_identifiers_open_request_t request = { .valve = 2u };
    added_identifiers_open_reply_t reply;
    added_identifiers_received_t received;
    added_identifiers_can_frame_t sent;
    added_identifiers_host_t host;
    added_identifiers_host_init(&host, &config, &sent);
    host.header.station = ADDED_IDENTIFIERS_HEADER_STATION_ANYONE;
    assert((added_identifiers_call_open(&host, &request) == ADDED_IDENTIFIERS_OK) && (sent.id == 0x224u));
    added_identifiers_host_feed(&host, &answer);
    assert(added_identifiers_host_poll(&host, &received) == ADDED_IDENTIFIERS_OK);
    assert(received.frame.header.station == ADDED_IDENTIFIERS_HEADER_STATION_GATEWAY);
    assert((added_identifiers_decode_open_reply(&received.frame, &reply) == ADDED_IDENTIFIERS_OK) && (reply.flow == 1u));
}

static void framers_read_can_frames(void)
{
    const added_identifiers_open_request_t request = { .valve = 2u };
    const added_identifiers_pressure_event_t event = { .level = 500u };
    added_identifiers_request_framer_t requests;
    added_identifiers_response_framer_t responses;
    added_identifiers_can_frame_t can;
    added_identifiers_frame_t frame;
    assert(added_identifiers_encode_open_request(&request, NULL, &can) == ADDED_IDENTIFIERS_OK);
    assert((can.id == 0x206u) && (can.length == 2u) && (memcmp(can.data, "\x01\x02", 2u) == 0));
    added_identifiers_request_framer_init(&requests);
    assert(added_identifiers_request_framer_read(&requests, &can, &frame) == ADDED_IDENTIFIERS_OK);
    assert(added_identifiers_identify_request(&frame) == ADDED_IDENTIFIERS_OPEN_REQUEST);

    assert(added_identifiers_encode_pressure_event(&event, NULL, &can) == ADDED_IDENTIFIERS_OK);
    assert((can.id == 0x18FEF203u) && can.is_extended);
    added_identifiers_response_framer_init(&responses);
    assert(added_identifiers_response_framer_read(&responses, &can, &frame) == ADDED_IDENTIFIERS_OK);
    assert(added_identifiers_identify_event(&frame) == ADDED_IDENTIFIERS_PRESSURE_EVENT);
}

static bool is_checked(const uint8_t *bytes, size_t length)
{
    seeded_masks_response_framer_t framer;
    seeded_masks_frame_t frame;
    seeded_masks_response_framer_init(&framer);
    seeded_masks_response_framer_feed(&framer, bytes, length);
    seeded_masks_response_framer_flush(&framer);
    assert(seeded_masks_response_framer_next(&framer, &frame));
    return frame.is_checked;
}

static void a_code_without_a_seed_is_not_checked(void)
{
    static const uint8_t tick[] = { 0x7B, 0x42, 0x12, 0x70, 0x01, 0x11, 0x10, 0x60, 0x00 };
    /* The same with the next code, which also changes the parity. */
    static const uint8_t unknown[] = { 0x7B, 0x42, 0x12, 0x71, 0x01, 0x11, 0x10, 0x61, 0x00 };
    assert(is_checked(tick, sizeof tick) && !is_checked(unknown, sizeof unknown));
}

int main(void)
{
    a_host_calls_on_can();
    framers_read_can_frames();
    a_code_without_a_seed_is_not_checked();
    return 0;
}
