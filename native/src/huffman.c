/* Huffman (spec/huffman.md). */
#include <string.h>

#include "bits.h"
#include "formats.h"

enum {
    MAX_LEAVES = 256,
    MAX_DEPTH = MAX_LEAVES - 1,
    MAX_TREE_BYTES = 10 * MAX_LEAVES / 8,
    HEADER_BYTES = 12,
    TREE_BYTES_AT = 0, /* The bit positions of the header's fields. */
    LEAVES_AT = 32,
    SIZE_AT = 64
};

/* A node below MAX_LEAVES is the leaf of that byte. Joins are numbered from there up. */
typedef struct {
    uint16_t children[2 * MAX_LEAVES][2];
    unsigned leaves, joins, root;
} Tree;

static bool is_leaf(unsigned node) { return node < MAX_LEAVES; }

static unsigned make_join(Tree *tree, unsigned left, unsigned right) {
    unsigned node = MAX_LEAVES + tree->joins++;
    tree->children[node][0] = (uint16_t)left;
    tree->children[node][1] = (uint16_t)right;
    return node;
}

/* HUFFMAN-tree-bytes */
static unsigned tree_bytes(unsigned leaves) { return (10 * leaves + 6) / 8; }

/* ---- Encoding ---- */

/* Both passes over the data take two bytes at a step. */
enum { PAIRS = MAX_LEAVES * MAX_LEAVES, PAIR_LENGTH_BITS = 8, LONGEST_PAIR = 32 - PAIR_LENGTH_BITS };

static inline unsigned pair_of(unsigned first, unsigned second) { return second << 8 | first; }

/* The nodes that have no parent yet, in the order in which they were made. */
typedef struct {
    unsigned nodes[MAX_LEAVES];
    unsigned count;
    bool has_leaf[MAX_LEAVES];
    uint32_t weights[2 * MAX_LEAVES];
} Forest;

/* Weights that add up to less than 2^32 give codes of at most 45 bits, so each fits one field. */
typedef struct {
    uint64_t bits[MAX_LEAVES];
    uint8_t lengths[MAX_LEAVES];
    uint32_t pairs[PAIRS]; /* Two codes together, then their length in the low PAIR_LENGTH_BITS. */
} Codes;

/* HUFFMAN-encode-tree */
static void meet_byte(Forest *forest, unsigned byte) {
    if (!forest->has_leaf[byte]) forest->nodes[forest->count++] = byte;
    forest->has_leaf[byte] = true;
}

/* Only a new pair can hold a new byte. Tallies start at -1, so the addition itself tells that a pair is new. */
static inline void tally_pair(Forest *forest, uint32_t *tallies, unsigned pair) {
    if (++tallies[pair] != 0) return;
    meet_byte(forest, pair & 255);
    meet_byte(forest, pair >> 8);
}

static void tally_view(Forest *forest, uint32_t *tallies, const uint8_t *data, size_t size) {
    for (; size >= 8; data += 8, size -= 8) {
        for (int index = 0; index < 8; index += 2) tally_pair(forest, tallies, pair_of(data[index], data[index + 1]));
    }
    for (; size > 0; data++, size--) {
        meet_byte(forest, *data);
        forest->weights[*data]++;
    }
}

/* The first pass: makes the leaves and weighs them. */
static void read_leaves(Job *job, Forest *forest) {
    uint32_t *tallies = job_resize(job, NULL, PAIRS, sizeof *tallies);
    memset(tallies, 0xff, PAIRS * sizeof *tallies);
    while (!job->input.last) {
        input_slide(job, job->input.size);
        tally_view(forest, tallies, job->input.data, job->input.size);
    }
    for (unsigned second = 0; second < forest->count; second++) {
        for (unsigned first = 0; first < forest->count; first++) {
            uint32_t count = tallies[pair_of(forest->nodes[first], forest->nodes[second])] + 1;
            forest->weights[forest->nodes[first]] += count;
            forest->weights[forest->nodes[second]] += count;
        }
    }
    job_free(job, tallies);
}

/* Of equal weights the last is the one made most recently (HUFFMAN-encode-tie). */
static unsigned take_lightest(Forest *forest) {
    unsigned *nodes = forest->nodes, best = 0;
    for (unsigned index = 1; index < forest->count; index++) {
        if (forest->weights[nodes[index]] <= forest->weights[nodes[best]]) best = index;
    }
    unsigned node = nodes[best];
    memmove(nodes + best, nodes + best + 1, (--forest->count - best) * sizeof *nodes);
    return node;
}

static void build_tree(Tree *tree, Forest *forest) {
    tree->leaves = forest->count;
    while (forest->count > 1) {
        unsigned left = take_lightest(forest);
        unsigned right = take_lightest(forest);
        unsigned join = make_join(tree, left, right);
        forest->weights[join] = forest->weights[left] + forest->weights[right];
        forest->nodes[forest->count++] = join;
    }
    tree->root = forest->nodes[0];
}

/* Writes a subtree in post-order (HUFFMAN-tree), and notes the path to each leaf (HUFFMAN-code). */
static void write_subtree(BitWriter *writer, const Tree *tree, Codes *codes, unsigned node, uint64_t path,
                          unsigned depth) {
    if (is_leaf(node)) {
        write_bits(writer, 1u << 8 | node, 9);
        codes->bits[node] = path;
        codes->lengths[node] = (uint8_t)depth;
        return;
    }
    write_subtree(writer, tree, codes, tree->children[node][0], path << 1, depth + 1);
    write_subtree(writer, tree, codes, tree->children[node][1], path << 1 | 1, depth + 1);
    write_bits(writer, 0, 1);
}

static void write_header_and_tree(Job *job, const Tree *tree, Codes *codes, size_t size) {
    BitWriter writer = writer_start(job);
    writer_reserve(&writer, HEADER_BYTES + MAX_TREE_BYTES);
    write_bits(&writer, tree_bytes(tree->leaves), 32);
    write_bits(&writer, tree->leaves, 32);
    write_bits(&writer, size, 32);
    if (tree->leaves > 0) write_subtree(&writer, tree, codes, tree->root, 0, 0);
    write_padding(&writer);
}

/* A pair too long for its entry gets a length that no batch can hold. */
static void pair_codes(Codes *codes) {
    for (unsigned second = 0; second < MAX_LEAVES; second++) {
        if (codes->lengths[second] == 0) continue;
        for (unsigned first = 0; first < MAX_LEAVES; first++) {
            uint64_t bits = codes->bits[first] << codes->lengths[second] | codes->bits[second];
            unsigned length = codes->lengths[first] + codes->lengths[second];
            if (length > LONGEST_PAIR) length = MAX_FIELD_BITS + 1;
            codes->pairs[pair_of(first, second)] = (uint32_t)(bits << PAIR_LENGTH_BITS | length);
        }
    }
}

static inline void write_each_code(BitWriter *writer, const Codes *codes, const uint8_t *data, size_t size) {
    for (size_t index = 0; index < size; index++) {
        write_bits(writer, codes->bits[data[index]], codes->lengths[data[index]]);
    }
}

/* The second pass. Most codes are short, so a batch of them nearly always fits one field. The lengths of four pairs
 * add up within the low byte, so there is no need to cut them out first. */
static inline void write_codes(BitWriter *writer, const Codes *codes, const uint8_t *data, size_t size, size_t batch) {
    for (; size >= batch; data += batch, size -= batch) {
        uint64_t bits = 0;
        uint32_t sum = 0;
        for (size_t index = 0; index < batch; index += 2) {
            uint32_t entry = codes->pairs[pair_of(data[index], data[index + 1])];
            bits = bits << entry % 64 | entry >> PAIR_LENGTH_BITS;
            sum += entry;
        }
        unsigned width = sum % (1 << PAIR_LENGTH_BITS);
        if (width <= MAX_FIELD_BITS) write_bits(writer, bits, width);
        else write_each_code(writer, codes, data, batch);
    }
    write_each_code(writer, codes, data, size);
}

/* Whether codes average under 5.5 bits, as for text. Then eight of them seldom overflow a field. */
static bool codes_are_short(const Codes *codes, const Forest *forest, size_t size) {
    uint64_t total = 0;
    for (int byte = 0; byte < MAX_LEAVES; byte++) total += (uint64_t)forest->weights[byte] * codes->lengths[byte];
    return 2 * total < 11 * (uint64_t)size;
}

void huffman_encode(Job *job, const lzspec_options *options) {
    (void)options;
    const Input *input = &job->input;
    Forest forest = {0};
    input_allow_rewind(job);
    read_leaves(job, &forest);
    size_t size = input->start + input->size;
    input_rewind(job);

    Tree tree = {0};
    Codes *codes = job_allocate(job, 1, sizeof *codes);
    build_tree(&tree, &forest);
    write_header_and_tree(job, &tree, codes, size);
    pair_codes(codes);
    bool short_codes = codes_are_short(codes, &forest, size);
    BitWriter writer = writer_start(job);
    while (!input->last) {
        input_slide(job, input->size);
        writer_reserve(&writer, input->size * (MAX_FIELD_BITS / 8));
        if (short_codes) write_codes(&writer, codes, input->data, input->size, 8); /* A constant unrolls the batch. */
        else write_codes(&writer, codes, input->data, input->size, 6);
    }
    write_padding(&writer);
    if (input->start + input->size != size) job_fail(job, LZSPEC_IO_FAILED, "the input changed");
}

/* ---- Decoding ---- */

enum { TABLE_BITS = 13, ENTRY_BYTES = 4, LOOKUPS = MAX_FIELD_BITS / TABLE_BITS };

/* What each value of the next TABLE_BITS bits starts with: up to ENTRY_BYTES whole codes, or none if the first is too
 * long. The next look-up waits only for the widths, which have their own array so that they stay in the cache. */
typedef struct {
    uint8_t widths[1 << TABLE_BITS];
    uint8_t counts[1 << TABLE_BITS];
    uint8_t bytes[1 << TABLE_BITS][ENTRY_BYTES];
} Table;

/* Returns `size` (HUFFMAN-header). */
static uint32_t read_header(BitReader *reader, Tree *tree) {
    const char *truncated = "HUFFMAN-header-truncated";
    Job *job = reader->job;
    unsigned long stated_bytes = (unsigned long)read_bits(reader, 32, truncated, "tree_bytes");
    unsigned long leaves = (unsigned long)read_bits(reader, 32, truncated, "leaves");
    unsigned long size = (unsigned long)read_bits(reader, 32, truncated, "size");
    if (leaves > MAX_LEAVES) job_reject(job, "HUFFMAN-leaf-count", LEAVES_AT, "there are %lu leaves", leaves);
    tree->leaves = (unsigned)leaves;
    if (stated_bytes != tree_bytes(tree->leaves)) {
        job_reject(job, "HUFFMAN-tree-bytes", TREE_BYTES_AT, "a tree of %lu %s takes %u bytes, not %lu", leaves,
                   leaves == 1 ? "leaf" : "leaves", tree_bytes(tree->leaves), stated_bytes);
    }
    if (leaves == 0 && size > 0) {
        job_reject(job, "HUFFMAN-no-tree", SIZE_AT, "the size is %lu, but there are no leaves", size);
    }
    return (uint32_t)size;
}

static _Noreturn void reject_repeated_leaf(Job *job, unsigned byte, uint64_t bit) {
    bool printable = byte >= ' ' && byte <= '~';
    job_reject(job, "HUFFMAN-repeated-leaf", bit, printable ? "'%c' has a leaf already" : "0x%02x has a leaf already",
               byte);
}

/* HUFFMAN-tree */
static void read_tree(BitReader *reader, Tree *tree) {
    const char *truncated = "HUFFMAN-tree-truncated", *shape = "HUFFMAN-tree-shape";
    Job *job = reader->job;
    bool seen[MAX_LEAVES] = {false};
    unsigned stack[MAX_LEAVES] = {0}, height = 0, leaves = 0;
    while (leaves + tree->joins < 2 * tree->leaves - 1) {
        uint64_t bit = reader->position;
        if (read_bits(reader, 1, truncated, "node")) {
            if (++leaves > tree->leaves) {
                job_reject(job, shape, bit, "the tree has more leaves than the header's %u", tree->leaves);
            }
            unsigned byte = (unsigned)read_bits(reader, 8, truncated, "leaf");
            if (seen[byte]) reject_repeated_leaf(job, byte, bit + 1);
            seen[byte] = true;
            stack[height++] = byte;
        } else {
            if (height < 2) job_reject(job, shape, bit, "a join needs two nodes, but the stack has %u", height);
            height--;
            stack[height - 1] = make_join(tree, stack[height - 1], stack[height]);
        }
    }
    tree->root = stack[0];
}

static void read_padding(BitReader *reader) {
    uint64_t bit = reader->position;
    if (bit % 8 > 0 && read_bits(reader, 8 - bit % 8, "", "padding") != 0 && reader->job->options->strict) {
        job_reject(reader->job, "HUFFMAN-padding", bit, "the padding has a 1 bit");
    }
}

static void fill_entry(Table *table, const Tree *tree, unsigned entry) {
    unsigned node = tree->root;
    for (unsigned width = 1; width <= TABLE_BITS && table->counts[entry] < ENTRY_BYTES; width++) {
        node = tree->children[node][entry >> (TABLE_BITS - width) & 1];
        if (!is_leaf(node)) continue;
        table->bytes[entry][table->counts[entry]++] = (uint8_t)node;
        table->widths[entry] = (uint8_t)width;
        node = tree->root;
    }
}

/* An empty table sends every code to read_code(), which is faster for a small stream than filling the table. */
static const Table *make_table(Job *job, const Tree *tree, size_t size) {
    Table *table = job_allocate(job, 1, sizeof *table);
    if (size < 1 << TABLE_BITS) return table;
    for (unsigned entry = 0; entry < 1 << TABLE_BITS; entry++) fill_entry(table, tree, entry);
    return table;
}

/* HUFFMAN-code, bit by bit: for long codes, and near the end. */
static inline uint8_t read_code(BitReader *reader, const Tree *tree) {
    uint64_t start = reader->position;
    unsigned node = tree->root;
    for (; !is_leaf(node); reader->position++) {
        if (bits_left(reader) == 0) job_reject_cut(reader->job, "HUFFMAN-codes-truncated", start, "code");
        node = tree->children[node][peek_bits(reader) >> 63];
    }
    return (uint8_t)node;
}

/* Several look-ups from one load. They stand still at a long code, and then the result is false. */
static inline bool look_up_codes(BitReader *reader, const Table *table, uint8_t **next) {
    uint64_t bits = peek_bits(reader);
    unsigned width = 0;
    for (int lookup = 0; lookup < LOOKUPS; lookup++) {
        size_t entry = (size_t)(bits >> (64 - TABLE_BITS));
        width = table->widths[entry];
        memcpy(*next, table->bytes[entry], ENTRY_BYTES);
        *next += table->counts[entry];
        bits <<= width;
        reader->position += width;
    }
    return width > 0;
}

/* Decodes up to `size` bytes, while the view is sure to hold their codes or is the last. Returns how many. */
static inline size_t decode_view(BitReader *reader, const Tree *tree, const Table *table, size_t size) {
    Job *job = reader->job;
    size_t room = smaller(size, (size_t)bits_left(reader) + 1);
    uint8_t *start = output_room(job, room), *next = start, *end = start + room;
    while (end - next > LOOKUPS * ENTRY_BYTES && bits_left(reader) >= LOOKUPS * TABLE_BITS + MAX_DEPTH) {
        if (!look_up_codes(reader, table, &next)) *next++ = read_code(reader, tree);
    }
    while (next < end && (job->input.last || bits_left(reader) >= MAX_DEPTH)) *next++ = read_code(reader, tree);
    output_commit(job, next);
    return (size_t)(next - start);
}

/* A code takes a bit or more, so a size that the stream cannot back is truncation, not excess. */
static void decode_codes(BitReader *reader, const Tree *tree, size_t size, uint64_t padding_at) {
    Job *job = reader->job;
    if (size > job->max_size) {
        input_view_all(job);
        *reader = reader_at(job, reader->position);
        output_check(job, size < bits_left(reader) ? size : bits_left(reader), padding_at);
    }
    const Table *table = make_table(job, tree, size);
    BitReader local = *reader;
    while ((size -= decode_view(&local, tree, table, size)) > 0) reader_slide(&local);
    *reader = local;
}

/* HUFFMAN-one-leaf */
static void repeat_byte(Job *job, unsigned byte, size_t size, uint64_t bit) {
    output_check(job, size, bit);
    for (size_t count; size > 0; size -= count) {
        count = smaller(size, BLOCK_SIZE);
        job_progress(job, 0);
        memset(output_extend(job, count, bit), (int)byte, count);
    }
}

/* HUFFMAN-trailing-bytes */
static void skip_rest(const BitReader *reader) {
    Job *job = reader->job;
    Input *input = &job->input;
    size_t end = input->start + (size_t)(reader->position / 8);
    while (!input->last) input_slide(job, input->size);
    size_t count = input->start + input->size - end;
    if (count == 0 || !job->options->strict) return;
    input->start = end;
    job_reject(job, "HUFFMAN-trailing-bytes", 0, "the stream goes on for %zu byte%s", count, plural(count));
}

void huffman_decode(Job *job, const lzspec_options *options) {
    (void)options;
    input_slide(job, 0);
    BitReader reader = reader_at(job, 0);
    Tree tree = {0};
    uint32_t size = read_header(&reader, &tree);
    if (tree.leaves > 0) read_tree(&reader, &tree);
    uint64_t padding_at = reader.position;
    read_padding(&reader);
    if (tree.leaves == 1) repeat_byte(job, tree.root, size, reader.position);
    if (tree.leaves > 1) decode_codes(&reader, &tree, size, padding_at);
    read_padding(&reader);
    skip_rest(&reader);
}
