/* Huffman (spec/huffman.md). */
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

/* Both passes over the data take two bytes at a step, if there is enough data to repay the tables. */
enum { PAIRS = MAX_LEAVES * MAX_LEAVES, LEAST_FOR_PAIRS = BLOCK_SIZE / 4 };
enum { PAIR_LENGTH_BITS = 8, LONGEST_PAIR = 32 - PAIR_LENGTH_BITS };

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
    uint32_t *pairs; /* Two codes together, then their length in the low PAIR_LENGTH_BITS. Or NULL. */
    bool are_short;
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

static void tally_bytes(Forest *forest, const uint8_t *data, size_t size) {
    for (; size > 0; data++, size--) {
        meet_byte(forest, *data);
        forest->weights[*data]++;
    }
}

static void tally_pairs(Forest *forest, uint32_t *tallies, const uint8_t *data, size_t size) {
    for (; size >= 8; data += 8, size -= 8) {
        for (int index = 0; index < 8; index += 2) tally_pair(forest, tallies, pair_of(data[index], data[index + 1]));
    }
    tally_bytes(forest, data, size);
}

/* The first pass: makes the leaves and weighs them. */
static void read_leaves(Job *job, Forest *forest) {
    input_slide(job, 0);
    if (job->input.last && job->input.size < LEAST_FOR_PAIRS) {
        tally_bytes(forest, job->input.data, job->input.size);
        return;
    }
    uint32_t *tallies = job_resize(job, NULL, PAIRS, sizeof *tallies);
    memset(tallies, 0xff, PAIRS * sizeof *tallies);
    for (;; input_slide(job, job->input.size)) {
        tally_pairs(forest, tallies, job->input.data, job->input.size);
        if (job->input.last) break;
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
static void pair_codes(Job *job, Codes *codes) {
    codes->pairs = job_allocate(job, PAIRS, sizeof *codes->pairs);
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

ALWAYS_INLINE void write_each_code(BitWriter *writer, const Codes *codes, const uint8_t *data, size_t size) {
    for (size_t index = 0; index < size; index++) {
        write_bits(writer, codes->bits[data[index]], codes->lengths[data[index]]);
    }
}

/* The second pass. Most codes are short, so a batch of them nearly always fits one field. The lengths of four pairs
 * add up within the low byte, so there is no need to cut them out first. */
ALWAYS_INLINE void write_codes(BitWriter *writer, const Codes *codes, const uint8_t *data, size_t size, size_t batch) {
    const uint32_t *pairs = codes->pairs;
    for (; size >= batch; data += batch, size -= batch) {
        uint64_t bits = 0;
        uint32_t sum = 0;
        UNROLLED for (size_t index = 0; index < batch; index += 2) {
            uint32_t entry = pairs[pair_of(data[index], data[index + 1])];
            bits = bits << entry % 64 | entry >> PAIR_LENGTH_BITS;
            sum += entry;
        }
        unsigned width = sum % (1 << PAIR_LENGTH_BITS);
        if (LIKELY(width <= MAX_FIELD_BITS)) write_bits(writer, bits, width);
        else write_each_code(writer, codes, data, batch);
    }
    write_each_code(writer, codes, data, size);
}

ALWAYS_INLINE void write_view(BitWriter *shared, const Codes *codes, const uint8_t *data, size_t size) {
    BitWriter writer = *shared;
    if (!codes->pairs) write_each_code(&writer, codes, data, size);
    else if (codes->are_short) write_codes(&writer, codes, data, size, 8);
    else write_codes(&writer, codes, data, size, 6);
    *shared = writer;
}

AVX2 static void write_view_avx2(BitWriter *writer, const Codes *codes, const uint8_t *data, size_t size) {
    write_view(writer, codes, data, size);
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
    Codes codes = {0};
    build_tree(&tree, &forest);
    write_header_and_tree(job, &tree, &codes, size);
    if (tree.leaves <= 1) return; /* HUFFMAN-empty, HUFFMAN-one-leaf */
    if (size >= LEAST_FOR_PAIRS) pair_codes(job, &codes);
    codes.are_short = codes_are_short(&codes, &forest, size);
    BitWriter writer = writer_start(job);
    while (!input->last) {
        input_slide(job, input->size);
        writer_reserve(&writer, input->size * (MAX_FIELD_BITS / 8));
        if (job->avx2) write_view_avx2(&writer, &codes, input->data, input->size);
        else write_view(&writer, &codes, input->data, input->size);
    }
    write_padding(&writer);
    if (input->start + input->size != size) job_fail(job, LZSPEC_IO_FAILED, "the input changed while it was read");
}

/* ---- Decoding ---- */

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

enum {
    TABLE_BITS = 11,
    ENTRY_BYTES = 6,
    LOOKUPS = MAX_FIELD_BITS / TABLE_BITS,          /* So many make one step. */
    STEP_BITS = LOOKUPS * TABLE_BITS + MAX_DEPTH,   /* The most that a step reads, */
    STEP_BYTES = LOOKUPS * ENTRY_BYTES + 1,         /* and the most that it gives. */
    LANES = 4,
    LANE_UNIT = 840, /* Every length up to 8 divides it, so codes of one length are in step from a lane's start. */
    LEAST_LANE_BITS = 2 * LANE_UNIT,
    MOST_LANE_BITS = 40 * LANE_UNIT,
    LANE_ROOM = MOST_LANE_BITS + STEP_BYTES + SLACK,
    PATIENCE = 2000 /* Bits in which a lane has to fall into step. */
};

/* What a value of the next TABLE_BITS bits starts with: some whole codes. If the first is too long there are none, and
 * bytes[0] says which join the bits lead to. */
typedef struct {
    uint8_t bytes[ENTRY_BYTES], count, width;
} Entry;

typedef struct {
    Entry table[1 << TABLE_BITS];
    const Tree *tree;
    uint8_t lanes[LANES][LANE_ROOM];
} Decoder;

/* A place in the view, and where the bytes of its codes go. */
typedef struct {
    size_t position;
    uint8_t *next;
} Lane;

/* Fills the entries that start with the `width` bits of `path`, which have given `entry` and then led to `node`. */
static void fill_table(Decoder *decoder, Entry entry, unsigned node, unsigned path, unsigned width) {
    if (is_leaf(node) && entry.count < ENTRY_BYTES) {
        entry.bytes[entry.count++] = (uint8_t)node;
        entry.width = (uint8_t)width;
        node = decoder->tree->root;
    }
    if (width == TABLE_BITS) {
        if (entry.count == 0) entry.bytes[0] = (uint8_t)(node - MAX_LEAVES);
        decoder->table[path] = entry;
        return;
    }
    for (unsigned bit = 0; bit < 2; bit++) {
        unsigned child = is_leaf(node) ? node : decoder->tree->children[node][bit];
        fill_table(decoder, entry, child, path << 1 | bit, width + 1);
    }
}

/* HUFFMAN-code, bit by bit from a node. It may read up to MAX_DEPTH bits past the view, which the slack allows. */
ALWAYS_INLINE void walk(const Tree *tree, unsigned node, const uint8_t *view, Lane *lane) {
    for (; !is_leaf(node); lane->position++) {
        node = tree->children[node][view[lane->position / 8] >> (7 - lane->position % 8) & 1];
    }
    *lane->next++ = (uint8_t)node;
}

ALWAYS_INLINE void take_code(const Tree *tree, const uint8_t *view, Lane *lane) { walk(tree, tree->root, view, lane); }

/* Several look-ups from one load, in each of some lanes. They stand still at a long code. */
ALWAYS_INLINE void take_step(const Decoder *decoder, const uint8_t *view, Lane *lanes, size_t count) {
    uint64_t bits[LANES]; /* A 1 below them shows how far they have shifted. */
    UNROLLED for (size_t index = 0; index < count; index++) {
        bits[index] = (load_big_endian(view + lanes[index].position / 8) | 1) << lanes[index].position % 8;
    }
    UNROLLED for (int lookup = 1; lookup <= LOOKUPS; lookup++) {
        UNROLLED for (Lane *lane = lanes; lane < lanes + count; lane++) {
            uint64_t *word = &bits[lane - lanes];
            const Entry *entry = &decoder->table[*word >> (64 - TABLE_BITS)];
            memcpy(lane->next, entry, sizeof *entry);
            size_t given = entry->count;
            lane->next += given;
            *word <<= entry->width;
            if (lookup < LOOKUPS) continue;
            lane->position = lane->position / 8 * 8 + trailing_zeros(*word);
            if (LIKELY(given > 0)) continue;
            lane->position += TABLE_BITS;
            walk(decoder->tree, MAX_LEAVES + entry->bytes[0], view, lane);
        }
    }
}

/* Each look-up waits for the one before, so several stretches of the view are decoded side by side, each as if a code
 * started where it does. A lane stops within a step after the next one's start. */
ALWAYS_INLINE void run_lanes(Decoder *decoder, const uint8_t *view, size_t start, size_t span, Lane *ends) {
    Lane lanes[LANES];
    UNROLLED for (size_t index = 0; index < LANES; index++) {
        lanes[index] = (Lane){start + index * span, decoder->lanes[index]};
    }
    for (bool running = true; running;) {
        take_step(decoder, view, lanes, LANES);
        UNROLLED for (size_t index = 0; index < LANES; index++) {
            if (lanes[index].position >= start + (index + 1) * span) running = false;
        }
    }
    UNROLLED for (size_t index = 0; index < LANES; index++) {
        while (lanes[index].position < start + (index + 1) * span) take_step(decoder, view, &lanes[index], 1);
        ends[index] = lanes[index];
    }
}

/* Carries the true reading over a lane. A reading from the wrong bit soon meets the true one at the end of a code, and
 * from there on the lane's bytes are right. If they do not meet, it is false. */
static bool join_lane(const Decoder *decoder, const uint8_t *view, Lane *truth, size_t start, size_t index, Lane end) {
    const uint8_t *bytes = decoder->lanes[index];
    for (size_t position = start; position != truth->position;) {
        if (position > start + smaller(PATIENCE, end.position - start - MAX_DEPTH)) return false;
        if (truth->position < position) {
            take_code(decoder->tree, view, truth);
        } else {
            uint8_t byte;
            Lane again = {position, &byte};
            take_code(decoder->tree, view, &again);
            position = again.position;
            bytes++;
        }
    }
    memcpy(truth->next, bytes, (size_t)(end.next - bytes));
    *truth = (Lane){end.position, truth->next + (end.next - bytes)};
    return true;
}

/* Decodes the bulk of a view: up to `size` bytes, while the view is sure to hold their codes. Returns how many. */
ALWAYS_INLINE size_t decode_bulk(Decoder *decoder, BitReader *reader, size_t size) {
    const uint8_t *view = reader->data;
    size_t end = (size_t)reader->end, room = smaller(size, end);
    uint8_t *first = output_room(reader->job, room);
    Lane truth = {(size_t)reader->position, first};
    for (;;) { /* A code takes a bit or more, so as many bits as there is room for cannot give too many bytes. */
        size_t safe = smaller(end - truth.position, room - (size_t)(truth.next - first)), start = truth.position;
        if (safe < LANES * LEAST_LANE_BITS + STEP_BITS) break;
        size_t span = smaller((safe - STEP_BITS) / LANES / LANE_UNIT * LANE_UNIT, MOST_LANE_BITS);
        Lane ends[LANES];
        run_lanes(decoder, view, start, span, ends);
        for (size_t index = 0; index < LANES; index++, start += span) {
            if (join_lane(decoder, view, &truth, start, index, ends[index])) continue;
            while (truth.position < start + span) take_step(decoder, view, &truth, 1);
        }
    }
    while (end - truth.position >= STEP_BITS && room - (size_t)(truth.next - first) >= STEP_BYTES) {
        take_step(decoder, view, &truth, 1);
    }
    reader->position = truth.position;
    output_commit(reader->job, truth.next);
    return (size_t)(truth.next - first);
}

AVX2 static size_t decode_bulk_avx2(Decoder *decoder, BitReader *reader, size_t size) {
    return decode_bulk(decoder, reader, size);
}

/* The same for the few codes that are left in the last view, with the check for their end. */
static void decode_rest(const Tree *tree, BitReader *reader, size_t size) {
    Job *job = reader->job;
    Lane lane = {(size_t)reader->position, output_room(job, smaller(size, (size_t)bits_left(reader)) + 1)};
    for (; size > 0; size--, reader->position = lane.position) {
        take_code(tree, reader->data, &lane);
        if (lane.position > reader->end) job_reject_cut(job, "HUFFMAN-codes-truncated", reader->position, "code");
    }
    output_commit(job, lane.next);
}

static void decode_codes(BitReader *reader, const Tree *tree, size_t size) {
    Job *job = reader->job;
    if (size >= 1 << TABLE_BITS || !job->input.last) { /* Or else filling the table would take longer. */
        Decoder *decoder = job_resize(job, NULL, 1, sizeof *decoder);
        decoder->tree = tree;
        fill_table(decoder, (Entry){{0}, 0, 0}, tree->root, 0, 0);
        for (;; reader_slide(reader)) {
            size -= job->avx2 ? decode_bulk_avx2(decoder, reader, size) : decode_bulk(decoder, reader, size);
            if (job->input.last || bits_left(reader) >= STEP_BYTES * MAX_DEPTH) break;
        }
    }
    decode_rest(tree, reader, size);
}

/* A code takes a bit or more, so a size that the stream cannot back is truncation, and not over the limit. */
static void check_size(BitReader *reader, size_t size, uint64_t bit) {
    Job *job = reader->job;
    if (size <= job->max_size) return;
    input_view_all(job);
    *reader = reader_at(job, reader->position);
    output_check(job, bits_left(reader), bit);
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
    if (tree.leaves > 1) {
        check_size(&reader, size, padding_at);
        decode_codes(&reader, &tree, size);
    }
    read_padding(&reader);
    skip_rest(&reader);
}
