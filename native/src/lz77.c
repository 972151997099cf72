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
    HASH_BITS = 15,
    PROSE_MAX_LENGTH = MAX_OFFSET, /* That layout swaps the two widths (LZ77-prose). */
    PROSE_MAX_OFFSET = MAX_LENGTH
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

/* There are so few offsets that each is tried. */
static Match longest_prose_match(const uint8_t *here, size_t before, size_t left) {
    Match best = {0, 0};
    unsigned limit = (unsigned)smaller(left, PROSE_MAX_LENGTH);
    for (unsigned offset = 1; offset <= smaller(before, PROSE_MAX_OFFSET) && best.length < limit; offset++) {
        unsigned length = 0, more;
        do length += more = equal_bytes(here + length, here + length - offset);
        while (more == 8 && length < limit);
        if (length > best.length) best = (Match){length < limit ? length : limit, offset};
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
    Matcher *matcher = prose ? NULL : job_allocate(job, 1, sizeof *matcher);
    BitWriter writer = writer_start(job);
    for (size_t index = 0; !job->input.last;) {
        size_t window = smaller(index, MAX_OFFSET);
        input_slide(job, index - window);
        writer_reserve(&writer, job->input.size * LITERAL_BITS / 8);
        index = prose ? encode_prose_view(&job->input, &writer, window)
                      : encode_view(&job->input, matcher, &writer, window);
    }
    write_padding(&writer);
}

/* ---- Decoding ---- */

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
    uint8_t *next = output_extend(job, length, offset_at);
    for (uint8_t *end = next + length; next < end; next++) *next = *(next - offset); /* LZ77-copy, LZ77-overlap */
    if (bits_left(reader) >= 8) decode_byte(reader, "next"); /* LZ77-last-match */
}

void lz77_decode(Job *job, const lzspec_options *options) {
    job->output.keep = MAX_OFFSET;
    BitReader reader = reader_at(job, 0);
    while (!job->input.last) {
        reader_slide(&reader);
        while (bits_left(&reader) >= (job->input.last ? 8 : MATCH_BITS)) {
            decode_checked(&reader, options->layout == LZSPEC_LAYOUT_PROSE);
        }
    }
    if (peek_bits(&reader) != 0) job_reject(job, "LZ77-padding", reader.position, "the padding has a 1 bit");
}
