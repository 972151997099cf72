/* LZPW with promote=symbol, unit=byte and no alphabet (spec/lzpw.md). */
#include <string.h>

#include "bits.h"
#include "formats.h"
#include "hash.h"
#include "ranking.h"

/* ---- The table ---- */

/* A phrase is a number: a literal is its byte, and symbols come after those. QUEUE heads the queue for pruning. */
enum { NONE = 0, QUEUE = 256, FIRST_SYMBOL = 257 };

typedef struct {
    uint32_t prefix; /* The phrase that it was appended after. */
    uint32_t children;
    uint32_t older, newer; /* Neighbours in the queue, or NONE while it is out of the queue. */
    union {
        struct {
            uint32_t start, size; /* Where the output has it. */
        } decoder;
        struct {
            uint32_t next; /* In the same bucket. */
            uint8_t last_byte;
        } encoder;
    };
} Symbol;

typedef struct {
    Job *job;
    Symbol *symbols;
    size_t capacity;
    uint32_t max_symbols;
    Ranking ranking;
} Table;

static bool is_symbol(uint32_t phrase) { return phrase >= FIRST_SYMBOL; }

static Table table_start(Job *job, const lzspec_options *options) {
    Symbol *symbols = job_allocate(job, FIRST_SYMBOL, sizeof *symbols);
    symbols[QUEUE].older = symbols[QUEUE].newer = QUEUE;
    return (Table){job, symbols, FIRST_SYMBOL, options->max_symbols, {.job = job}};
}

/* The queue is a ring in order of making or use: the oldest is just after QUEUE and the newest just before it. */
static void enqueue_after(Symbol *symbols, uint32_t older, uint32_t symbol) {
    uint32_t newer = symbols[older].newer;
    symbols[symbol].older = older;
    symbols[symbol].newer = newer;
    symbols[older].newer = symbols[newer].older = symbol;
}

static void dequeue(Symbol *symbols, uint32_t symbol) {
    uint32_t older = symbols[symbol].older, newer = symbols[symbol].newer;
    if (newer == NONE) return;
    symbols[older].newer = newer;
    symbols[newer].older = older;
    symbols[symbol].older = symbols[symbol].newer = NONE;
}

/* LZPW-promote */
static void use_symbol(Table *table, uint32_t symbol) {
    ranking_move_to_front(&table->ranking, symbol);
    dequeue(table->symbols, symbol);
    enqueue_after(table->symbols, table->symbols[QUEUE].older, symbol);
}

static bool is_full(const Table *table) { return table->ranking.count == table->max_symbols; }

/* LZPW-prune. Returns the removed symbol, or NONE (LZPW-prune-none). A symbol with children drops out of the queue when
 * its turn comes. It is then older than all that stay, so it comes back as the oldest when it loses its last child. */
static uint32_t prune(Table *table, uint32_t phrase) {
    Symbol *symbols = table->symbols;
    uint32_t oldest;
    do {
        oldest = symbols[QUEUE].newer;
        if (oldest == QUEUE || oldest == phrase) return NONE; /* The phrase was just used, so nothing is behind it. */
        dequeue(symbols, oldest);
    } while (symbols[oldest].children > 0);
    ranking_remove(&table->ranking, oldest);
    uint32_t prefix = symbols[oldest].prefix;
    if (--symbols[prefix].children == 0 && is_symbol(prefix) && symbols[prefix].newer == NONE) {
        enqueue_after(symbols, QUEUE, prefix);
    }
    return oldest;
}

/* Finds a number for the symbol that follows `phrase`: a fresh one, that of a pruned symbol, or NONE. */
static uint32_t make_room(Table *table, uint32_t phrase) {
    if (is_full(table)) return prune(table, phrase);
    size_t symbol = FIRST_SYMBOL + table->ranking.count;
    table->symbols = job_grow(table->job, table->symbols, &table->capacity, symbol + 1, sizeof(Symbol));
    return (uint32_t)symbol;
}

/* LZPW-append */
static Symbol *append(Table *table, uint32_t symbol, uint32_t phrase) {
    Symbol *symbols = table->symbols;
    symbols[symbol] = (Symbol){.prefix = phrase};
    symbols[phrase].children++;
    enqueue_after(symbols, symbols[QUEUE].older, symbol);
    ranking_append(&table->ranking, symbol);
    return &symbols[symbol];
}

/* ---- Fibonacci codes (LZPW-fibonacci) ---- */

enum { LONGEST_CODE = 47 };

static void write_number(BitWriter *writer, uint64_t number) {
    uint64_t weight = 1, next_weight = 2, code = 1;
    unsigned width = 2;
    for (; next_weight <= number; width++) {
        next_weight += weight;
        weight = next_weight - weight;
    }
    for (unsigned place = 1; place < width; place++) { /* The greatest weight is written last, so it is lowest here. */
        uint64_t fits = weight <= number;
        code |= fits << place;
        number -= fits * weight;
        weight = next_weight - weight;
        next_weight -= weight;
    }
    writer_reserve(writer, LONGEST_CODE / 8 + 1);
    write_bits(writer, code, width);
}

/* If the code is not whole, the stream has broken `requirement`. */
static uint64_t read_number(BitReader *reader, const char *requirement) {
    uint64_t bits = peek_bits(reader), number = 0, weight = 1, next_weight = 2;
    for (unsigned width = 2; width <= LONGEST_CODE; width++, bits <<= 1) {
        number += (bits >> 63) * weight;
        if (bits >> 62 == 3) { /* Bits past the end are 0, so both of these are in the stream. */
            if (number > (uint64_t)1 << 32) break;
            reader->position += width;
            return number;
        }
        next_weight += weight;
        weight = next_weight - weight;
    }
    if (bits_left(reader) < LONGEST_CODE) {
        job_reject(reader->job, requirement, reader->position, "the stream ends inside a number");
    }
    job_reject(reader->job, "LZPW-number-range", reader->position, "a number is above 2^32");
}

/* ---- Decoding ---- */

static const char TRUNCATED[] = "LZPW-truncated";

static uint32_t decode_literal(BitReader *reader) {
    uint8_t byte = (uint8_t)read_bits(reader, 8, TRUNCATED, "next");
    return *output_extend(reader->job, 1, reader->position - 8) = byte;
}

static uint32_t decode_symbol(BitReader *reader, Table *table) {
    Job *job = reader->job;
    uint64_t bit = reader->position, rank = read_number(reader, TRUNCATED);
    if (rank > table->ranking.count) job_reject(job, "LZPW-rank-range", bit, "the table has no such rank");
    uint32_t symbol = ranking_item_at(&table->ranking, (uint32_t)rank);
    size_t last = table->symbols[symbol].decoder.size - 1;
    uint8_t *next = output_extend(job, last + 1, bit);
    const uint8_t *source = job->output.data + table->symbols[symbol].decoder.start;
    memcpy(next, source, last);
    next[last] = source[last]; /* For the pending symbol this is the first byte just copied (LZPW-pending). */
    use_symbol(table, symbol);
    return symbol;
}

static void decode_phrase(BitReader *reader, Table *table, bool literal) {
    const Output *output = &reader->job->output;
    size_t start = output->size;
    uint32_t phrase = literal ? decode_literal(reader) : decode_symbol(reader, table);
    uint32_t number = make_room(table, phrase);
    if (number == NONE) return;
    Symbol *symbol = append(table, number, phrase);
    symbol->decoder.start = (uint32_t)start;
    symbol->decoder.size = (uint32_t)(output->size - start + 1);
}

void lzpw_decode(Job *job, const lzspec_options *options) {
    input_view_all(job);
    job->output.keep = SIZE_MAX;
    BitReader reader = reader_at(job, 0);
    Table table = table_start(job, options);
    /* LZPW-blocks, LZPW-end */
    for (bool literals = true; bits_left(&reader) >= 8 || peek_bits(&reader) != 0; literals = !literals) {
        uint64_t count = read_number(&reader, "LZPW-padding");
        while (count-- > 0) decode_phrase(&reader, &table, literals);
    }
}

/* ---- Encoding ---- */

typedef struct {
    Table table;
    uint32_t *buckets; /* Symbols, by a hash of their prefix and last byte. */
    size_t bucket_count;
    BitWriter writer;
    bool literals;   /* The kind of the open block. */
    uint32_t *items; /* Its literals or ranks, which wait because the count comes first. */
    size_t count, capacity;
} Encoder;

/* The link that holds this symbol, or else the empty link where it would go. */
static uint32_t *symbol_link(const Encoder *encoder, uint32_t prefix, uint8_t byte) {
    Symbol *symbols = encoder->table.symbols;
    uint32_t *link = &encoder->buckets[hash_edge(prefix, byte, encoder->bucket_count)];
    while (*link != NONE && (symbols[*link].prefix != prefix || symbols[*link].encoder.last_byte != byte)) {
        link = &symbols[*link].encoder.next;
    }
    return link;
}

static void add_symbol(Encoder *encoder, uint32_t phrase, uint8_t byte) {
    Table *table = &encoder->table;
    bool pruning = is_full(table);
    uint32_t number = make_room(table, phrase);
    if (number == NONE) return;
    if (pruning) {
        const Symbol *pruned = &table->symbols[number];
        *symbol_link(encoder, pruned->prefix, pruned->encoder.last_byte) = pruned->encoder.next;
    }
    append(table, number, phrase)->encoder.last_byte = byte;
    table->symbols[number].encoder.next = NONE;
    *symbol_link(encoder, phrase, byte) = number;
}

static void write_block(Encoder *encoder) {
    write_number(&encoder->writer, encoder->count);
    if (encoder->literals) writer_reserve(&encoder->writer, encoder->count);
    for (size_t index = 0; index < encoder->count; index++) {
        if (encoder->literals) write_bits(&encoder->writer, encoder->items[index], 8);
        else write_number(&encoder->writer, encoder->items[index]);
    }
    encoder->count = 0;
    encoder->literals = !encoder->literals;
}

static void encode_phrase(Encoder *encoder, uint32_t phrase) {
    Table *table = &encoder->table;
    if (is_symbol(phrase) == encoder->literals) write_block(encoder);
    encoder->items = job_grow(table->job, encoder->items, &encoder->capacity, encoder->count + 1, sizeof(uint32_t));
    encoder->items[encoder->count++] = is_symbol(phrase) ? ranking_rank_of(&table->ranking, phrase) : phrase;
    if (is_symbol(phrase)) use_symbol(table, phrase);
}

/* LZPW-encode. Every symbol's prefix is in the table, so the longest is found by growing the phrase byte by byte. */
void lzpw_encode(Job *job, const lzspec_options *options) {
    input_view_all(job);
    const uint8_t *next = job->input.data, *end = next + job->input.size;
    Encoder encoder = {.table = table_start(job, options), .writer = writer_start(job), .literals = true};
    encoder.bucket_count = smaller(job->input.size / 2, options->max_symbols) + 1;
    encoder.buckets = job_allocate(job, encoder.bucket_count, sizeof(uint32_t));
    while (next < end) {
        uint32_t phrase = *next++, longer;
        for (; next < end && (longer = *symbol_link(&encoder, phrase, *next)) != NONE; next++) phrase = longer;
        encode_phrase(&encoder, phrase);
        if (next < end) add_symbol(&encoder, phrase, *next);
    }
    if (encoder.count > 0) write_block(&encoder);
    write_padding(&encoder.writer);
}
