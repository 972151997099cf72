/* The libFuzzer targets: `fuzz --target=NAME`, for each format and for the readers of models and dictionaries.
 *
 * An input is a Header, then a payload. Beyond what the sanitizers see, a target checks that the vector code in memory
 * agrees with the portable code in pieces, that strictness only ever rejects, and that encoding can be undone. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../lzspec.h"

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "not so: %s\n", #condition), abort()))

enum { MODEL = LZSPEC_HUFFMAN + 1, DICTIONARY, TARGETS };
enum { STRICT = 1, PAYLOAD_IS_DATA = 2, REWINDS = 4, HAS_CONTENT = 8 };
enum { MOST_PAYLOAD = 1 << 16, MOST_OUTPUT = 1 << 18 };

/* All zeros asks for one decoding of the payload at the default parameters. */
typedef struct {
    uint8_t flags;
    uint8_t parameters[2];
    uint8_t content_size; /* So much of the payload is the model or the alphabet. */
    uint8_t limit;        /* Lowers max_size. */
    uint8_t repeats;      /* Repeats the end of the payload, to reach the code for long inputs. */
    uint8_t damage[2];    /* Which bit of an encoded stream to flip. */
} Header;

static const char *const NAMES[TARGETS] = {"lzp", "lzd", "lzpw", "lz77", "huffman", "model", "dictionary"};
static int target = TARGETS;

static lzspec_bytes exact_copy(const uint8_t *bytes, size_t size) { /* So that reading past it is seen. */
    return (lzspec_bytes){memcpy(malloc(size), bytes, size), size};
}

typedef struct {
    lzspec_bytes input;
    size_t position, written;
    const lzspec_result *expected;
} Pieces;

static bool read_piece(void *context, uint8_t *buffer, size_t *size) {
    Pieces *pieces = context;
    size_t left = pieces->input.size - pieces->position, most = 1 + pieces->position * 7 % 5000;
    if (*size > left) *size = left;
    if (*size > most) *size = most;
    memcpy(buffer, pieces->input.data + pieces->position, *size);
    pieces->position += *size;
    return true;
}

static bool rewind_pieces(void *context) {
    ((Pieces *)context)->position = 0;
    return true;
}

static bool check_piece(void *context, const uint8_t *bytes, size_t size) {
    Pieces *pieces = context;
    if (pieces->expected->data) {
        REQUIRE(size <= pieces->expected->size - pieces->written);
        REQUIRE(memcmp(bytes, pieces->expected->data + pieces->written, size) == 0);
        pieces->written += size;
    }
    return true;
}

static lzspec_status run_both_ways(bool encode, lzspec_format format, lzspec_options options, lzspec_bytes input,
                                   const Header *header, lzspec_result *result) {
    lzspec_status status = (encode ? lzspec_encode : lzspec_decode)(format, &options, input.data, input.size, result);
    REQUIRE(status <= LZSPEC_BAD_PARAMETER && result->size <= options.max_size);
    for (const char *each = result->reason; *each; each++) REQUIRE(*each >= ' ' && *each <= '~');
    if (input.size > options.max_size) return status; /* In pieces, another fault can come to light first. */

    Pieces pieces = {input, 0, 0, result};
    lzspec_io io = {read_piece, header->flags & REWINDS ? rewind_pieces : NULL, check_piece, &pieces};
    lzspec_result other;
    options.portable = true;
    REQUIRE((encode ? lzspec_encode_io : lzspec_decode_io)(format, &options, &io, &other) == status);
    REQUIRE(pieces.written == result->size && other.bit == result->bit);
    REQUIRE(strcmp(other.requirement, result->requirement) == 0 && strcmp(other.reason, result->reason) == 0);
    return status;
}

static void require_decoding(lzspec_format format, const lzspec_options *options, lzspec_bytes stream,
                             lzspec_bytes data) {
    lzspec_result result;
    REQUIRE(lzspec_decode(format, options, stream.data, stream.size, &result) == LZSPEC_OK);
    REQUIRE(result.size == data.size && memcmp(result.data, data.data, data.size) == 0);
    lzspec_free(&result);
}

static void try_stream(lzspec_format format, lzspec_options options, lzspec_bytes stream, const Header *header) {
    lzspec_result result;
    if (run_both_ways(false, format, options, stream, header, &result) == LZSPEC_OK && options.strict) {
        options.strict = false;
        require_decoding(format, &options, stream, (lzspec_bytes){result.data, result.size});
    }
    lzspec_free(&result);
}

static void try_data(lzspec_format format, lzspec_options options, lzspec_bytes data, const Header *header) {
    lzspec_result result;
    if (run_both_ways(true, format, options, data, header, &result) != LZSPEC_OK) return;
    size_t bit = (size_t)header->damage[0] << 8 | header->damage[1];
    require_decoding(format, &options, (lzspec_bytes){result.data, result.size}, data);
    if (bit > 0 && result.size > 0) {
        result.data[(bit / 8 * 7919) % result.size] ^= (uint8_t)(1 << bit % 8);
        lzspec_bytes stream = exact_copy(result.data, result.size);
        try_stream(format, options, stream, header);
        free((void *)stream.data);
    }
    lzspec_free(&result);
}

static lzspec_options options_of(const Header *header, lzspec_bytes content) {
    static const char WORDS[] = "name words\n\"ab\"\n\"abab\"\n00 00\nbytes\n\"the \"\n";
    unsigned first = header->parameters[0], second = header->parameters[1];
    lzspec_options options = lzspec_defaults();
    options.strict = header->flags & STRICT;
    options.max_size = header->limit ? (size_t)header->limit * header->limit : MOST_OUTPUT;
    options.shift = (options.shift + first) % 25;
    options.bits = (options.bits - 1 + second) % (second == 247 ? 24 : 17) + 1; /* A wide model is slow to clear. */
    options.diction = 1 + first % 4;
    options.offset = 1 + (1 + first / 4) % 4;
    options.length = 1 + first / 16 % 4;
    options.history = 1 + (1 + first / 64) % 4;
    options.header = second % 2;
    options.promote = (lzspec_promote)(first % 3);
    options.unit = (lzspec_unit)(first / 3 % 2);
    if (second) options.max_symbols = second << first / 64;
    options.layout = (lzspec_layout)(first % 2);
    options.model = options.alphabet = content;
    if (content.data) options.dictionary = (lzspec_bytes){(const uint8_t *)WORDS, sizeof WORDS - 1};
    return options;
}

static lzspec_bytes lengthened(const uint8_t *payload, size_t size, unsigned repeats) {
    size_t tail = (size + 1) / 2, total = size + (repeats < 224 ? 0 : (repeats - 223) * (repeats - 223) * tail);
    if (total > MOST_PAYLOAD) total = size > MOST_PAYLOAD ? size : MOST_PAYLOAD;
    uint8_t *bytes = memcpy(malloc(total), payload, size);
    for (size_t index = size; index < total; index++) bytes[index] = bytes[index - tail];
    return (lzspec_bytes){bytes, total};
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Header header;
    if (size < sizeof header) return 0;
    memcpy(&header, bytes, sizeof header);
    bytes += sizeof header, size -= sizeof header;

    bool is_reader = target >= MODEL, has_content = is_reader || header.flags & HAS_CONTENT;
    size_t taken = !has_content ? 0 : is_reader || header.content_size > size ? size : header.content_size;
    lzspec_bytes content = has_content ? exact_copy(bytes, taken) : (lzspec_bytes){0};
    lzspec_options options = options_of(&header, content);
    if (target == DICTIONARY) options.dictionary = content;

    /* A file is its own data, so that its entries are used. */
    lzspec_bytes payload =
        is_reader ? exact_copy(bytes, size) : lengthened(bytes + taken, size - taken, header.repeats);
    lzspec_format format = target == MODEL ? LZSPEC_LZP : target == DICTIONARY ? LZSPEC_LZD : (lzspec_format)target;
    (header.flags & PAYLOAD_IS_DATA ? try_data : try_stream)(format, options, payload, &header);
    free((void *)payload.data);
    free((void *)content.data);
    return 0;
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    for (int index = 1; index < *count; index++) {
        const char *argument = (*arguments)[index];
        for (int each = 0; each < TARGETS; each++) {
            if (strncmp(argument, "--target=", 9) == 0 && strcmp(argument + 9, NAMES[each]) == 0) target = each;
        }
    }
    if (target < TARGETS) return 0;
    fputs("give --target=NAME: a format, model or dictionary\n", stderr);
    exit(2);
}
