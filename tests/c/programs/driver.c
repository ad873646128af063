/*
 * Runs the generated code of one spec as standard input says, and prints what it does. Each order is a letter and
 * numbers in hex. `glue.h` is written for the spec, and maps P(name) and C(NAME) to its names.
 *
 * All bytes lie in blocks of their exact size, so that a sanitizer sees any access beyond them.
 */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "glue.h"

#define NO_ENTRY 0xFFFFu

static any_message_t message;
static header_t header;
static P(frame_t) frame;
static P(request_framer_t) request_framer;
static P(response_framer_t) response_framer;
static P(device_t) device;
static P(host_t) host;
/* What the next handler sends. */
static size_t answer_entry = NO_ENTRY;
static uint32_t clock_ms;

static uint64_t number(void)
{
    uint64_t value = 0u;
    if (scanf("%" SCNx64, &value) != 1) {
        exit(2);
    }
    return value;
}

/* The block is freed after three more. */
static const uint8_t *block(size_t *length)
{
    static uint8_t *kept[4];
    static size_t next;
    uint8_t **bytes = &kept[next++ % 4u];
    *length = (size_t)number();
    free(*bytes);
    *bytes = malloc(*length);
    for (size_t i = 0u; i < *length; i++) {
        (*bytes)[i] = (uint8_t)number();
    }
    return *bytes;
}

static void show(const char *label, const uint8_t *bytes, size_t length)
{
    printf("%s", label);
    for (size_t i = 0u; i < length; i++) {
        printf(" %02X", bytes[i]);
    }
    printf("\n");
}

#if IS_CAN
static void on_send(void *context, const P(can_frame_t) *can)
{
    const uint32_t word = can->id | (can->is_extended ? 0x80000000u : 0u) | (can->is_remote ? 0x40000000u : 0u);
    uint8_t packet[12] = { (uint8_t)(word >> 24u), (uint8_t)(word >> 16u), (uint8_t)(word >> 8u), (uint8_t)word };
    (void)context;
    memcpy(&packet[4], can->data, can->length);
    show("sent", packet, 4u + can->length);
}

static void encode(size_t entry, uint32_t request_code)
{
    P(can_frame_t) can;
    if (encode_any(entry, &message, request_code, &header, &can) == C(OK)) {
        on_send(NULL, &can);
    } else {
        puts("refused");
    }
}
#else
static void on_send(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    show("sent", bytes, length);
}

static void encode(size_t entry, uint32_t request_code)
{
    uint8_t *buffer = malloc(max_sizes[entry]);
    size_t length = 0u;
    if (encode_any(entry, &message, request_code, &header, buffer, max_sizes[entry], &length) == C(OK)) {
        const size_t sizes[] = { 0u, length / 2u, length - 1u };
        on_send(NULL, buffer, length);
        for (size_t i = 0u; i < 3u; i++) {
            uint8_t *small = malloc(sizes[i]);
            if (encode_any(entry, &message, request_code, &header, small, sizes[i], &length) != C(NO_ROOM)) {
                puts("a buffer that is too small was taken");
            }
            free(small);
        }
    } else {
        puts("refused");
    }
    free(buffer);
}
#endif

static void on_rejected(void *context, P(result_t) fault)
{
    (void)context;
    printf("rejected %s\n", P(result_name)((fault == C(BAD_VALUE)) ? C(BAD_LENGTH) : fault));
}

static P(result_t) on_request(P(responder_t) *responder, size_t request, size_t reply_entry, void *reply, size_t size)
{
    printf("handled %zu\n", request);
    if (answer_entry == NO_ENTRY) {
        return C(UNSUPPORTED);
    }
    if (answer_entry != reply_entry) {
        const P(result_t) result = send_any(answer_entry, &message, responder, &device);
        return (result == C(OK)) ? C(NO_REPLY) : result;
    }
    if (reply != NULL) {
        memcpy(reply, &message, size);
    }
    return C(OK);
}

static uint32_t now_ms(void *context)
{
    (void)context;
    return clock_ms;
}

static void show_frame(bool is_request, uint32_t skipped, P(result_t) fault)
{
    static uint32_t reported;
    if (skipped != reported && skipped != 0u) {
        printf("skipped %" PRIu32 " %s\n", skipped - reported, P(result_name)(fault));
    }
    reported = skipped;
    if (frame.bytes != NULL) {
        printf("message %d header", (int)(is_request ? P(identify_request)(&frame) : P(identify_event)(&frame)));
        for (size_t i = 0u; i < HEADER_FIELDS; i++) {
            printf(" %" PRIX64, get_header(&frame, i));
        }
        show(" payload", frame.payload, frame.payload_length);
    }
}

#if IS_CAN
#define FEED_FRAMER(side, is_request) \
    if ((length > 0u) && (P(side##_framer_read)(&side##_framer, &can, &frame) == C(OK))) { \
        show_frame(is_request, 0u, C(OK)); \
    }
#else
#define FEED_FRAMER(side, is_request) \
    if (length == 0u) { \
        P(side##_framer_flush)(&side##_framer); \
    } else if (length > 1u) { \
        P(side##_framer_feed)(&side##_framer, bytes, length); \
    } else if (!P(side##_framer_put)(&side##_framer, bytes[0])) { \
        return; \
    } \
    while (P(side##_framer_next)(&side##_framer, &frame)) { \
        show_frame(is_request, side##_framer.skipped, side##_framer.fault); \
    } \
    if (length == 0u) { \
        frame.bytes = NULL; \
        show_frame(is_request, side##_framer.skipped, side##_framer.fault); \
        show_frame(is_request, 0u, C(OK)); \
    }
#endif

static void poll_host(void)
{
    static P(received_t) received;
    P(result_t) result;
    while ((result = P(host_poll)(&host, &received)) != C(PENDING)) {
        const bool is_known = (result == C(OK)) || (result == C(STAGE)) || (result == C(FAILED)) || (result == C(EVENT));
        printf("%s", P(result_name)(result));
        if (is_known) {
            const bool decodes = decode_any((size_t)received.message - 2u, &received.frame, &message) == C(OK);
            printf(" %d %s", (int)received.message, decodes ? "decoded" : "refused");
        }
        printf("\n");
    }
}

/* No bytes mean that the line has gone quiet. */
static void feed(int target)
{
    size_t length;
    const uint8_t *bytes = block(&length);
    P(result_t) result = C(OK);
#if IS_CAN
    const P(can_frame_t) can = can_of(bytes, length);
#endif
    if (target == 'Q') {
        FEED_FRAMER(request, true)
    } else if (target == 'R') {
        FEED_FRAMER(response, false)
#if IS_CAN
    } else if (length == 0u) {
        return;
    } else if (target == 'D') {
        result = P(device_feed)(&device, &can);
    } else {
        P(host_feed)(&host, &can);
        poll_host();
    }
#else
    } else if (target == 'D') {
        result = (length > 0u) ? P(device_feed)(&device, bytes, length) : P(device_flush)(&device);
    } else {
        P(host_feed)(&host, bytes, length);
        if (length == 0u) {
            P(host_flush)(&host);
        }
        poll_host();
    }
#endif
    if (result != C(OK)) {
        puts("refused");
    }
}

static void access_leaf(int order)
{
    const leaf_t leaf = leaves[number()];
    uint8_t *at = (uint8_t *)&message + leaf.offset;
    union { uint8_t u8; uint16_t u16; uint32_t u32; uint64_t u64; } word;
    size_t length;
    if (order == 'b') {
        const uint8_t *bytes = block(&length);
        memcpy(at, bytes, length);
    } else if (order == 't') {
        show("bytes", at, (size_t)number());
    } else if (order == 's') {
        const uint64_t value = number();
        switch (leaf.size) {
        case 1u: word.u8 = (uint8_t)value; break;
        case 2u: word.u16 = (uint16_t)value; break;
        case 4u: word.u32 = (uint32_t)value; break;
        default: word.u64 = value; break;
        }
        memcpy(at, &word, leaf.size);
    } else {
        const uint64_t sign = (uint64_t)(order == 'i') << ((8u * leaf.size) - 1u);
        memcpy(&word, at, leaf.size);
        const uint64_t value = (leaf.size == 1u) ? word.u8 : (leaf.size == 2u) ? word.u16 : (leaf.size == 4u) ? word.u32 : word.u64;
        printf("%" PRIX64 "\n", (value ^ sign) - sign);
    }
}

int main(void)
{
    static const P(device_config_t) device_config = {
        .handlers = handlers, .handler_count = HANDLER_COUNT, .send = on_send, .rejected = on_rejected,
    };
    static const P(host_config_t) host_config = { on_send, now_ms };
    char order;
    size_t index;
    while (scanf(" %c", &order) == 1) {
        switch (order) {
        case 'n':
            P(request_framer_init)(&request_framer);
            P(response_framer_init)(&response_framer);
            P(device_init)(&device, &device_config, NULL);
            P(host_init)(&host, &host_config, NULL);
            answer_entry = NO_ENTRY;
            break;
        case 'z':
            memset(&message, 0, message_sizes[number()]);
            break;
        case 'h':
            index = (size_t)number();
            set_header(&header, index, number());
            break;
        case 'e':
            index = (size_t)number();
            encode(index, (uint32_t)number());
            break;
        case 'd':
            index = (size_t)number();
            memset(&frame, 0, sizeof frame);
            frame.form = (uint8_t)number();
            frame.code = (code_t)number();
            frame.bytes = block(&frame.length);
            frame.payload = block(&frame.payload_length);
            memset(&message, 1, message_sizes[index]);
            puts((decode_any(index, &frame, &message) == C(OK)) ? "decoded" : "refused");
            break;
        case 'a':
            answer_entry = (size_t)number();
            break;
        case 'c':
            if (call_any((size_t)number(), &message, &header, &host) != C(OK)) {
                puts("refused");
            }
            break;
        case 'Q': case 'R': case 'D': case 'H':
            feed(order);
            break;
        default:
            access_leaf(order);
            break;
        }
    }
    return 0;
}
