/* LZ77 in the deployed layout (spec/lz77.md). */
#include <string.h>

#include "bits.h"
#include "formats.h"

enum {
    LENGTH_BITS = 4,
    OFFSET_BITS = 12,
    LITERAL_BITS = 1 + 8,
    COPY_BITS = 1 + LENGTH_BITS + OFFSET_BITS, /* A match without its next byte. */
    MATCH_BITS = COPY_BITS + 8,
    MIN_LENGTH = 3,
    MAX_LENGTH = 15,
    MAX_OFFSET = 4095,
    WINDOW_SIZE = MAX_OFFSET + 1,
    LONGEST_STEP = MAX_LENGTH + 1, /* The most data that one token stands for. */
    HASH_BITS = 15
};

/* ---- Encoding ---- */

typedef struct {
    unsigned length, offset;
} Match;

/* Chains link the positions whose first few bytes have the same hash, nearest first. Positions are numbered from
 * WINDOW_SIZE, which puts the initial zeros out of reach. */
typedef struct {
    uint32_t latest[1 << HASH_BITS];
    uint32_t previous[WINDOW_SIZE];
} Chains;

/* Chains of four bytes are much shorter than those of three, which are needed only when no four bytes match. */
typedef struct {
    Chains three, four;
} Matcher;

static inline void link_position(Chains *chains, uint32_t key, uint32_t position) {
    uint32_t hash = (uint32_t)(key * 2654435761u) >> (32 - HASH_BITS);
    chains->previous[position % WINDOW_SIZE] = chains->latest[hash];
    chains->latest[hash] = position;
}

static inline void remember(Matcher *matcher, const uint8_t *here, uint32_t position) {
    uint32_t key = (uint32_t)here[3] << 24 | (uint32_t)here[2] << 16 | (uint32_t)here[1] << 8 | here[0];
    link_position(&matcher->three, key << 8, position);
    link_position(&matcher->four, key, position);
}

/* How many of 8 bytes are equal before the first that differs. The multiplication adds up one bit for each. */
static inline unsigned equal_bytes(const uint8_t *first, const uint8_t *second) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t difference = load_little_endian(first) ^ load_little_endian(second);
    uint64_t below_difference = (difference - 1) & ~difference;
    return (unsigned)((below_difference >> 7 & ones) * ones >> 56);
}

static inline unsigned match_length(const uint8_t *here, unsigned offset, unsigned limit) {
    unsigned length = equal_bytes(here, here - offset);
    if (length == 8) length += equal_bytes(here + 8, here + 8 - offset);
    return length < limit ? length : limit;
}

/* The longest match in a chain, and the nearest of those (LZ77-encode-nearest). */
static inline Match search(const Chains *chains, const uint8_t *here, uint32_t position, unsigned limit) {
    uint32_t best = 0; /* Length and nearness in one number, so that choosing takes no branch. */
    uint32_t offset = position - chains->previous[position % WINDOW_SIZE];
    while (offset <= MAX_OFFSET) {
        unsigned length = match_length(here, offset, limit);
        uint32_t score = length << OFFSET_BITS | (MAX_OFFSET - offset);
        best = score > best ? score : best;
        if (length == limit) break;
        offset = position - chains->previous[(position - offset) % WINDOW_SIZE];
    }
    return (Match){best >> OFFSET_BITS, MAX_OFFSET - (best & MAX_OFFSET)};
}

/* LZ77-encode-longest */
static inline Match longest_match(const Matcher *matcher, const uint8_t *here, uint32_t position, size_t left) {
    Match match = search(&matcher->four, here, position, (unsigned)smaller(left, MAX_LENGTH));
    if (match.length > MIN_LENGTH) return match;
    return search(&matcher->three, here, position, (unsigned)smaller(left, MIN_LENGTH));
}

/* Writes one token (LZ77-token), and returns how much data it covers. */
static inline size_t write_token(BitWriter *writer, Match match, const uint8_t *here, size_t left) {
    if (match.length < MIN_LENGTH) {
        write_bits(writer, *here, LITERAL_BITS);
        return 1;
    }
    uint64_t copy = (1u << LENGTH_BITS | match.length) << OFFSET_BITS | match.offset;
    if (match.length == left) {
        write_bits(writer, copy, COPY_BITS);
        return left;
    }
    write_bits(writer, copy << 8 | here[match.length], MATCH_BITS);
    return match.length + 1;
}

/* Encodes from `index` for as long as the view is sure to hold the whole token, and returns where it stopped. */
static inline size_t encode_view(const Input *input, Matcher *matcher, BitWriter *writer, size_t index) {
    const uint8_t *data = input->data;
    size_t size = input->size, stop = input->last ? size : size - 2 * LONGEST_STEP;
    uint32_t base = (uint32_t)input->start + WINDOW_SIZE;
    while (index < stop) {
        remember(matcher, data + index, base + (uint32_t)index);
        Match match = longest_match(matcher, data + index, base + (uint32_t)index, size - index);
        size_t end = index + write_token(writer, match, data + index, size - index);
        while (++index < end) remember(matcher, data + index, base + (uint32_t)index);
    }
    return index;
}

void lz77_encode(Job *job, const lzspec_options *options) {
    (void)options;
    Matcher *matcher = job_allocate(job, 1, sizeof *matcher);
    BitWriter writer = writer_start(job);
    for (size_t index = 0; !job->input.last;) {
        size_t window = smaller(index, MAX_OFFSET);
        input_slide(job, index - window);
        writer_reserve(&writer, job->input.size * LITERAL_BITS / 8);
        index = encode_view(&job->input, matcher, &writer, window);
    }
    write_padding(&writer);
}

/* ---- Decoding ---- */

/* Checks an offset, whose field is at `bit`, and makes the copy (LZ77-copy). */
static inline uint8_t *copy_match(Job *job, uint8_t *next, Match match, uint64_t bit) {
    if (match.offset == 0) job_reject(job, "LZ77-offset-zero", bit, "a match has offset 0");
    if (match.offset > next - job->output.data) {
        job_reject(job, "LZ77-offset-range", bit, "a match starts before the output does");
    }
    const uint8_t *source = next - match.offset;
    if (match.length <= match.offset) {
        uint8_t bytes[LONGEST_STEP]; /* A fixed size is fastest, and later output covers the excess. */
        memcpy(bytes, source, sizeof bytes);
        memcpy(next, bytes, sizeof bytes);
    } else {
        for (unsigned index = 0; index < match.length; index++) next[index] = source[index]; /* LZ77-overlap */
    }
    return next + match.length;
}

/* Decodes while a token of either kind is sure to be whole. */
static inline uint8_t *decode_whole_tokens(BitReader *reader, uint8_t *next) {
    while (bits_left(reader) >= MATCH_BITS) {
        uint32_t token = (uint32_t)(peek_bits(reader) >> (64 - MATCH_BITS));
        if (token >> (MATCH_BITS - 1)) {
            Match match = {token >> (8 + OFFSET_BITS) & MAX_LENGTH, token >> 8 & MAX_OFFSET};
            next = copy_match(reader->job, next, match, reader->position + 1 + LENGTH_BITS);
            *next++ = (uint8_t)token; /* LZ77-next */
            reader->position += MATCH_BITS;
        } else {
            *next++ = (uint8_t)(token >> (MATCH_BITS - LITERAL_BITS));
            reader->position += LITERAL_BITS;
        }
    }
    return next;
}

/* The last bits are too few for a match with a next byte (LZ77-last-match, LZ77-end). */
static uint8_t *decode_ending(BitReader reader, uint8_t *next) {
    const char *truncated = "LZ77-truncated";
    while (bits_left(&reader) >= 8) {
        if (read_bits(&reader, 1, truncated, "next")) {
            Match match;
            match.length = (unsigned)read_bits(&reader, LENGTH_BITS, truncated, "next");
            match.offset = (unsigned)read_bits(&reader, OFFSET_BITS, truncated, "next");
            next = copy_match(reader.job, next, match, reader.position - OFFSET_BITS);
        } else {
            *next++ = (uint8_t)read_bits(&reader, 8, truncated, "next");
        }
    }
    if (peek_bits(&reader) != 0) job_reject(reader.job, "LZ77-padding", reader.position, "the padding has a 1 bit");
    return next;
}

void lz77_decode(Job *job, const lzspec_options *options) {
    (void)options;
    job->output.keep = MAX_OFFSET;
    for (BitReader reader = reader_at(job, 0); !job->input.last;) {
        reader_slide(&reader);
        uint8_t *next = output_room(job, (size_t)(bits_left(&reader) / MATCH_BITS + 1) * LONGEST_STEP);
        next = decode_whole_tokens(&reader, next);
        if (job->input.last) next = decode_ending(reader, next);
        output_commit(job, next);
    }
}
