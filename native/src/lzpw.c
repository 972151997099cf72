/* LZPW (spec/lzpw.md). Its time goes in cache misses, so both directions work in stages over many phrases, and each
 * stage asks for the memory that the next will need. */
#include "bits.h"
#include "edges.h"
#include "formats.h"
#include "kept.h"
#include "ranking.h"
#include "symbols.h"
#include "text.h"

#include <stdio.h>

enum { BATCH = 256, LANES = 8, PHRASES_PER_REPORT = 1 << 14, BYTES_PER_REPORT = 1 << 16 };

static const char TRUNCATED[] = "LZPW-truncated";

/* ---- Units ---- */

typedef struct {
    bool utf8;
    uint32_t count;    /* Of the alphabet, or 0 if there is none. */
    unsigned width;    /* Of an index into it. */
    uint32_t *members; /* By index. */
    uint32_t *indexes; /* By unit, up to `greatest`: one more than its index, or 0. */
    uint32_t greatest;
} Units;

/* The bytes in a code point that starts so; 1 if none does. */
static inline size_t utf8_length(uint8_t first) {
    return first < 0xc2 || first > 0xf4 ? 1 : 2u + (first >= 0xe0) + (first >= 0xf0);
}

/* Gives the unit's size, or 0 if it is not well-formed. */
ALWAYS_INLINE size_t read_unit(const uint8_t *next, const uint8_t *end, bool utf8, uint32_t *unit) {
    *unit = *next;
    if (!utf8 || *next < 0x80) return 1;
    uint32_t code_point;
    size_t size = utf8_read(next, (size_t)(end - next), &code_point);
    *unit = code_point;
    return size;
}

static size_t write_unit(uint8_t *next, bool utf8, uint32_t unit) {
    *next = (uint8_t)unit;
    return utf8 ? utf8_write(next, unit) : 1;
}

/* Writes bytes as pairs of hex digits. */
static const char *in_hex(char text[12], const uint8_t *bytes, size_t size, const char *separator) {
    for (size_t index = 0, used = 0; index < size; index++) {
        used += (size_t)snprintf(text + used, 12 - used, "%s%02x", index > 0 ? separator : "", bytes[index]);
    }
    return text;
}

/* LZPW-alphabet */
static Units choose_units(Job *job, const lzspec_options *options) {
    Units units = {.utf8 = options->unit == LZSPEC_UNIT_UTF8};
    lzspec_bytes alphabet = options->alphabet;
    if (!alphabet.data) return units;
    size_t count = 0;
    units.members = job_resize(job, NULL, alphabet.size, sizeof *units.members);
    for (const uint8_t *next = alphabet.data, *end = next + alphabet.size; next < end; count++) {
        size_t size = read_unit(next, end, units.utf8, &units.members[count]);
        if (size == 0) job_fail(job, LZSPEC_BAD_PARAMETER, "with unit=utf8 the alphabet has to be UTF-8");
        units.greatest = (uint32_t)larger(units.greatest, units.members[count]);
        next += size;
    }
    units.indexes = job_allocate(job, units.greatest + 1, sizeof *units.indexes);
    while (units.count < count && !units.indexes[units.members[units.count]]) {
        uint32_t unit = units.members[units.count++];
        units.indexes[unit] = units.count;
    }
    if (count < 2 || units.count < count) {
        char quoted[60 * 10 + 3];
        bool hint = !units.utf8 && units.greatest >= 0x80;
        job_fail(job, LZSPEC_BAD_PARAMETER, "alphabet=%.60s is not allowed; it needs 2 or more units, all distinct%s",
                 text_quote(quoted, alphabet, 60), hint ? "; for characters beyond ASCII add unit=utf8" : "");
    }
    units.width = 64 - leading_zeros(units.count - 1);
    return units;
}

/* ---- Numbers (LZPW-fibonacci) ---- */

enum { LONGEST_CODE = 47, CODE_BYTES = 6 };

#define GREATEST_NUMBER ((uint64_t)1 << 32)

static void find_weights(uint64_t weights[8 * CODE_BYTES]) {
    weights[0] = 1;
    weights[1] = 2;
    for (int digit = 2; digit < 8 * CODE_BYTES; digit++) weights[digit] = weights[digit - 1] + weights[digit - 2];
}

/* ---- The table ---- */

typedef enum { UNMOVING, MOVING, FULL } TableKind;

/* Without pruning or families, symbols need only ranks, or not even those. */
static TableKind table_kind(const lzspec_options *options) {
    if (options->max_symbols != UINT32_MAX || options->promote == LZSPEC_PROMOTE_FAMILY) return FULL;
    return options->promote == LZSPEC_PROMOTE_NONE ? UNMOVING : MOVING;
}

/* ---- Decoding ---- */

/* Every symbol is spelled out in the output already, so the table holds stamps, as ranking.h has them. A stamp from 0
 * up is that phrase and the unit after it. The complement of a phrase's number is that phrase alone. */
typedef struct {
    Job *job;
    BitReader reader;
    Units units;
    uint64_t sums[CODE_BYTES][256]; /* What each byte of a code is worth. */
    TableKind kind;
    Ranking ranking;
    Symbols symbols;
    uint32_t *starts; /* Phrase i is the output from starts[i] to starts[i + 1]. */
    size_t phrases, capacity, next_report;
} Decoder;

static void find_sums(Decoder *decoder) {
    uint64_t weights[8 * CODE_BYTES];
    find_weights(weights);
    for (unsigned byte = 0; byte < CODE_BYTES; byte++) {
        uint64_t *sums = decoder->sums[byte];
        for (unsigned digits = 1; digits < 256; digits++) {
            sums[digits] = sums[digits & (digits - 1)] + weights[8 * byte + 7 - trailing_zeros(digits)];
        }
    }
}

/* Gives the next code's width, which is above LONGEST_CODE if it has not ended by then. */
ALWAYS_INLINE unsigned peek_number(const Decoder *decoder, const BitReader *reader, uint64_t *number) {
    uint64_t bits = peek_bits(reader);
    unsigned last_digit = leading_zeros((bits & bits << 1) | (uint64_t)1 << (64 - LONGEST_CODE));
    bits &= ~(UINT64_MAX >> 1 >> last_digit);
    *number = 0;
    UNROLLED for (unsigned byte = 0; byte < CODE_BYTES; byte++) {
        *number += decoder->sums[byte][bits >> (56 - 8 * byte) & 0xff];
    }
    return last_digit + 2;
}

static uint64_t read_number(Decoder *decoder, const char *if_cut, const char *field) {
    BitReader *reader = &decoder->reader;
    uint64_t number;
    unsigned width = peek_number(decoder, reader, &number);
    if (width > LONGEST_CODE) {
        if (bits_left(reader) < LONGEST_CODE) job_reject_cut(decoder->job, if_cut, reader->position, field);
        job_reject(decoder->job, "LZPW-number-range", reader->position, "the code has not ended after %d bits",
                   LONGEST_CODE);
    }
    if (number > GREATEST_NUMBER) {
        job_reject(decoder->job, "LZPW-number-range", reader->position, "the %s is %llu", field,
                   (unsigned long long)number);
    }
    reader->position += width;
    return number;
}

/* LZPW-literal, LZPW-utf8, LZPW-alphabet. Gives the number of bytes. */
static size_t read_literal(Decoder *decoder, uint8_t spelling[4]) {
    BitReader *reader = &decoder->reader;
    const Units *units = &decoder->units;
    uint64_t bit = reader->position;
    if (units->count > 0) {
        uint64_t index = read_bits(reader, units->width, TRUNCATED, "literal");
        if (index >= units->count) {
            job_reject(decoder->job, "LZPW-alphabet-index", bit, "the index is %lu, but the alphabet has %lu units",
                       (unsigned long)index, (unsigned long)units->count);
        }
        return write_unit(spelling, units->utf8, units->members[index]);
    }
    size_t size = units->utf8 ? utf8_length((uint8_t)(peek_bits(reader) >> 56)) : 1;
    uint64_t bytes = read_bits(reader, 8 * (unsigned)size, TRUNCATED, "literal");
    for (size_t index = size; index-- > 0; bytes >>= 8) spelling[index] = (uint8_t)bytes;
    uint32_t unit;
    if (!read_unit(spelling, spelling + size, units->utf8, &unit)) {
        char text[12];
        job_reject(decoder->job, "LZPW-utf8-literal", bit, "%s is not well-formed UTF-8",
                   in_hex(text, spelling, size, " "));
    }
    return size;
}

static void prepare_batch(Decoder *decoder) {
    Job *job = decoder->job;
    decoder->starts =
        job_grow(job, decoder->starts, &decoder->capacity, decoder->phrases + BATCH + 1, sizeof(uint32_t));
    decoder->starts[decoder->phrases] = (uint32_t)job->output.size;
    if (decoder->kind == MOVING) ranking_reserve(&decoder->ranking, job, BATCH);
    if (job->output.size >= decoder->next_report) {
        job_progress(job, (size_t)(decoder->reader.position / 8));
        decoder->next_report = job->output.size + BYTES_PER_REPORT;
    }
}

static size_t decode_literals(Decoder *decoder, size_t count) {
    for (size_t index = 0; index < count; index++) {
        uint8_t spelling[4] = {0};
        uint64_t bit = decoder->reader.position;
        size_t size = read_literal(decoder, spelling);
        memcpy(output_extend(decoder->job, size, bit), spelling, sizeof spelling);
        decoder->starts[++decoder->phrases] = (uint32_t)decoder->job->output.size;
        if (decoder->kind == MOVING) ranking_add(&decoder->ranking);
        if (decoder->kind == FULL) symbols_follow(&decoder->symbols, 0);
    }
    return count;
}

static inline size_t table_size(const Decoder *decoder, size_t phrases) {
    return decoder->kind == FULL ? decoder->symbols.count : phrases;
}

static _Noreturn void reject_rank(Decoder *decoder) {
    uint64_t bit = decoder->reader.position, rank = read_number(decoder, TRUNCATED, "rank");
    size_t size = table_size(decoder, decoder->phrases);
    job_reject(decoder->job, "LZPW-rank-range", bit, "the rank is %llu, but the table has %zu symbol%s",
               (unsigned long long)rank, size, plural(size));
}

static inline size_t phrase_of(int32_t stamp) { return (size_t)(stamp < 0 ? ~stamp : stamp); }

/* LZPW-symbol. Stops before a bad rank, since the output may pass its limit before that. */
ALWAYS_INLINE size_t read_ranks(Decoder *decoder, size_t count, int32_t *stamps, uint64_t *bits, bool avx2) {
    BitReader reader = decoder->reader;
    uint32_t ranks[BATCH];
    size_t index = 0;
    for (; index < count; index++) {
        uint64_t rank;
        unsigned width = peek_number(decoder, &reader, &rank);
        if (UNLIKELY(width > LONGEST_CODE || rank > table_size(decoder, decoder->phrases + index))) break;
        bits[index] = reader.position;
        reader.position += width;
        if (decoder->kind == MOVING) {
            ranks[index] = (uint32_t)rank;
        } else if (decoder->kind == FULL) {
            uint32_t symbol = symbols_at_rank(&decoder->symbols, (uint32_t)rank);
            stamps[index] = (int32_t)symbols_origin(&decoder->symbols, symbol);
            symbols_follow(&decoder->symbols, symbol);
        } else {
            stamps[index] = (int32_t)rank - 1;
        }
    }
    if (decoder->kind == MOVING) ranking_move_ranks(&decoder->ranking, ranks, stamps, index, avx2);
    decoder->reader = reader;
    return index;
}

ALWAYS_INLINE void give_symbols(Decoder *decoder, size_t count, const int32_t *stamps, const uint64_t *bits) {
    Job *job = decoder->job;
    uint32_t *starts = decoder->starts, *ends = starts + decoder->phrases + 1;
    uint8_t *data = job->output.data;
    size_t size = job->output.size, room = output_limit(job);
    bool utf8 = decoder->units.utf8;
    for (size_t index = 0; index < count; index++) PREFETCH(&starts[phrase_of(stamps[index])]);
    for (size_t index = 0; index < count; index++)
        PREFETCH(data + starts[smaller(phrase_of(stamps[index]), decoder->phrases)]);
    for (size_t index = 0; index < count; index++) {
        size_t phrase = phrase_of(stamps[index]), start = starts[phrase], end = starts[phrase + 1];
        size_t unit_size = stamps[index] >= 0;
        if (utf8) unit_size *= utf8_length(data[end < size ? end : start]);
        if (UNLIKELY(end - start + unit_size > room - size)) {
            job->output.size = size;
            room = output_widen(job, end - start + unit_size, bits[index]);
            data = job->output.data;
        }
        copy_with_slack(data + size, data + start, end - start);
        size += end - start;
        /* Only now is a pending symbol's last unit there (LZPW-pending). */
        if (utf8) memmove(data + size, data + end, 4);
        else data[size] = data[end];
        size += unit_size;
        ends[index] = (uint32_t)size;
    }
    job->output.size = size;
    decoder->phrases += count;
}

ALWAYS_INLINE size_t decode_symbols(Decoder *decoder, size_t count, bool avx2) {
    int32_t stamps[BATCH];
    uint64_t bits[BATCH];
    count = read_ranks(decoder, count, stamps, bits, avx2);
    if (count == 0) reject_rank(decoder);
    give_symbols(decoder, count, stamps, bits);
    return count;
}

static size_t decode_symbols_portably(Decoder *decoder, size_t count) { return decode_symbols(decoder, count, false); }
AVX2 static size_t decode_symbols_avx2(Decoder *decoder, size_t count) { return decode_symbols(decoder, count, true); }

void lzpw_decode(Job *job, const lzspec_options *options) {
    Decoder *decoder = job_allocate(job, 1, sizeof *decoder);
    decoder->job = job;
    decoder->units = choose_units(job, options);
    decoder->kind = table_kind(options);
    symbols_start(&decoder->symbols, job, options->promote, options->max_symbols);
    find_sums(decoder);
    input_view_all(job);
    output_keep_all(job, 3 * (uint64_t)job->input.size);
    BitReader *reader = &decoder->reader;
    *reader = reader_at(job, 0);
    /* LZPW-blocks, LZPW-end */
    for (bool in_literals = true; bits_left(reader) >= 8 || peek_bits(reader) != 0; in_literals = !in_literals) {
        for (uint64_t left = read_number(decoder, "LZPW-padding", "count"); left > 0;) {
            size_t count = left < BATCH ? (size_t)left : BATCH;
            prepare_batch(decoder);
            if (in_literals) left -= decode_literals(decoder, count);
            else left -= job->avx2 ? decode_symbols_avx2(decoder, count) : decode_symbols_portably(decoder, count);
        }
    }
}

/* ---- Encoding ---- */

#define LITERAL ((uint32_t)1 << 31) /* With a unit, this is the parent of the symbols that start with that unit. */

enum { CACHED_EDGES = 1 << 14, STEPS_AHEAD = 8 };

/* The symbols are a trie. An edge's hash is that of the whole spelling, so the steps of a search need not wait for each
 * other's memory. */
typedef struct {
    Job *job;
    BitWriter writer;
    Units units;
    uint64_t weights[8 * CODE_BYTES];
    int top; /* The greatest digit that a rank can have so far. */
    Edges trie;
    size_t phrases;
    TableKind kind;
    Ranking ranking;
    Symbols symbols;
    uint32_t *notes; /* By symbol: its stamp if the table is MOVING, or its hash if the table is FULL. */
    size_t note_capacity;

    bool in_literals;
    uint32_t *items; /* The block so far: units or ranks. If the table is MOVING, ranks start as symbols. */
    size_t count, item_capacity;
} Encoder;

/* LZPW-encode-units */
static void check_units(Job *job, const Units *units) {
    const uint8_t *data = job->input.data, *end = data + job->input.size;
    uint32_t unit;
    for (size_t size, place = 0; units->utf8 && place < job->input.size; place += size) {
        size = read_unit(data + place, end, true, &unit);
        if (size == 0) job_reject(job, "LZPW-encode-units", 0, "the data is not UTF-8 at byte %zu", place);
    }
    for (size_t size, index = 0; units->count > 0 && data < end; index++, data += size) {
        size = read_unit(data, end, units->utf8, &unit);
        if (unit <= units->greatest && units->indexes[unit]) continue;
        char text[12];
        job_reject(job, "LZPW-encode-units", 0, "unit %zu of the data, hex %s, is not in the alphabet", index,
                   in_hex(text, data, size, ""));
    }
}

/* Takes the digits from `top` down to `bottom` out of each number, the least weight into the top bit. Going through
 * them all, side by side, costs less than one branch that is foreseen wrongly. */
ALWAYS_INLINE void take_digits(const uint64_t *weights, int top, int bottom, int32_t *numbers, uint32_t *digits) {
    for (int digit = top; digit >= bottom; digit--) {
        int32_t weight = (int32_t)weights[digit];
        VECTORIZED for (int lane = 0; lane < LANES; lane++) {
            int32_t taken = -(numbers[lane] >= weight);
            numbers[lane] -= weight & taken;
            digits[lane] = digits[lane] >> 1 | (uint32_t)taken << 31;
        }
    }
}

/* Writes up to LANES numbers, which need no digit above `top`. */
ALWAYS_INLINE void write_numbers(BitWriter *writer, const uint64_t *weights, int top, const uint32_t *items,
                                 size_t count) {
    int32_t numbers[LANES];
    uint32_t high[LANES] = {0}, low[LANES] = {0};
    for (size_t lane = 0; lane < LANES; lane++) numbers[lane] = lane < count ? (int32_t)items[lane] : 0;
    take_digits(weights, top, 32, numbers, high);
    take_digits(weights, top < 31 ? top : 31, 0, numbers, low);
    for (size_t lane = 0; lane < count; lane++) {
        uint64_t digits = (uint64_t)low[lane] << 32 | high[lane];
        unsigned unused = trailing_zeros(digits);
        write_bits(writer, digits >> unused << 1 | 1, 65 - unused);
    }
}

static void write_count(BitWriter *writer, const uint64_t *weights, uint64_t count) {
    unsigned top = 0;
    while (weights[top + 1] <= count) top++;
    uint64_t code = 1;
    for (unsigned digit = top; count > 0; digit--) {
        if (weights[digit] > count) continue;
        count -= weights[digit];
        code |= (uint64_t)2 << (top - digit);
    }
    writer_reserve(writer, CODE_BYTES);
    write_bits(writer, code, top + 2);
}

static void write_literal(BitWriter *writer, const Units *units, uint32_t unit) {
    if (units->count > 0) {
        write_bits(writer, units->indexes[unit] - 1, units->width);
        return;
    }
    uint8_t spelling[4];
    size_t size = write_unit(spelling, units->utf8, unit);
    for (size_t index = 0; index < size; index++) write_bits(writer, spelling[index], 8);
}

/* Turns the symbols of a MOVING table into ranks. */
ALWAYS_INLINE void rank_items(Encoder *encoder, uint32_t *items, size_t count) {
    ranking_reserve(&encoder->ranking, encoder->job, count);
    int32_t *stamps = (int32_t *)encoder->notes;
    if (encoder->in_literals) {
        while (count-- > 0) ranking_add(&encoder->ranking);
        return;
    }
    for (size_t index = 0; index < count; index++) PREFETCH(&stamps[items[index]]);
    for (size_t index = 0; index < count; index++) ranking_foresee(&encoder->ranking, stamps[items[index]]);
    for (size_t index = 0; index < count; index++)
        items[index] = ranking_move_item(&encoder->ranking, &stamps[items[index]]);
}

/* LZPW-blocks */
ALWAYS_INLINE void write_block(Encoder *encoder, size_t done) {
    BitWriter writer = encoder->writer;
    while (encoder->weights[encoder->top + 1] <= encoder->phrases) encoder->top++;
    write_count(&writer, encoder->weights, encoder->count);
    for (size_t first = 0; first < encoder->count; first += BATCH) {
        uint32_t *items = encoder->items + first;
        size_t count = smaller(encoder->count - first, BATCH);
        if (first % PHRASES_PER_REPORT == BATCH) job_progress(encoder->job, done);
        if (encoder->kind == MOVING) rank_items(encoder, items, count);
        writer_reserve(&writer, count * CODE_BYTES);
        for (size_t index = 0; index < count; index += encoder->in_literals ? 1 : LANES) {
            if (encoder->in_literals) write_literal(&writer, &encoder->units, items[index]);
            else write_numbers(&writer, encoder->weights, encoder->top, items + index, smaller(count - index, LANES));
        }
    }
    encoder->writer = writer;
    encoder->count = 0;
    encoder->in_literals = !encoder->in_literals;
}

static void write_block_portably(Encoder *encoder, size_t done) { write_block(encoder, done); }
AVX2 static void write_block_avx2(Encoder *encoder, size_t done) { write_block(encoder, done); }

static void end_block(Encoder *encoder, size_t done) {
    (encoder->job->avx2 ? write_block_avx2 : write_block_portably)(encoder, done);
}

/* Adds a phrase to the block. `edge` leads from it to the new symbol, and belongs in `slot`, unless the data has ended.
 */
ALWAYS_INLINE void add_phrase(Encoder *encoder, Edge edge, Edge *slot) {
    Job *job = encoder->job;
    uint32_t symbol = edge.parent & LITERAL ? 0 : edge.parent, item = edge.parent & ~LITERAL, note;
    if (encoder->kind == FULL) {
        uint32_t count = encoder->symbols.count;
        if (symbol) item = symbols_rank_of(&encoder->symbols, symbol);
        edge.child = symbols_follow(&encoder->symbols, symbol);
        if (slot && edge.child && edge.child <= count) {
            edges_remove(&encoder->trie, encoder->notes[edge.child], edge.child);
            slot = edges_find(&encoder->trie, edge.hash, edge.parent);
        }
        note = edge.hash;
    } else {
        note = (uint32_t)encoder->phrases;
        edge.child = note + 1;
    }
    if (edge.child >= encoder->note_capacity) {
        encoder->notes = job_grow(job, encoder->notes, &encoder->note_capacity, edge.child + BATCH, sizeof note);
    }
    encoder->notes[edge.child] = note;
    if (slot && edge.child) edges_add(&encoder->trie, job, slot, edge);
    if (encoder->count == encoder->item_capacity) {
        encoder->items = job_grow(job, encoder->items, &encoder->item_capacity, encoder->count + BATCH, sizeof item);
    }
    encoder->items[encoder->count++] = item;
    encoder->phrases++;
}

/* LZPW-encode */
ALWAYS_INLINE void encode_phrases(Encoder *encoder, bool utf8) {
    const uint8_t *data = encoder->job->input.data, *end = data + encoder->job->input.size;
    for (size_t next_report = 0; data < end;) {
        size_t done = (size_t)(data - encoder->job->input.data);
        if (done >= next_report) {
            job_progress(encoder->job, done);
            next_report = done + BYTES_PER_REPORT;
        }
        const Edges trie = encoder->trie;
        uint32_t unit;
        data += read_unit(data, end, utf8, &unit);
        Edge edge = {edge_hash(trie.seed, unit), LITERAL | unit, 0}, *slot = NULL;
        if (!utf8 && trie.count > CACHED_EDGES) { /* A branch that is foreseen wrongly would hold the later steps up. */
            uint32_t hash = edge.hash;
            UNROLLED for (int step = 0; step < STEPS_AHEAD; step++)
                PREFETCH(edges_home(&trie, hash = edge_hash(hash, data[step])));
        }
        while (data < end) {
            size_t size = read_unit(data, end, utf8, &unit);
            edge.hash = edge_hash(edge.hash, unit);
            slot = edges_find(&trie, edge.hash, edge.parent);
            if (!slot->child) break;
            edge.parent = slot->child;
            data += size;
        }
        if (encoder->in_literals != (edge.parent >= LITERAL)) end_block(encoder, done);
        add_phrase(encoder, edge, data < end ? slot : NULL);
    }
}

void lzpw_encode(Job *job, const lzspec_options *options) {
    Encoder encoder = {
        .job = job, .units = choose_units(job, options), .kind = table_kind(options), .in_literals = true};
    input_view_all(job);
    check_units(job, &encoder.units);
    find_weights(encoder.weights);
    edges_start(&encoder.trie, job);
    symbols_start(&encoder.symbols, job, options->promote, options->max_symbols);
    encoder.writer = writer_start(job);
    if (encoder.units.utf8) encode_phrases(&encoder, true);
    else encode_phrases(&encoder, false);
    if (encoder.count > 0) end_block(&encoder, job->input.size);
    write_padding(&encoder.writer);
}
