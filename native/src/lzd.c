/* LZD (spec/lzd.md). */
#include "bits.h"
#include "dictionary.h"
#include "formats.h"
#include "kept.h"
#include "keys.h"
#include "tables.h"
#include "text.h"
#include "window.h"

#include <stdio.h>

typedef enum { END, PAIR, HISTORY_ENTRY, DICTIONARY_ENTRY } Identifier;
typedef enum { DICTION, OFFSET, LENGTH, HISTORY, CATEGORIES } Category;

enum { IDENTIFIER_BITS = 2, SHORTEST_PAIR = 3, BATCH = 64, TOKENS_PER_REPORT = 1 << 12, BYTES_PER_REPORT = 1 << 16 };

static const char *const CATEGORY_NAMES[CATEGORIES] = {"diction", "offset", "length", "history"};
static const char TRUNCATED[] = "LZD-truncated";

/* LZD-rank, by the first 3 bits of a code: its width, and what its value is above the rank. */
static const uint8_t RANK_WIDTHS[8] = {3, 3, 3, 3, 6, 6, 9, 11};
static const uint16_t RANK_EXCESS[8] = {0, 0, 0, 0, (2 << 4) - 4, (2 << 4) - 4, (6 << 6) - 20, (7 << 8) - 84};

static inline Category first_category(Identifier identifier) {
    return identifier == PAIR ? OFFSET : identifier == HISTORY_ENTRY ? HISTORY : DICTION;
}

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

/* ---- Decoding. Tokens are read a batch ahead of their output, so that old history reaches the cache in time. ---- */

typedef struct {
    Table tables[CATEGORIES];
    unsigned widths[CATEGORIES];
    lzspec_dictionary dictionary;
    Category category; /* Of a number that could not be read. */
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
    Identifier identifier;
    uint32_t number, length;
    uint64_t bit; /* Where its last number starts. */
} Numbers;

/* Why a batch ends. A fault has to wait, since the tokens before it may have one too. */
typedef enum { MORE, ENDED, CUT_IDENTIFIER, BAD_NUMBER } Ending;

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

/* LZD-number, LZD-move-to-front. At a fault it returns false, and leaves the reader at the number. */
ALWAYS_INLINE bool read_number(Decoder *decoder, BitReader *reader, Category category, uint32_t *result, bool avx2) {
    uint64_t bits = peek_bits(reader), position = reader->position;
    uint32_t number = 0;
    unsigned left = decoder->widths[category];
    do {
        unsigned template = (unsigned)(bits >> 61), width = RANK_WIDTHS[template];
        unsigned rank = (unsigned)(bits >> (64 - width)) - RANK_EXCESS[template];
        if (UNLIKELY(rank > 255)) break;
        number = number << 8 | table_move(&decoder->tables[category], rank, avx2);
        bits <<= width;
        position += width;
    } while (--left > 0);
    if (UNLIKELY(left > 0 || position > reader->end)) {
        decoder->category = category;
        return false;
    }
    reader->position = position;
    *result = number;
    return true;
}

ALWAYS_INLINE bool read_part(Decoder *decoder, BitReader *reader, Identifier identifier, Numbers *part, bool avx2) {
    part->identifier = identifier;
    part->bit = reader->position;
    if (identifier == END) return true;
    if (!read_number(decoder, reader, first_category(identifier), &part->number, avx2)) return false;
    if (identifier != PAIR) return true;
    part->bit = reader->position;
    return read_number(decoder, reader, LENGTH, &part->length, avx2);
}

/* LZD-token. Puts the parts of whole tokens at `*end`, and moves that past them. */
ALWAYS_INLINE Ending read_batch(Decoder *decoder, BitReader *reader, Numbers **end, bool avx2) {
    for (int count = 0; count < BATCH; count++, *end += 2) {
        uint64_t bits = peek_bits(reader);
        Identifier base = (Identifier)(bits >> 62), addition = (Identifier)(bits >> 60 & 3);
        if (UNLIKELY(base == END && bits_left(reader) >= IDENTIFIER_BITS)) return ENDED; /* LZD-end */
        if (UNLIKELY(bits_left(reader) < 2 * IDENTIFIER_BITS)) return CUT_IDENTIFIER;
        reader->position += 2 * IDENTIFIER_BITS;
        if (!read_part(decoder, reader, base, *end, avx2) || !read_part(decoder, reader, addition, *end + 1, avx2))
            return BAD_NUMBER;
        if (UNLIKELY(addition == END)) { /* LZD-end-after-base */
            *end += 2;
            return ENDED;
        }
    }
    return MORE;
}

ALWAYS_INLINE void foresee_history(const Given *given, const Numbers *parts, size_t count) {
    size_t tokens[2 * BATCH], found = 0;
    for (size_t index = 0; index < count; index++) {
        tokens[found] = given->tokens + index / 2 - 1 - parts[index].number;
        found += (parts[index].identifier == HISTORY_ENTRY) & (tokens[found] < given->tokens);
    }
    for (size_t index = 0; index < found; index++) PREFETCH(given->data + given->bounds[tokens[index]]);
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
ALWAYS_INLINE void give_part(Job *job, const Decoder *decoder, Given *given, Numbers part) {
    Identifier identifier = part.identifier;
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

ALWAYS_INLINE void decode_tokens(Decoder *decoder, BitReader reader, bool avx2) {
    Job *job = reader.job;
    Given given = {.data = job->output.data, .limit = output_limit(job)};
    Numbers parts[2 * BATCH] = {0};
    Ending ending = MORE;
    for (size_t capacity = 0; ending == MORE;) {
        if (given.tokens % TOKENS_PER_REPORT == 0) {
            job_progress(job, (size_t)(reader.position / 8));
            given.bounds =
                job_grow(job, given.bounds, &capacity, given.tokens + TOKENS_PER_REPORT + 1, sizeof *given.bounds);
            given.bounds[0] = 0;
        }
        Numbers *end = parts;
        ending = read_batch(decoder, &reader, &end, avx2);
        foresee_history(&given, parts, (size_t)(end - parts));
        for (const Numbers *token = parts; token < end; token += 2) {
            give_part(job, decoder, &given, token[0]);
            give_part(job, decoder, &given, token[1]);
            given.bounds[++given.tokens] = (uint32_t)given.size;
        }
    }
    job->output.size = given.size;
    if (ending == BAD_NUMBER) reject_number(reader, decoder->category);
    if (ending == CUT_IDENTIFIER) {
        read_bits(&reader, IDENTIFIER_BITS, TRUNCATED, "base");
        job_reject_cut(job, TRUNCATED, reader.position, "addition");
    }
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

enum { PAIR_BASES = 256, LONGEST_TOKEN_BYTES = 23 };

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
    Token *items;
    size_t count, capacity;
} Tokens;

/* The sizes that entries may have at some place. */
typedef struct {
    Sizes history, dictionary;
} Guesses;

typedef struct {
    uint32_t size;
    Guesses next;
} Base;

typedef struct {
    Job *job;
    const uint8_t *text; /* Enough zeros, then the data. */
    size_t size, position;
    unsigned widths[CATEGORIES];
    Ranks ranks[CATEGORIES];
    uint8_t rank_widths[256];
    uint16_t rank_codes[256];

    Window window;
    size_t longest_pair;

    Keys history, dictionary; /* A key's age is its index. */

    Base *bases; /* For the next token, the longest first. */
    size_t base_count, base_capacity;
    size_t most;   /* What it covers so far. */
    Tokens splits; /* The ways to cover that, with only a size for a base. */
    Tokens candidates;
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
    keys_start(&encoder->dictionary, job, memcpy(bytes, dictionary->bytes, size), UINT32_MAX);
    for (size_t index = dictionary->count; index-- > 0;) {
        const uint32_t *bounds = dictionary->bounds + index;
        if (index % BYTES_PER_REPORT == BYTES_PER_REPORT - 1) job_progress(job, 0);
        keys_add(&encoder->dictionary, bounds[0], bounds[1] - bounds[0]);
    }
}

/* The longest pair of `least` to `most` bytes that the data has at `start`. If there is none, its size is 0. */
static Part find_pair(Encoder *encoder, size_t start, size_t least, size_t most) {
    Match match =
        window_search(&encoder->window, start, larger(least, SHORTEST_PAIR), smaller(most, encoder->longest_pair));
    return (Part){PAIR, (uint32_t)match.size, (uint32_t)(encoder->position - match.source - match.size)};
}

static Part entry(Identifier identifier, Key key) { return (Part){identifier, key.size, key.age}; }

/* ---- Encoding: the longest tokens (LZD-encode-longest) ----
 *
 * What a token covers depends on its base's size alone. So sizes come first, and sources only for the sizes that win.
 */

static const Part NO_PART = {END, 0, 0};

static void add_token(Job *job, Tokens *list, Part base, Part addition) {
    if (list->count == list->capacity)
        list->items = job_grow(job, list->items, &list->capacity, list->count + 16, sizeof(Token));
    list->items[list->count++] = (Token){base, addition};
}

/* An addition of no bytes is none, unless it is the end. */
ALWAYS_INLINE void consider(Encoder *encoder, size_t base_size, Part addition) {
    size_t covered = base_size + addition.size;
    if (covered < encoder->most || (addition.size == 0 && addition.identifier != END)) return;
    if (covered > encoder->most) encoder->splits.count = 0;
    encoder->most = covered;
    add_token(encoder->job, &encoder->splits, (Part){END, (uint32_t)base_size, 0}, addition);
}

static void add_size(Encoder *encoder, size_t size) {
    if (encoder->base_count == encoder->base_capacity) {
        encoder->bases =
            job_grow(encoder->job, encoder->bases, &encoder->base_capacity, encoder->base_count + 16, sizeof(Base));
    }
    encoder->bases[encoder->base_count++].size = (uint32_t)size;
}

/* Adds the sizes from `most` down to `least` that entries have. */
ALWAYS_INLINE void add_entry_sizes(Encoder *encoder, Guesses guesses, size_t least, size_t most) {
    const uint8_t *string = encoder->text + encoder->position;
    Key token = keys_longest(&encoder->history, string, guesses.history, least, most), word = {0};
    if (encoder->dictionary.longest > 1)
        word = keys_longest(&encoder->dictionary, string, guesses.dictionary, least, most);
    for (size_t size; (size = larger(token.size, word.size)) > 0;) {
        add_size(encoder, size);
        if (token.size == size) token = keys_shorter(&encoder->history, string, guesses.history, least, token);
        if (word.size == size) word = keys_shorter(&encoder->dictionary, string, guesses.dictionary, least, word);
    }
}

ALWAYS_INLINE Guesses guess(const Encoder *encoder, size_t start, size_t least) {
    const uint8_t *string = encoder->text + start;
    return (Guesses){keys_guess(&encoder->history, string, least), keys_guess(&encoder->dictionary, string, least)};
}

/* The least size of an addition that can still count. */
static inline size_t least_after(const Encoder *encoder, size_t base_size) {
    return larger(encoder->most, base_size + 1) - base_size;
}

/* Only the longest addition of each kind can count. A pair that reached further after a shorter base would have a
 * longer pair as its tail, so each search bounds the next. */
ALWAYS_INLINE void consider_pair(Encoder *encoder, size_t base_size, size_t *bound) {
    size_t least = larger(encoder->most, base_size + SHORTEST_PAIR);
    if (least > *bound) return;
    Part pair = find_pair(encoder, encoder->position + base_size, least - base_size, *bound - base_size);
    *bound = pair.size > 0 ? base_size + pair.size : least - 1;
    consider(encoder, base_size, pair);
}

ALWAYS_INLINE void consider_entries(Encoder *encoder, Base base) {
    if ((base.next.history | base.next.dictionary) == 0) return;
    size_t start = encoder->position + base.size, least = least_after(encoder, base.size), left = encoder->size - start;
    const uint8_t *string = encoder->text + start;
    consider(encoder, base.size,
             entry(HISTORY_ENTRY, keys_longest(&encoder->history, string, base.next.history, least, left)));
    consider(encoder, base.size,
             entry(DICTIONARY_ENTRY, keys_longest(&encoder->dictionary, string, base.next.dictionary, least, left)));
}

static void find_splits(Encoder *encoder) {
    Base *bases = encoder->bases, *end = bases + encoder->base_count;
    size_t pair_bound = encoder->size - encoder->position;
    encoder->most = encoder->splits.count = 0;
    if (bases->size == pair_bound) consider(encoder, bases->size, NO_PART);
    consider_pair(encoder, bases->size, &pair_bound);
    for (Base *base = bases; base < end; base++) {
        base->next = guess(encoder, encoder->position + base->size, least_after(encoder, base->size));
    }
    for (Base *base = bases; base < end; base++) {
        if (base > bases) consider_pair(encoder, base->size, &pair_bound);
        consider_entries(encoder, *base);
    }
}

static void find_candidates(Encoder *encoder) {
    size_t position = encoder->position, left = encoder->size - position;
    Guesses guesses = guess(encoder, position, 1);
    Part longest = find_pair(encoder, position, SHORTEST_PAIR, left);
    size_t shortest = larger(longest.size, PAIR_BASES - 1 + SHORTEST_PAIR) - (PAIR_BASES - 1);
    encoder->base_count = encoder->candidates.count = 0;
    add_entry_sizes(encoder, guesses, larger(longest.size, 1) + 1, left);
    for (size_t size = longest.size; size >= shortest; size--) add_size(encoder, size);
    if (longest.size > 0) add_entry_sizes(encoder, guesses, 2, shortest - 1);
    add_size(encoder, 1); /* The dictionary has every single byte. */
    find_splits(encoder);

    Part pair = NO_PART, token = NO_PART, word = NO_PART;
    const uint8_t *string = encoder->text + position;
    for (size_t index = encoder->splits.count, size = 0;
         index-- > 0;) { /* From the shortest up, each pair helps the next. */
        Token split = encoder->splits.items[index];
        if (split.base.size != size) {
            size = split.base.size;
            pair = size == longest.size                      ? longest
                   : size >= shortest && size < longest.size ? find_pair(encoder, position, size, size)
                                                             : NO_PART;
            token = entry(HISTORY_ENTRY, keys_longest(&encoder->history, string, guesses.history, size, size));
            word = entry(DICTIONARY_ENTRY, keys_longest(&encoder->dictionary, string, guesses.dictionary, size, size));
        }
        if (pair.size > 0) add_token(encoder->job, &encoder->candidates, pair, split.addition);
        if (token.size > 0) add_token(encoder->job, &encoder->candidates, token, split.addition);
        if (word.size > 0) add_token(encoder->job, &encoder->candidates, word, split.addition);
    }
}

/* ---- Encoding: bits ---- */

static void start_numbers(Encoder *encoder) {
    for (int category = 0; category < CATEGORIES; category++) ranks_start(&encoder->ranks[category]);
    for (unsigned rank = 0; rank < 256; rank++) {
        unsigned template = 4u * (rank >= 4) + 2u * (rank >= 20) + (rank >= 84);
        encoder->rank_widths[rank] = RANK_WIDTHS[template];
        encoder->rank_codes[rank] = (uint16_t)(rank + RANK_EXCESS[template]);
    }
}

ALWAYS_INLINE unsigned price(const Encoder *encoder, Category category, uint64_t bytes, unsigned count) {
    const Ranks *ranks = &encoder->ranks[category];
    switch (count) { /* The loops unroll for the default widths. */
    case 1: return ranks_price(ranks, bytes, 1, encoder->rank_widths);
    case 2: return ranks_price(ranks, bytes, 2, encoder->rank_widths);
    case 4: return ranks_price(ranks, bytes, 4, encoder->rank_widths);
    default: return ranks_price(ranks, bytes, count, encoder->rank_widths);
    }
}

/* The bits of one part, or of two that are of one kind and so share their tables. */
static unsigned count_bits(const Encoder *encoder, const Part *first, const Part *second) {
    if (first->identifier == END) return 0;
    Category category = first_category(first->identifier);
    unsigned width = encoder->widths[category], parts = second ? 2 : 1;
    uint64_t bytes = second ? (uint64_t)first->number << 8 * width | second->number : first->number;
    unsigned bits = price(encoder, category, bytes, parts * width);
    if (first->identifier != PAIR) return bits;
    width = encoder->widths[LENGTH];
    bytes = first->size - SHORTEST_PAIR;
    return bits +
           price(encoder, LENGTH, second ? bytes << 8 * width | (second->size - SHORTEST_PAIR) : bytes, parts * width);
}

static Token choose_token(Encoder *encoder) {
    find_candidates(encoder);
    const Token *best = encoder->candidates.items, *end = best + encoder->candidates.count;
    if (encoder->candidates.count == 1) return *best;
    uint64_t least = UINT64_MAX;
    for (const Token *token = best; token < end; token++) {
        /* LZD-encode-fewest-bits, then LZD-encode-tie */
        const Part *base = &token->base, *addition = &token->addition;
        uint64_t bits = base->identifier == addition->identifier
                            ? count_bits(encoder, base, addition)
                            : count_bits(encoder, base, NULL) + count_bits(encoder, addition, NULL);
        uint64_t standing = bits << 32 | (uint32_t)~base->size;
        standing = standing << 4 | base->identifier << 2 | addition->identifier;
        if (standing < least) least = standing, best = token;
    }
    return *best;
}

ALWAYS_INLINE void write_number(Encoder *encoder, BitWriter *writer, Category category, uint32_t number) {
    for (unsigned left = encoder->widths[category]; left-- > 0;) {
        unsigned rank = ranks_move(&encoder->ranks[category], (uint8_t)(number >> 8 * left));
        write_bits(writer, encoder->rank_codes[rank], encoder->rank_widths[rank]);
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
    keys_start(&encoder.history, job, encoder.text, numbers_in(options->history));
    start_numbers(&encoder);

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
        keys_add(&encoder.history, (uint32_t)encoder.position,
                 token.base.size + token.addition.size); /* LZD-token-update */
        encoder.position += token.base.size + token.addition.size;
        ended = token.addition.identifier == END;
    }
    if (!ended) write_bits(&writer, END, IDENTIFIER_BITS); /* LZD-encode-end */
    write_padding(&writer);
}
