/* LZD with the preset dictionary and no header (spec/lzd.md). */
#include <string.h>

#include "bits.h"
#include "formats.h"
#include "hash.h"
#include "occurrences.h"

typedef enum { END, PAIR, HISTORY_ENTRY, DICTIONARY_ENTRY } Identifier;
typedef enum { DICTION, OFFSET, LENGTH, HISTORY, CATEGORIES } Category;

enum { IDENTIFIER_BITS = 2, MIN_PAIR_SIZE = 3, PRESET_ENTRIES = 256 };

/* A base or an addition. */
typedef struct {
    Identifier identifier;
    uint64_t size;
    uint32_t number; /* Its offset, history or diction. */
} Part;

/* ---- Numbers ---- */

typedef struct {
    uint32_t widths[CATEGORIES];
    uint8_t tables[CATEGORIES][256];
} Numbers;

/* LZD-rank */
typedef struct {
    unsigned prefix, prefix_bits, rest_bits, first_rank;
} Template;

static const Template TEMPLATES[] = {{0, 1, 2, 0}, {2, 2, 4, 4}, {6, 3, 6, 20}, {7, 3, 8, 84}};

static void numbers_start(Numbers *numbers, const lzspec_options *options) {
    *numbers = (Numbers){.widths = {options->diction, options->offset, options->length, options->history}};
    for (int category = 0; category < CATEGORIES; category++) {
        for (int rank = 0; rank < 256; rank++) numbers->tables[category][rank] = (uint8_t)rank;
    }
}

static uint64_t greatest_number(const Numbers *numbers, Category category) {
    return ((uint64_t)1 << 8 * numbers->widths[category]) - 1;
}

/* LZD-move-to-front */
static uint8_t move_to_front(uint8_t *table, unsigned rank) {
    uint8_t byte = table[rank];
    memmove(table + 1, table, rank);
    return table[0] = byte;
}

/* ---- Decoding ---- */

static const char TRUNCATED[] = "LZD-truncated";

typedef struct {
    BitReader reader;
    Numbers numbers;
    uint32_t *bounds; /* Token i gave the output from bounds[i] to bounds[i + 1]. */
    size_t tokens, capacity;
} Decoder;

/* A fault in a rank is a fault in the number that it is part of, which starts at `field`. */
static unsigned read_rank(BitReader *reader, uint64_t field) {
    const Template *template = TEMPLATES;
    while (peek_bits(reader) >> (64 - template->prefix_bits) != template->prefix) template++;
    if (bits_left(reader) < template->prefix_bits + template->rest_bits) {
        job_reject(reader->job, TRUNCATED, field, "the stream ends too soon");
    }
    reader->position += template->prefix_bits;
    unsigned rank = template->first_rank + (unsigned)read_bits(reader, template->rest_bits, TRUNCATED, "next");
    if (rank > 255) job_reject(reader->job, "LZD-rank-range", field, "a rank is above 255");
    return rank;
}

/* LZD-number */
static uint32_t read_number(Decoder *decoder, Category category) {
    uint64_t field = decoder->reader.position;
    uint32_t number = 0;
    for (uint32_t index = 0; index < decoder->numbers.widths[category]; index++) {
        number = number << 8 | move_to_front(decoder->numbers.tables[category], read_rank(&decoder->reader, field));
    }
    return number;
}

/* Outputs `size` bytes from `start`, which is negative in the zeros before the message (LZD-window-zeros). */
static void copy_output(Job *job, int64_t start, uint64_t size, uint64_t bit) {
    uint8_t *next = output_extend(job, size, bit);
    if (start < 0) {
        size_t zeros = (size_t)((uint64_t)-start < size ? (uint64_t)-start : size);
        memset(next, 0, zeros);
        memcpy(next + zeros, job->output.data, (size_t)size - zeros);
    } else {
        memcpy(next, job->output.data + start, (size_t)size);
    }
}

/* The window ends where the last whole token did, also for an addition (LZD-token-update). */
static void decode_part(Decoder *decoder, Identifier identifier) {
    Job *job = decoder->reader.job;
    uint64_t bit = decoder->reader.position;
    if (identifier == PAIR) { /* LZD-pair */
        int64_t offset = read_number(decoder, OFFSET);
        int64_t size = (int64_t)read_number(decoder, LENGTH) + MIN_PAIR_SIZE;
        copy_output(job, decoder->bounds[decoder->tokens] - offset - size, (uint64_t)size, bit);
    } else if (identifier == HISTORY_ENTRY) { /* LZD-history */
        uint32_t index = read_number(decoder, HISTORY);
        if (index >= decoder->tokens) job_reject(job, "LZD-history-index", bit, "the history has no such entry");
        const uint32_t *bounds = decoder->bounds + (decoder->tokens - 1 - index);
        copy_output(job, bounds[0], bounds[1] - bounds[0], bit);
    } else { /* LZD-entry */
        uint32_t index = read_number(decoder, DICTION);
        if (index >= PRESET_ENTRIES) job_reject(job, "LZD-entry-index", bit, "the dictionary has no such entry");
        *output_extend(job, 1, bit) = (uint8_t)index;
    }
}

void lzd_decode(Job *job, const lzspec_options *options) {
    input_view_all(job);
    job->output.keep = SIZE_MAX;
    Decoder decoder = {.reader = reader_at(job, 0)};
    numbers_start(&decoder.numbers, options);
    for (;; decoder.tokens++) { /* LZD-token */
        decoder.bounds = job_grow(job, decoder.bounds, &decoder.capacity, decoder.tokens + 1, sizeof(uint32_t));
        decoder.bounds[decoder.tokens] = (uint32_t)job->output.size;
        Identifier base = (Identifier)read_bits(&decoder.reader, IDENTIFIER_BITS, TRUNCATED, "next");
        if (base == END) return; /* LZD-end */
        Identifier addition = (Identifier)read_bits(&decoder.reader, IDENTIFIER_BITS, TRUNCATED, "next");
        decode_part(&decoder, base);
        if (addition == END) return; /* LZD-end-after-base */
        decode_part(&decoder, addition);
    }
}

/* ---- Encoding: the history, as a trie with a node only where a token ends or tokens part ways ---- */

enum { ROOT = 0 }; /* It is nobody's child, so it also stands for no node. */

typedef struct {
    uint32_t start, size; /* Where the text has the node's string. */
    uint32_t token;       /* The newest token that gave this string, counting from 1, or 0. */
    uint32_t parent;
    uint32_t next; /* In the same bucket. */
    uint8_t byte;  /* The first byte after the parent's string. */
} Node;

typedef struct {
    const uint8_t *text;
    Node *nodes;
    size_t count, capacity;
    uint32_t *buckets; /* Nodes, by a hash of their parent and byte. */
    size_t bucket_count;
    uint32_t tokens;
} History;

static void history_start(History *history, Job *job, const uint8_t *text, size_t size) {
    *history = (History){.text = text, .count = 1, .capacity = 1, .bucket_count = size / 4 + 1};
    history->nodes = job_allocate(job, 1, sizeof(Node));
    history->buckets = job_allocate(job, history->bucket_count, sizeof(uint32_t));
}

/* The link that holds this child, or else the empty link where it would go. */
static uint32_t *child_link(const History *history, uint32_t parent, uint8_t byte) {
    uint32_t *link = &history->buckets[hash_edge(parent, byte, history->bucket_count)];
    while (*link && (history->nodes[*link].parent != parent || history->nodes[*link].byte != byte)) {
        link = &history->nodes[*link].next;
    }
    return link;
}

/* Puts a new node for the first `size` bytes of a child's string between the child and its parent. */
static void split_edge(History *history, uint32_t *link, uint32_t size) {
    uint32_t lower = *link, upper = (uint32_t)history->count++;
    Node *child = &history->nodes[lower];
    history->nodes[upper] = (Node){child->start, size, 0, child->parent, child->next, child->byte};
    *link = upper;
    uint8_t byte = history->text[child->start + size];
    link = child_link(history, upper, byte);
    *child = (Node){child->start, child->size, child->token, upper, ROOT, byte};
    *link = lower;
}

static void history_add(History *history, Job *job, uint32_t start, uint32_t size) {
    Node *nodes = history->nodes = job_grow(job, history->nodes, &history->capacity, history->count + 2, sizeof(Node));
    const uint8_t *string = history->text + start;
    uint32_t node = ROOT;
    for (uint32_t depth = 0; depth < size;) {
        uint32_t *link = child_link(history, node, string[depth]);
        if (!*link) {
            *link = (uint32_t)history->count++;
            nodes[*link] = (Node){start, size, 0, node, ROOT, string[depth]};
        }
        const Node *child = &nodes[*link];
        while (depth < smaller(size, child->size) && string[depth] == history->text[child->start + depth]) depth++;
        if (depth < child->size) split_edge(history, link, depth);
        node = *link;
    }
    nodes[node].token = ++history->tokens;
}

/* The child whose string the text also has at `start`, within `left` bytes, or ROOT. */
static uint32_t history_descend(const History *history, uint32_t node, size_t start, size_t left) {
    const uint8_t *string = history->text + start;
    size_t depth = history->nodes[node].size;
    if (depth == left) return ROOT;
    node = *child_link(history, node, string[depth]);
    const Node *child = &history->nodes[node];
    if (node == ROOT || child->size > left) return ROOT;
    return memcmp(string + depth, history->text + child->start + depth, child->size - depth) == 0 ? node : ROOT;
}

/* ---- Encoding: sources (LZD-encode-sources) ---- */

enum { PAIR_BASES = 256, LONGEST_TOKEN_BYTES = 23 };

typedef struct {
    Part base, addition;
} Token;

typedef struct {
    const uint8_t *text; /* Enough zeros, then the data. */
    size_t size, position;
    Numbers numbers;
    Occurrences window;
    History history;
    Token best;
    unsigned best_bits; /* 0 until a tie makes it needed. */
} Encoder;

/* Steps to the pair that is one byte longer, for the text at `start`. If there is none, there is no longer one. */
static bool next_pair(const Encoder *encoder, size_t start, Part *pair) {
    size_t size = (size_t)pair->size + 1, end = encoder->position - pair->number;
    uint64_t length = size - MIN_PAIR_SIZE;
    if (size > encoder->size - start || length > greatest_number(&encoder->numbers, LENGTH)) return false;
    /* If the last pair goes on matching, no other can be nearer. */
    bool goes_on = end < encoder->position && encoder->text[end] == encoder->text[start + size - 1];
    end = goes_on ? end + 1 : occurrences_latest(&encoder->window, start, size);
    uint64_t offset = encoder->position - end;
    if (end == 0 || offset + length > greatest_number(&encoder->numbers, OFFSET)) return false;
    *pair = (Part){PAIR, size, (uint32_t)offset};
    return true;
}

/* Where next_pair() starts if it is to give pairs of `size` bytes and more. */
static Part pairs_from(uint64_t size) { return (Part){END, (size > MIN_PAIR_SIZE ? size : MIN_PAIR_SIZE) - 1, 0}; }

/* Steps from `node`, at first ROOT, to the next longer history entry for the text at `start`. */
static bool next_history_entry(const Encoder *encoder, size_t start, uint32_t *node, Part *entry) {
    const History *history = &encoder->history;
    while ((*node = history_descend(history, *node, start, encoder->size - start)) != ROOT) {
        const Node *found = &history->nodes[*node];
        uint32_t index = history->tokens - found->token;
        if (found->token == 0 || index > greatest_number(&encoder->numbers, HISTORY)) continue;
        *entry = (Part){HISTORY_ENTRY, found->size, index};
        return true;
    }
    return false;
}

static Part dictionary_entry(const Encoder *encoder, size_t start) {
    return (Part){DICTIONARY_ENTRY, 1, encoder->text[start]};
}

/* ---- Encoding: tokens. With no writer, the code_ functions only count bits. ---- */

static unsigned code_number(Numbers *numbers, BitWriter *writer, Category category, uint64_t number) {
    uint8_t *table = numbers->tables[category];
    unsigned bits = 0;
    for (uint32_t index = numbers->widths[category]; index-- > 0;) {
        unsigned rank = (unsigned)((uint8_t *)memchr(table, (uint8_t)(number >> 8 * index), 256) - table);
        move_to_front(table, rank);
        const Template *template = TEMPLATES;
        while (rank - template->first_rank >= 1u << template->rest_bits) template++;
        unsigned width = template->prefix_bits + template->rest_bits;
        if (writer) write_bits(writer, template->prefix << template->rest_bits | (rank - template->first_rank), width);
        bits += width;
    }
    return bits;
}

static unsigned code_part(Numbers *numbers, BitWriter *writer, Part part) {
    if (part.identifier == END) return 0;
    if (part.identifier == HISTORY_ENTRY) return code_number(numbers, writer, HISTORY, part.number);
    if (part.identifier == DICTIONARY_ENTRY) return code_number(numbers, writer, DICTION, part.number);
    unsigned bits = code_number(numbers, writer, OFFSET, part.number);
    return bits + code_number(numbers, writer, LENGTH, part.size - MIN_PAIR_SIZE);
}

static unsigned code_token(Numbers *numbers, BitWriter *writer, Token token) {
    if (writer) write_bits(writer, token.base.identifier, IDENTIFIER_BITS);
    if (writer) write_bits(writer, token.addition.identifier, IDENTIFIER_BITS);
    unsigned bits = 2 * IDENTIFIER_BITS + code_part(numbers, writer, token.base);
    return bits + code_part(numbers, writer, token.addition);
}

/* LZD-encode-fewest-bits: the tables change within the token, so the trial needs a copy. */
static unsigned count_bits(const Encoder *encoder, Token token) {
    Numbers trial = encoder->numbers;
    return code_token(&trial, NULL, token);
}

static uint64_t covered(Token token) { return token.base.size + token.addition.size; }

/* LZD-encode-tie */
static bool wins_tie(Token token, Token other) {
    if (token.base.size != other.base.size) return token.base.size > other.base.size;
    if (token.base.identifier != other.base.identifier) return token.base.identifier < other.base.identifier;
    return token.addition.identifier < other.addition.identifier;
}

static void consider(Encoder *encoder, Token token) {
    unsigned bits = 0;
    if (covered(token) < covered(encoder->best)) return;
    if (covered(token) == covered(encoder->best)) {
        if (encoder->best_bits == 0) encoder->best_bits = count_bits(encoder, encoder->best);
        bits = count_bits(encoder, token);
        if (bits > encoder->best_bits || (bits == encoder->best_bits && !wins_tie(token, encoder->best))) return;
    }
    encoder->best = token;
    encoder->best_bits = bits;
}

/* Only the longest addition of each kind can win. Pairs too short to reach as far as the best token are not looked for,
 * so each step of that search lengthens the token, and the work stays in proportion to the data. */
static void consider_base(Encoder *encoder, Part base) {
    size_t start = encoder->position + (size_t)base.size;
    Part addition = {END, 0, 0};
    if (start == encoder->size) {
        consider(encoder, (Token){base, addition});
        return;
    }
    for (uint32_t node = ROOT; next_history_entry(encoder, start, &node, &addition);) continue;
    if (addition.identifier != END) consider(encoder, (Token){base, addition});
    consider(encoder, (Token){base, dictionary_entry(encoder, start)});
    for (addition = pairs_from(covered(encoder->best) - base.size); next_pair(encoder, start, &addition);) continue;
    if (addition.identifier != END) consider(encoder, (Token){base, addition});
}

/* LZD-encode-longest */
static Token choose_token(Encoder *encoder) {
    size_t start = encoder->position, count = 0;
    Part base, longest_pairs[PAIR_BASES];
    encoder->best = (Token){0};
    for (base = pairs_from(0); next_pair(encoder, start, &base); count++) longest_pairs[count % PAIR_BASES] = base;
    for (size_t back = 1; back <= smaller(count, PAIR_BASES); back++) {
        consider_base(encoder, longest_pairs[(count - back) % PAIR_BASES]);
    }
    for (uint32_t node = ROOT; next_history_entry(encoder, start, &node, &base);) consider_base(encoder, base);
    consider_base(encoder, dictionary_entry(encoder, start));
    return encoder->best;
}

/* No pair can use more of the zeros before the message than the data has in a row. */
static size_t longest_zero_run(const uint8_t *data, size_t size) {
    size_t longest = 0;
    for (size_t index = 0, run = 0; index < size; index++) {
        run = data[index] == 0 ? run + 1 : 0;
        longest = larger(longest, run);
    }
    return longest;
}

static void encoder_start(Encoder *encoder, Job *job, const lzspec_options *options) {
    size_t zeros = longest_zero_run(job->input.data, job->input.size);
    uint8_t *text = job_allocate(job, zeros + job->input.size, 1);
    memcpy(text + zeros, job->input.data, job->input.size);
    *encoder = (Encoder){.text = text, .size = zeros + job->input.size, .position = zeros};
    numbers_start(&encoder->numbers, options);
    occurrences_start(&encoder->window, job, text, encoder->size);
    history_start(&encoder->history, job, text, job->input.size);
}

void lzd_encode(Job *job, const lzspec_options *options) {
    input_view_all(job);
    Encoder encoder;
    encoder_start(&encoder, job, options);
    BitWriter writer = writer_start(job);
    bool ended = false;
    while (encoder.position < encoder.size) {
        occurrences_reveal(&encoder.window, encoder.position);
        Token token = choose_token(&encoder);
        writer_reserve(&writer, LONGEST_TOKEN_BYTES + 1); /* One more for the end. */
        code_token(&encoder.numbers, &writer, token);
        history_add(&encoder.history, job, (uint32_t)encoder.position, (uint32_t)covered(token));
        encoder.position += (size_t)covered(token);
        ended = token.addition.identifier == END;
    }
    if (!ended) write_bits(&writer, END, IDENTIFIER_BITS); /* LZD-encode-end */
    write_padding(&writer);
}
