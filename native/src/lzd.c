/* LZD (spec/lzd.md). */
#include "bits.h"
#include "dictionary.h"
#include "formats.h"
#include "kept.h"
#include "prefixes.h"
#include "tables.h"
#include "text.h"
#include "window.h"

#include <stdio.h>

typedef enum { END, PAIR, HISTORY_ENTRY, DICTIONARY_ENTRY } Identifier;
typedef enum { DICTION, OFFSET, LENGTH, HISTORY, CATEGORIES } Category;

enum { IDENTIFIER_BITS = 2, SHORTEST_PAIR = 3, TOKENS_PER_REPORT = 1 << 12, BYTES_PER_REPORT = 1 << 16 };

static const char *const CATEGORY_NAMES[CATEGORIES] = {"diction", "offset", "length", "history"};
static const char TRUNCATED[] = "LZD-truncated";

/* LZD-rank, by the first 3 bits of a code: its width, and what its value is above the rank. */
static const uint8_t RANK_WIDTHS[8] = {3, 3, 3, 3, 6, 6, 9, 11};
static const uint16_t RANK_EXCESS[8] = {0, 0, 0, 0, (2 << 4) - 4, (2 << 4) - 4, (6 << 6) - 20, (7 << 8) - 84};

static inline unsigned template_of(unsigned rank) { return 4u * (rank >= 4) + 2u * (rank >= 20) + (rank >= 84); }

/* ---- The header (LZD-header) ---- */

enum { MAGIC = 0x4c5a4400, REVISION = 0, HEADER_BYTES = 265, DESCRIPTION_SIZE = 5 * DICTIONARY_NAME_SIZE + 20 };

static const char *describe(char description[DESCRIPTION_SIZE], lzspec_bytes name) {
    static const char START[] = "the dictionary ";
    if (name.size == 0) return "the preset dictionary";
    memcpy(description, START, sizeof START);
    text_quote(description + sizeof START - 1, name, DICTIONARY_NAME_SIZE);
    return description;
}

static void read_name(BitReader *reader, lzspec_bytes expected) {
    if (bits_left(reader) < 8 * DICTIONARY_NAME_SIZE) job_reject_cut(reader->job, TRUNCATED, reader->position, "name");
    lzspec_bytes name = {reader->data + reader->position / 8, DICTIONARY_NAME_SIZE};
    while (name.size > 0 && name.data[name.size - 1] == 0) name.size--;
    if (name.size != expected.size || (name.size > 0 && memcmp(name.data, expected.data, name.size) != 0)) {
        char needed[DESCRIPTION_SIZE], given[DESCRIPTION_SIZE];
        job_reject(reader->job, "LZD-header-name", reader->position, "the stream needs %s, but the decoder has %s",
                   describe(needed, name), describe(given, expected));
    }
    reader->position += 8 * DICTIONARY_NAME_SIZE;
}

static void read_header(BitReader *reader, lzspec_bytes name, unsigned widths[CATEGORIES]) {
    Job *job = reader->job;
    if (read_bits(reader, 32, TRUNCATED, "magic") != MAGIC) {
        job_reject(job, "LZD-header-magic", 0, "the stream does not start with LZD and a zero byte");
    }
    unsigned revision = (unsigned)read_bits(reader, 8, TRUNCATED, "revision");
    if (revision != REVISION)
        job_reject(job, "LZD-header-revision", reader->position - 8, "the revision is %u", revision);
    read_name(reader, name);
    for (int category = 0; category < CATEGORIES; category++) {
        unsigned width = widths[category] = (unsigned)read_bits(reader, 8, TRUNCATED, "width");
        if (width >= 1 && width <= 4) continue;
        job_reject(job, "LZD-header-width", reader->position - 8, "the width of %s is %u", CATEGORY_NAMES[category],
                   width);
    }
}

static void write_header(BitWriter *writer, lzspec_bytes name, const unsigned widths[CATEGORIES]) {
    writer_reserve(writer, HEADER_BYTES);
    write_bits(writer, MAGIC, 32);
    write_bits(writer, REVISION, 8);
    for (size_t index = 0; index < DICTIONARY_NAME_SIZE; index++)
        write_bits(writer, index < name.size ? name.data[index] : 0, 8);
    for (int category = 0; category < CATEGORIES; category++) write_bits(writer, widths[category], 8);
}

/* ---- Decoding ---- */

typedef struct {
    Table tables[CATEGORIES];
    unsigned widths[CATEGORIES];
    lzspec_dictionary dictionary;
} Decoder;

/* The output, in variables of the loop's own. */
typedef struct {
    uint8_t *data;
    size_t size, limit;
    uint32_t *bounds; /* Token i gave the output from bounds[i] to bounds[i + 1]. */
    size_t tokens;
} Given;

/* A part as it is coded. */
typedef struct {
    uint32_t number, length;
    uint64_t bit; /* Where its last number starts. */
} Numbers;

/* Finds the first fault in the number at the reader. */
static _Noreturn void reject_number(BitReader reader, Category category) {
    for (uint64_t bit = reader.position;;) {
        unsigned template = (unsigned)(peek_bits(&reader) >> 61), width = RANK_WIDTHS[template];
        if (bits_left(&reader) < width) job_reject_cut(reader.job, TRUNCATED, bit, CATEGORY_NAMES[category]);
        unsigned rank = (unsigned)(peek_bits(&reader) >> (64 - width)) - RANK_EXCESS[template];
        if (rank > 255) {
            job_reject(reader.job, "LZD-rank-range", bit, "a rank in this %s field is %u", CATEGORY_NAMES[category],
                       rank);
        }
        reader.position += width;
    }
}

/* LZD-number, LZD-move-to-front */
ALWAYS_INLINE uint32_t read_number(Decoder *decoder, BitReader *reader, Category category, bool avx2) {
    uint64_t bits = peek_bits(reader), position = reader->position;
    uint32_t number = 0;
    unsigned left = decoder->widths[category];
    do {
        unsigned template = (unsigned)(bits >> 61), width = RANK_WIDTHS[template];
        unsigned rank = (unsigned)(bits >> (64 - width)) - RANK_EXCESS[template];
        if (UNLIKELY(rank > 255)) reject_number(*reader, category);
        number = number << 8 | table_move(&decoder->tables[category], rank, avx2);
        bits <<= width;
        position += width;
    } while (--left > 0);
    if (UNLIKELY(position > reader->end)) reject_number(*reader, category);
    reader->position = position;
    return number;
}

ALWAYS_INLINE Numbers read_part(Decoder *decoder, BitReader *reader, Identifier identifier, bool avx2) {
    Numbers part = {.bit = reader->position};
    if (identifier == PAIR) {
        part.number = read_number(decoder, reader, OFFSET, avx2);
        part.bit = reader->position;
        part.length = read_number(decoder, reader, LENGTH, avx2);
    } else if (identifier == HISTORY_ENTRY) {
        part.number = read_number(decoder, reader, HISTORY, avx2);
    } else if (identifier == DICTIONARY_ENTRY) {
        part.number = read_number(decoder, reader, DICTION, avx2);
    }
    return part;
}

/* Adds `size` bytes to the output, for the caller to fill. */
ALWAYS_INLINE uint8_t *extend(Job *job, Given *given, uint64_t size, uint64_t bit) {
    if (UNLIKELY(size > given->limit - given->size)) {
        job->output.size = given->size;
        given->limit = output_widen(job, size, bit);
        given->data = job->output.data;
    }
    given->size += (size_t)size;
    return given->data + given->size - size;
}

/* The window ends where the last whole token did, also for an addition (LZD-token-update). */
ALWAYS_INLINE void give_part(Job *job, const Decoder *decoder, Given *given, Identifier identifier, Numbers part) {
    if (identifier == PAIR) { /* LZD-pair */
        uint64_t size = (uint64_t)part.length + SHORTEST_PAIR;
        int64_t end = (int64_t)given->bounds[given->tokens] - part.number;
        uint8_t *next = extend(job, given, size, part.bit);
        if (LIKELY(end >= (int64_t)size)) {
            copy_with_slack(next, given->data + end - size, (size_t)size);
        } else { /* LZD-window-zeros */
            size_t copied = end > 0 ? (size_t)end : 0;
            memset(next, 0, (size_t)size - copied);
            memcpy(next + size - copied, given->data, copied);
        }
    } else if (identifier == HISTORY_ENTRY) { /* LZD-history */
        if (UNLIKELY(part.number >= given->tokens)) {
            job_reject(job, "LZD-history-index", part.bit, "asks for history entry %lu, but there are only %zu",
                       (unsigned long)part.number, given->tokens);
        }
        const uint32_t *bounds = given->bounds + (given->tokens - 1 - part.number);
        uint8_t *next = extend(job, given, bounds[1] - bounds[0], part.bit);
        copy_with_slack(next, given->data + bounds[0], bounds[1] - bounds[0]);
    } else if (identifier == DICTIONARY_ENTRY) { /* LZD-entry */
        const lzspec_dictionary *dictionary = &decoder->dictionary;
        if (UNLIKELY(part.number >= dictionary->count)) {
            job_reject(job, "LZD-entry-index", part.bit, "asks for dictionary entry %lu, but there are only %zu",
                       (unsigned long)part.number, dictionary->count);
        }
        const uint32_t *bounds = dictionary->bounds + part.number;
        uint8_t *next = extend(job, given, bounds[1] - bounds[0], part.bit);
        if (bounds[1] - bounds[0] == 1) *next = dictionary->bytes[bounds[0]];
        else memcpy(next, dictionary->bytes + bounds[0], bounds[1] - bounds[0]);
    }
}

/* LZD-token */
ALWAYS_INLINE void decode_tokens(Decoder *decoder, BitReader reader, bool avx2) {
    Job *job = reader.job;
    Given given = {.data = job->output.data, .limit = output_limit(job)};
    for (size_t capacity = 0;; given.tokens++) {
        if (given.tokens % TOKENS_PER_REPORT == 0) {
            job_progress(job, (size_t)(reader.position / 8));
            given.bounds =
                job_grow(job, given.bounds, &capacity, given.tokens + TOKENS_PER_REPORT, sizeof *given.bounds);
        }
        given.bounds[given.tokens] = (uint32_t)given.size;
        Identifier base = (Identifier)read_bits(&reader, IDENTIFIER_BITS, TRUNCATED, "base");
        if (base == END) break; /* LZD-end */
        Identifier addition = (Identifier)read_bits(&reader, IDENTIFIER_BITS, TRUNCATED, "addition");
        Numbers first = read_part(decoder, &reader, base, avx2), second = read_part(decoder, &reader, addition, avx2);
        give_part(job, decoder, &given, base, first);
        give_part(job, decoder, &given, addition, second);
        if (addition == END) break; /* LZD-end-after-base */
    }
    job->output.size = given.size;
}

static void decode_tokens_portably(Decoder *decoder, BitReader reader) { decode_tokens(decoder, reader, false); }
AVX2 static void decode_tokens_avx2(Decoder *decoder, BitReader reader) { decode_tokens(decoder, reader, true); }

void lzd_decode(Job *job, const lzspec_options *options) {
    Decoder decoder = {.widths = {options->diction, options->offset, options->length, options->history}};
    decoder.dictionary = dictionary_load(job, options);
    if (!options->header) dictionary_check_width(job, &decoder.dictionary, options->diction);
    input_view_all(job);
    output_keep_all(job, 3 * (uint64_t)job->input.size);
    BitReader reader = reader_at(job, 0);
    if (options->header) read_header(&reader, decoder.dictionary.name, decoder.widths);
    for (int category = 0; category < CATEGORIES; category++) table_start(&decoder.tables[category], job->avx2);
    (job->avx2 ? decode_tokens_avx2 : decode_tokens_portably)(&decoder, reader);
}

/* ---- Encoding: sources (LZD-encode-sources) ---- */

enum { PAIR_BASES = 256, LONGEST_TOKEN_BYTES = 23, FEWEST_TOKENS_KEPT = 1 << 10 };

/* A base or an addition. */
typedef struct {
    Identifier identifier;
    uint32_t size;
    uint32_t number; /* Its offset, history or diction. */
} Part;

typedef struct {
    Part base, addition;
} Token;

typedef struct {
    Job *job;
    const uint8_t *text; /* Enough zeros, then the data. */
    size_t size, position;
    unsigned widths[CATEGORIES];
    Ranks ranks[CATEGORIES];

    Window window;
    size_t longest_pair;

    Prefixes history; /* Keys have the number of their latest token, from 1. */
    uint32_t *bounds; /* Of the tokens in that tree: where each starts, and the last ends. */
    size_t tokens, kept, bound_capacity;
    uint64_t history_size;

    Prefixes dictionary; /* Entries of 2 bytes and more, with one more than their least index. */
    uint32_t single_bytes[256];

    Token *candidates;
    size_t count, capacity;
} Encoder;

/* No pair can use more of the zeros before the message than the data has in a row. */
static size_t zeros_needed(const uint8_t *data, size_t size, size_t longest_pair) {
    size_t longest = 0;
    for (const uint8_t *next = data, *end = data + size;
         longest < longest_pair && (next = memchr(next, 0, (size_t)(end - next)));) {
        const uint8_t *start = next;
        while (next < end && *next == 0) next++;
        longest = larger(longest, (size_t)(next - start));
    }
    return smaller(longest, longest_pair);
}

static uint64_t numbers_in(unsigned width) { return (uint64_t)1 << 8 * width; }

static void start_window(Encoder *encoder) {
    Job *job = encoder->job;
    size_t size = job->input.size;
    uint64_t longest_pair =
        numbers_in((unsigned)smaller(encoder->widths[LENGTH], encoder->widths[OFFSET])) - 1 + SHORTEST_PAIR;
    encoder->longest_pair = longest_pair < size ? (size_t)longest_pair : size;
    size_t zeros = encoder->position = zeros_needed(job->input.data, size, encoder->longest_pair);
    encoder->text = job->input.data;
    encoder->size = zeros + size;
    if (zeros > 0) {
        uint8_t *text = job_allocate(job, encoder->size + SLACK, 1);
        memcpy(text + zeros, job->input.data, size);
        encoder->text = text;
    }
    window_start(&encoder->window, job, encoder->text, encoder->size, zeros,
                 numbers_in(encoder->widths[OFFSET]) - 1 + SHORTEST_PAIR);
}

static void start_dictionary(Encoder *encoder, const lzspec_dictionary *dictionary) {
    Job *job = encoder->job;
    size_t size = dictionary->bounds[dictionary->count];
    uint8_t *bytes = job_allocate(job, size + SLACK, 1);
    prefixes_start(&encoder->dictionary, job, memcpy(bytes, dictionary->bytes, size));
    for (size_t index = dictionary->count; index-- > 0;) {
        uint32_t start = dictionary->bounds[index], entry_size = dictionary->bounds[index + 1] - start;
        if (index % BYTES_PER_REPORT == BYTES_PER_REPORT - 1) job_progress(job, 0);
        if (entry_size == 1) encoder->single_bytes[bytes[start]] = (uint32_t)index;
        else if (entry_size <= job->input.size)
            prefixes_add(&encoder->dictionary, job, start, entry_size, (uint32_t)index + 1);
    }
}

/* LZD-token-update */
static void add_to_history(Encoder *encoder, uint32_t size) {
    Prefixes *history = &encoder->history;
    if (encoder->kept >= 2 * encoder->history_size && encoder->kept >= FEWEST_TOKENS_KEPT) {
        /* Half of the tree is out of reach, so make it again from the rest. */
        size_t kept = (size_t)encoder->history_size;
        uint32_t *bounds =
            memmove(encoder->bounds, encoder->bounds + encoder->kept - kept, (kept + 1) * sizeof *bounds);
        prefixes_clear(history);
        for (size_t index = 0; index < kept; index++) {
            uint32_t number = (uint32_t)(encoder->tokens - kept + index + 1);
            prefixes_add(history, encoder->job, bounds[index], bounds[index + 1] - bounds[index], number);
        }
        encoder->kept = kept;
    }
    encoder->bounds =
        job_grow(encoder->job, encoder->bounds, &encoder->bound_capacity, encoder->kept + 2, sizeof(uint32_t));
    encoder->bounds[encoder->kept++] = (uint32_t)encoder->position;
    encoder->bounds[encoder->kept] = (uint32_t)encoder->position + size;
    prefixes_add(history, encoder->job, (uint32_t)encoder->position, size, (uint32_t)++encoder->tokens);
    if (encoder->tokens > encoder->history_size) history->least_number++;
}

/* The longest pair of `least` to `most` bytes that the data has at `start`. If there is none, its size is 0. */
static Part find_pair(Encoder *encoder, size_t start, size_t least, size_t most) {
    Match match =
        window_search(&encoder->window, start, larger(least, SHORTEST_PAIR), smaller(most, encoder->longest_pair));
    return (Part){PAIR, (uint32_t)match.size, (uint32_t)(encoder->position - match.source - match.size)};
}

/* The longest key that the data has at `start`, though perhaps none if that has less than `least` bytes. */
static uint32_t find_key(const Encoder *encoder, Prefixes *tree, size_t start, size_t least) {
    return least > tree->longest ? 0 : prefixes_longest(tree, encoder->text + start, encoder->size - start);
}

static Part history_entry(const Encoder *encoder, uint32_t key) {
    const Prefix *node = &encoder->history.nodes[key];
    return (Part){HISTORY_ENTRY, node->size, (uint32_t)encoder->tokens - node->number};
}

/* With no key, the single byte at `start`. */
static Part dictionary_entry(const Encoder *encoder, uint32_t key, size_t start) {
    const Prefix *node = &encoder->dictionary.nodes[key];
    if (key == 0) return (Part){DICTIONARY_ENTRY, 1, encoder->single_bytes[encoder->text[start]]};
    return (Part){DICTIONARY_ENTRY, node->size, node->number - 1};
}

/* ---- Encoding: the longest tokens (LZD-encode-longest) ---- */

/* The bases of one size. A part of another size is none. A pair's offset is not known until it is needed. */
typedef struct {
    size_t size;
    bool pair;
    Part history, dictionary;
} Bases;

static void add_candidate(Encoder *encoder, Part base, Part addition) {
    if (encoder->count == encoder->capacity) {
        encoder->candidates =
            job_grow(encoder->job, encoder->candidates, &encoder->capacity, encoder->count + 16, sizeof(Token));
    }
    encoder->candidates[encoder->count++] = (Token){base, addition};
}

/* Candidates are listed in the order of LZD-encode-tie, but for their identifiers. */
static void consider(Encoder *encoder, const Bases *bases, Part addition, size_t *most) {
    size_t covered = bases->size + addition.size;
    if (covered < *most || (addition.size == 0 && addition.identifier != END)) return;
    if (covered > *most) encoder->count = 0;
    *most = covered;
    if (bases->pair) add_candidate(encoder, (Part){PAIR, (uint32_t)bases->size, 0}, addition);
    if (bases->history.size == bases->size) add_candidate(encoder, bases->history, addition);
    if (bases->dictionary.size == bases->size) add_candidate(encoder, bases->dictionary, addition);
}

/* Only the longest addition of each kind can count. `pair_bound` is the most that a pair can still bring a token to:
 * after a shorter base, one that reached further would have a longer pair for this base as its tail. */
static void consider_additions(Encoder *encoder, const Bases *bases, size_t *most, size_t *pair_bound) {
    size_t start = encoder->position + bases->size;
    if (start == encoder->size) {
        consider(encoder, bases, (Part){END, 0, 0}, most);
        return;
    }
    size_t least = larger(*most, bases->size + SHORTEST_PAIR);
    if (least <= *pair_bound) {
        Part pair = find_pair(encoder, start, least - bases->size, *pair_bound - bases->size);
        *pair_bound = pair.size > 0 ? bases->size + pair.size : least - 1;
        consider(encoder, bases, pair, most);
    }
    least = larger(*most, bases->size + 1) - bases->size;
    consider(encoder, bases, history_entry(encoder, find_key(encoder, &encoder->history, start, least)), most);
    consider(encoder, bases, dictionary_entry(encoder, find_key(encoder, &encoder->dictionary, start, least), start),
             most);
}

/* Lists the candidates that cover the most, the longest base first, and gives their pair bases offsets. */
static void find_candidates(Encoder *encoder) {
    size_t position = encoder->position, most = 0, pair_bound = encoder->size - position;
    Part pair = find_pair(encoder, position, SHORTEST_PAIR, pair_bound);
    size_t pair_size = pair.size, shortest_pair = larger(pair.size, PAIR_BASES - 1 + SHORTEST_PAIR) - (PAIR_BASES - 1);
    uint32_t token = find_key(encoder, &encoder->history, position, 1);
    uint32_t entry = find_key(encoder, &encoder->dictionary, position, 1);
    for (Bases bases = {0}; bases.size != 1;) {
        bases.history = history_entry(encoder, token);
        bases.dictionary = dictionary_entry(encoder, entry, position);
        bases.size = larger(pair_size, larger(bases.history.size, bases.dictionary.size));
        bases.pair = pair_size == bases.size;
        consider_additions(encoder, &bases, &most, &pair_bound);
        if (bases.pair) pair_size = pair_size > shortest_pair ? pair_size - 1 : 0;
        if (bases.history.size == bases.size) token = prefixes_shorter(&encoder->history, token);
        if (bases.dictionary.size == bases.size) entry = prefixes_shorter(&encoder->dictionary, entry);
    }
    Part shortened = {0}; /* From the shortest up, each search helps the next. */
    for (Token *candidate = encoder->candidates + encoder->count; candidate-- > encoder->candidates;) {
        Part *base = &candidate->base;
        if (base->identifier != PAIR) continue;
        if (base->size != shortened.size)
            shortened = base->size == pair.size ? pair : find_pair(encoder, position, base->size, base->size);
        *base = shortened;
        if (candidate == encoder->candidates) break;
    }
}

/* ---- Encoding: bits ---- */

/* The bytes of a token's numbers in one category. */
typedef struct {
    uint8_t bytes[8];
    size_t count;
} Spelling;

static inline Category first_category(Identifier identifier) {
    return identifier == PAIR ? OFFSET : identifier == HISTORY_ENTRY ? HISTORY : DICTION;
}

static void spell_number(const Encoder *encoder, Spelling *spellings, Category category, uint32_t number) {
    Spelling *spelling = &spellings[category];
    for (unsigned left = encoder->widths[category]; left-- > 0;)
        spelling->bytes[spelling->count++] = (uint8_t)(number >> 8 * left);
}

/* LZD-encode-fewest-bits, without the identifiers. */
static unsigned count_bits(const Encoder *encoder, const Token *token) {
    Spelling spellings[CATEGORIES] = {0};
    const Part *parts[] = {&token->base, &token->addition};
    for (int index = 0; index < 2 && parts[index]->identifier != END; index++) {
        const Part *part = parts[index];
        spell_number(encoder, spellings, first_category(part->identifier), part->number);
        if (part->identifier == PAIR) spell_number(encoder, spellings, LENGTH, part->size - SHORTEST_PAIR);
    }
    unsigned bits = 0;
    for (int category = 0; category < CATEGORIES; category++) {
        uint8_t ranks[8];
        ranks_foresee(&encoder->ranks[category], spellings[category].bytes, spellings[category].count, ranks);
        for (size_t index = 0; index < spellings[category].count; index++)
            bits += RANK_WIDTHS[template_of(ranks[index])];
    }
    return bits;
}

static Token choose_token(Encoder *encoder) {
    find_candidates(encoder);
    const Token *best = encoder->candidates;
    if (encoder->count == 1) return *best;
    uint64_t least = UINT64_MAX;
    for (const Token *token = encoder->candidates; token < encoder->candidates + encoder->count; token++) {
        /* LZD-encode-fewest-bits, then LZD-encode-tie */
        uint64_t standing = (uint64_t)count_bits(encoder, token) << 32 | (uint32_t)~token->base.size;
        standing = standing << 4 | token->base.identifier << 2 | token->addition.identifier;
        if (standing < least) least = standing, best = token;
    }
    return *best;
}

ALWAYS_INLINE void write_number(Encoder *encoder, BitWriter *writer, Category category, uint32_t number) {
    for (unsigned left = encoder->widths[category]; left-- > 0;) {
        unsigned rank = ranks_move(&encoder->ranks[category], (uint8_t)(number >> 8 * left)),
                 template = template_of(rank);
        write_bits(writer, rank + RANK_EXCESS[template], RANK_WIDTHS[template]);
    }
}

ALWAYS_INLINE void write_token(Encoder *encoder, BitWriter *writer, Token token) {
    write_bits(writer, token.base.identifier << IDENTIFIER_BITS | token.addition.identifier, 2 * IDENTIFIER_BITS);
    const Part parts[] = {token.base, token.addition};
    for (const Part *part = parts; part < parts + 2 && part->identifier != END; part++) {
        write_number(encoder, writer, first_category(part->identifier), part->number);
        if (part->identifier == PAIR) write_number(encoder, writer, LENGTH, part->size - SHORTEST_PAIR);
    }
}

static void write_token_portably(Encoder *encoder, BitWriter *writer, Token token) {
    write_token(encoder, writer, token);
}
AVX2 static void write_token_avx2(Encoder *encoder, BitWriter *writer, Token token) {
    write_token(encoder, writer, token);
}

void lzd_encode(Job *job, const lzspec_options *options) {
    Encoder encoder = {.job = job, .widths = {options->diction, options->offset, options->length, options->history}};
    lzspec_dictionary dictionary = dictionary_load(job, options);
    dictionary_check_width(job, &dictionary, options->diction);
    input_view_all(job);
    start_window(&encoder);
    start_dictionary(&encoder, &dictionary);
    prefixes_start(&encoder.history, job, encoder.text);
    encoder.history_size = numbers_in(options->history);
    for (int category = 0; category < CATEGORIES; category++) ranks_start(&encoder.ranks[category]);

    BitWriter writer = writer_start(job);
    if (options->header) write_header(&writer, dictionary.name, encoder.widths);
    bool ended = false;
    for (size_t next_report = 0; encoder.position < encoder.size;) {
        if (encoder.position >= next_report) {
            job_progress(job, encoder.position - encoder.window.origin);
            next_report = encoder.position + BYTES_PER_REPORT;
        }
        window_advance(&encoder.window, encoder.position);
        Token token = choose_token(&encoder);
        writer_reserve(&writer, LONGEST_TOKEN_BYTES);
        (job->avx2 ? write_token_avx2 : write_token_portably)(&encoder, &writer, token);
        add_to_history(&encoder, token.base.size + token.addition.size);
        encoder.position += token.base.size + token.addition.size;
        ended = token.addition.identifier == END;
    }
    if (!ended) write_bits(&writer, END, IDENTIFIER_BITS); /* LZD-encode-end */
    write_padding(&writer);
}
