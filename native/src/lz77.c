/* LZ77 (spec/lz77.md). */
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
    PROSE_MAX_LENGTH = MAX_OFFSET, /* That layout swaps the two widths (LZ77-prose). */
    PROSE_MAX_OFFSET = MAX_LENGTH
};

/* ---- Encoding ---- */

enum { HASH_BITS = 15, SEGMENT_SIZE = 65536 - 2 * LONGEST_STEP, STRETCH_SIZE = 1024 };

typedef struct {
    size_t length, offset;
} Match;

/* Chains link the positions whose first three, or first four, bytes have the same hash, nearest first. They cover one
 * segment of the data with the window before it, so that a position fits 16 bits. Every chain ends at position 0. */
typedef struct {
    uint16_t latest3[1 << HASH_BITS], latest4[1 << HASH_BITS];
    uint16_t previous3[SEGMENT_SIZE + 2 * LONGEST_STEP], previous4[SEGMENT_SIZE + 2 * LONGEST_STEP];
} Chains;

ALWAYS_INLINE void link_positions(Chains *chains, const uint8_t *data, size_t position, size_t end) {
    UNROLLED for (; position < end; position++) {
        uint32_t hash = (uint32_t)load_little_endian(data + position) * 2654435761u;
        uint16_t *latest3 = &chains->latest3[hash << 8 >> (32 - HASH_BITS)]; /* Without the fourth byte. */
        uint16_t *latest4 = &chains->latest4[hash >> (32 - HASH_BITS)];
        chains->previous3[position] = *latest3;
        chains->previous4[position] = *latest4;
        *latest3 = *latest4 = (uint16_t)position;
    }
}

/* How many of 8 bytes are equal before the first that differs. */
ALWAYS_INLINE size_t equal_bytes(const uint8_t *first, const uint8_t *second) {
    uint64_t difference = load_little_endian(first) ^ load_little_endian(second);
    return difference ? trailing_zeros(difference) / 8 : 8;
}

ALWAYS_INLINE size_t match_length(const uint8_t *here, const uint8_t *source, size_t limit) {
    size_t length = equal_bytes(here, source);
    if (length == 8) length += equal_bytes(here + 8, source + 8);
    return smaller(length, limit);
}

/* The nearest source with three equal bytes. */
ALWAYS_INLINE Match first_match(const Chains *chains, const uint8_t *data, size_t position, size_t limit) {
    for (size_t source = position; source > 0 && position - (source = chains->previous3[source]) <= MAX_OFFSET;) {
        size_t length = match_length(data + position, data + source, limit);
        if (length >= MIN_LENGTH) return (Match){length, position - source};
    }
    return (Match){0, 0};
}

/* Replaces a match by the nearest longer one, for as long as there is one (LZ77-encode-longest, LZ77-encode-nearest).
 * A longer one shares the last three bytes of this one and the byte after, and the chain of those is usually short. */
ALWAYS_INLINE Match lengthen(const Chains *chains, const uint8_t *data, size_t position, size_t limit, Match match) {
    size_t skip = match.length - MIN_LENGTH, link = position + skip;
    while (match.length < limit && link > 0) {
        link = chains->previous4[link];
        size_t offset = position + skip - link;
        if (offset > MAX_OFFSET || link < skip) break;
        size_t length = match_length(data + position, data + link - skip, limit);
        if (length <= match.length) continue;
        match = (Match){length, offset};
        skip = length - MIN_LENGTH;
        link = position + skip;
    }
    return match;
}

/* Writes one token (LZ77-token), and returns how much data it covers. */
ALWAYS_INLINE size_t encode_token(const Chains *chains, const uint8_t *data, size_t position, size_t left,
                                  BitWriter *writer) {
    size_t limit = smaller(left, MAX_LENGTH);
    Match match = first_match(chains, data, position, limit);
    if (match.length == 0) {
        write_bits(writer, data[position], LITERAL_BITS);
        return 1;
    }
    match = lengthen(chains, data, position, limit, match);
    uint64_t copy = (1u << LENGTH_BITS | match.length) << OFFSET_BITS | match.offset;
    if (match.length == left) {
        write_bits(writer, copy, COPY_BITS);
        return left;
    }
    write_bits(writer, copy << 8 | data[position + match.length], MATCH_BITS);
    return match.length + 1;
}

/* Encodes the tokens that start from `position` up to `stop`, in a segment of which `size` bytes are in view. */
ALWAYS_INLINE size_t encode_segment(Chains *chains, const uint8_t *data, size_t size, size_t position, size_t stop,
                                    BitWriter *shared) {
    BitWriter writer = *shared;
    memset(chains->latest3, 0, sizeof chains->latest3);
    memset(chains->latest4, 0, sizeof chains->latest4);
    for (size_t linked = 0; position < stop;) {
        size_t end = smaller(position + STRETCH_SIZE, stop); /* Links are used while they are still in the cache. */
        link_positions(chains, data, linked, end + LONGEST_STEP);
        linked = end + LONGEST_STEP;
        while (position < end && end + LONGEST_STEP <= size) { /* A constant drops the tests for the data's end. */
            position += encode_token(chains, data, position, LONGEST_STEP, &writer);
        }
        while (position < end) position += encode_token(chains, data, position, size - position, &writer);
    }
    *shared = writer;
    return position;
}

AVX2 static size_t encode_segment_avx2(Chains *chains, const uint8_t *data, size_t size, size_t position, size_t stop,
                                       BitWriter *writer) {
    return encode_segment(chains, data, size, position, stop, writer);
}

/* Encodes from `index` for as long as the view is sure to hold the whole token, and returns where it stopped. */
static size_t encode_view(Job *job, Chains *chains, BitWriter *writer, size_t index) {
    const Input *input = &job->input;
    for (size_t end = input->last ? input->size : input->size - 2 * LONGEST_STEP; index < end;) {
        size_t start = index - smaller(index, WINDOW_SIZE), stop = smaller(end - start, SEGMENT_SIZE);
        const uint8_t *data = input->data + start;
        size_t size = input->size - start;
        index = start + (job->avx2 ? encode_segment_avx2(chains, data, size, index - start, stop, writer)
                                   : encode_segment(chains, data, size, index - start, stop, writer));
    }
    return index;
}

/* Whether the three bytes at `here` also start at one of the 8 bytes at `sources`. */
static inline bool is_among(const uint8_t *here, const uint8_t *sources) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t differences = 0;
    for (int index = 0; index < MIN_LENGTH; index++) {
        differences |= load_little_endian(sources + index) ^ here[index] * ones;
    }
    return (differences - ones) & ~differences & ones << 7;
}

/* There are so few offsets that each is tried. */
static Match longest_prose_match(const uint8_t *here, size_t before, size_t left) {
    Match best = {0, 0};
    if (before >= 16 && !is_among(here, here - 8) && !is_among(here, here - 16)) return best;
    size_t limit = smaller(left, PROSE_MAX_LENGTH);
    for (size_t offset = 1; offset <= smaller(before, PROSE_MAX_OFFSET) && best.length < limit; offset++) {
        size_t length = 0, more;
        do length += more = equal_bytes(here + length, here + length - offset);
        while (more == 8 && length < limit);
        if (length > best.length) best = (Match){smaller(length, limit), offset};
    }
    return best;
}

static size_t encode_prose_view(const Input *input, BitWriter *writer, size_t index) {
    size_t stop = input->last ? input->size : input->size - (PROSE_MAX_LENGTH + 1);
    while (index < stop) {
        Match match = longest_prose_match(input->data + index, index, input->size - index);
        if (match.length < MIN_LENGTH) {
            write_bits(writer, 1u << 8 | input->data[index++], LITERAL_BITS);
            continue;
        }
        write_bits(writer, match.offset << OFFSET_BITS | match.length, COPY_BITS);
        index += match.length;
        if (index < input->size) write_bits(writer, input->data[index++], 8);
    }
    return index;
}

void lz77_encode(Job *job, const lzspec_options *options) {
    bool prose = options->layout == LZSPEC_LAYOUT_PROSE;
    Chains *chains = prose ? NULL : job_resize(job, NULL, 1, sizeof *chains);
    BitWriter writer = writer_start(job);
    for (size_t index = 0; !job->input.last;) {
        size_t window = smaller(index, WINDOW_SIZE);
        input_slide(job, index - window);
        writer_reserve(&writer, job->input.size * LITERAL_BITS / 8);
        index = prose ? encode_prose_view(&job->input, &writer, window)
                      : encode_view(job, chains, &writer, window);
    }
    write_padding(&writer);
}

/* ---- Decoding ---- */

/* LZ77-copy, LZ77-overlap. What a step has written is a whole number of repeats, so the next can take twice as much. */
static inline void copy(uint8_t *next, size_t offset, size_t length) {
    const uint8_t *source = next - offset;
    for (size_t count; length > 0; next += count, length -= count) {
        memcpy(next, source, count = smaller((size_t)(next - source), length));
    }
}

static void decode_byte(BitReader *reader, const char *field) {
    uint8_t byte = (uint8_t)read_bits(reader, 8, "LZ77-truncated", field);
    *output_extend(reader->job, 1, reader->position - 8) = byte;
}

/* One token of either layout, with every check. */
static void decode_checked(BitReader *reader, bool prose) {
    const char *truncated = "LZ77-truncated";
    Job *job = reader->job;
    if (read_bits(reader, 1, truncated, "flag") == prose) {
        decode_byte(reader, "literal");
        return;
    }
    uint64_t first_at = reader->position, first = read_bits(reader, 4, truncated, prose ? "offset" : "length");
    uint64_t second_at = reader->position, second = read_bits(reader, 12, truncated, prose ? "length" : "offset");
    size_t length = (size_t)(prose ? second : first), offset = (size_t)(prose ? first : second);
    uint64_t length_at = prose ? second_at : first_at, offset_at = prose ? first_at : second_at;
    size_t given = job->output.start + job->output.size;
    if (offset == 0) job_reject(job, "LZ77-offset-zero", offset_at, "the offset is 0");
    if (offset > given) {
        job_reject(job, "LZ77-offset-range", offset_at, "the offset is %zu, but the output has %zu byte%s", offset,
                   given, plural(given));
    }
    if (length < MIN_LENGTH && job->options->strict) {
        job_reject(job, "LZ77-short-match", length_at, "the length is %zu", length);
    }
    copy(output_extend(job, length, offset_at), offset, length);
    if (bits_left(reader) >= 8) decode_byte(reader, "next"); /* LZ77-last-match */
}

/* Decodes the token at the top of a word, with no branch on its flag: a literal is taken for a match of length 0. It
 * does nothing, and is false, if the token needs the checks. */
ALWAYS_INLINE bool decode_unchecked(uint64_t word, uint8_t **next, size_t shortest) {
    size_t is_match = (size_t)(word >> 63);
    size_t token = (size_t)(word >> (64 - LITERAL_BITS - (MATCH_BITS - LITERAL_BITS) * is_match));
    size_t length = token >> (OFFSET_BITS + 8) & MAX_LENGTH, offset = (token >> 8 | (is_match - 1)) & MAX_OFFSET;
    if (length < is_match * shortest) return false;
    if (LIKELY(offset > length)) {
        uint8_t bytes[LONGEST_STEP]; /* A fixed size is fastest, and later output covers the excess. */
        memcpy(bytes, *next - offset, sizeof bytes);
        memcpy(*next, bytes, sizeof bytes);
    } else if (offset == 1) {
        memset(*next, (*next)[-1], LONGEST_STEP);
    } else if (offset > 1) {
        for (uint8_t *byte = *next; byte < *next + length; byte++) *byte = *(byte - offset);
    } else {
        return false;
    }
    (*next)[length] = (uint8_t)token; /* LZ77-literal, LZ77-next */
    *next += length + 1;
    return true;
}

/* Either token is whole bytes and one bit, so eight from the start of a byte end at the end of one. This decodes such
 * rounds once every offset is in range, while they fit the view and the size limit. */
ALWAYS_INLINE void decode_rounds(BitReader *reader, size_t shortest) {
    Job *job = reader->job;
    const uint8_t *bytes = reader->data + reader->position / 8;
    size_t rounds = smaller((size_t)(bits_left(reader) / (8 * MATCH_BITS)), output_allowed(job) / (8 * LONGEST_STEP));
    uint8_t *next = output_room(job, rounds * 8 * LONGEST_STEP);
    unsigned bit = 0;
    for (uint64_t word = 0; rounds > 0; rounds--, bytes++, bit = 0) {
        UNROLLED for (bit = 0; bit < 8; bit++) {
            if (bit % 2 == 0) word = load_big_endian(bytes) << bit; /* Enough for two tokens. */
            if (!decode_unchecked(word, &next, shortest)) goto stop;
            size_t more_bytes = (size_t)(word >> 63) * (MATCH_BITS - LITERAL_BITS) / 8;
            word = word << LITERAL_BITS << 8 * more_bytes;
            bytes += 1 + more_bytes;
        }
    }
stop:
    reader->position = (uint64_t)(bytes - reader->data) * 8 + bit;
    output_commit(job, next);
}

ALWAYS_INLINE void decode_rounds_portably(BitReader *reader) {
    if (reader->job->options->strict) decode_rounds(reader, MIN_LENGTH);
    else decode_rounds(reader, 0);
}

AVX2 static void decode_rounds_avx2(BitReader *reader) { decode_rounds_portably(reader); }

void lz77_decode(Job *job, const lzspec_options *options) {
    bool prose = options->layout == LZSPEC_LAYOUT_PROSE;
    job->output.keep = MAX_OFFSET;
    BitReader reader = reader_at(job, 0);
    while (!job->input.last) {
        reader_slide(&reader);
        while (bits_left(&reader) >= (job->input.last ? 8 : MATCH_BITS)) {
            decode_checked(&reader, prose);
            if (prose || reader.position % 8 > 0 || job->output.size < MAX_OFFSET) continue;
            if (job->avx2) decode_rounds_avx2(&reader);
            else decode_rounds_portably(&reader);
        }
    }
    if (peek_bits(&reader) != 0) job_reject(job, "LZ77-padding", reader.position, "the padding has a 1 bit");
}
