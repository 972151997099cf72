#include "prefixes.h"

#include "shared.h"

enum { ROOT = 0 };

void prefixes_start(Prefixes *tree, Job *job, const uint8_t *text) {
    *tree = (Prefixes){.text = text, .count = 1, .capacity = 1, .least_number = 1, .version = 1};
    tree->nodes = job_allocate(job, 1, sizeof *tree->nodes);
    tree->fingers = job_allocate(job, 1 << FINGER_BITS, sizeof *tree->fingers);
    edges_start(&tree->edges, job);
}

void prefixes_clear(Prefixes *tree) {
    edges_clear(&tree->edges);
    tree->count = 1;
    tree->version++;
}

static inline uint32_t hash_of(const Prefixes *tree, uint32_t parent, uint8_t byte) {
    return edge_hash(parent ^ tree->edges.seed, byte);
}

static void link_child(Prefixes *tree, Job *job, uint32_t parent, uint32_t child) {
    uint32_t hash = hash_of(tree, parent, tree->text[tree->nodes[child].start + tree->nodes[parent].size]);
    tree->nodes[child].parent = parent;
    edges_add(&tree->edges, job, edges_find(&tree->edges, hash, parent), (Edge){hash, parent, child});
}

void prefixes_add(Prefixes *tree, Job *job, uint32_t start, uint32_t size, uint32_t number) {
    if (tree->count + 2 > tree->capacity)
        tree->nodes = job_grow(job, tree->nodes, &tree->capacity, tree->count + 64, sizeof(Prefix));
    Prefix *nodes = tree->nodes;
    const uint8_t *string = tree->text + start;
    uint32_t node = ROOT;
    for (uint32_t depth = 0; depth < size; depth = nodes[node].size) {
        Edge *edge = edges_find(&tree->edges, hash_of(tree, node, string[depth]), node);
        uint32_t parent = node, child = edge->child;
        if (child == ROOT) {
            nodes[node = (uint32_t)tree->count++] = (Prefix){start, size, 0, parent, ROOT};
            link_child(tree, job, parent, node);
            break;
        }
        size_t limit = smaller(size, nodes[child].size);
        depth += 1 + (uint32_t)shared_size(string + depth + 1, tree->text + nodes[child].start + depth + 1,
                                           limit - depth - 1);
        node = child;
        if (depth < nodes[child].size) {
            nodes[edge->child = node = (uint32_t)tree->count++] = (Prefix){start, depth, 0, parent, ROOT};
            link_child(tree, job, node, child);
        }
    }
    nodes[node].number = number;
    tree->version++;
}

/* The deepest node that the string has in common with the finger's search. */
static uint32_t resume(const Prefixes *tree, Finger *finger, const uint8_t *string, size_t size) {
    uint32_t node = finger->node;
    size_t limit = smaller(size, tree->nodes[node].size), distance = (size_t)(finger->string - string), shared = 0;
    if (distance == finger->distance && distance < limit && memcmp(string, finger->string, distance) == 0) {
        shared = smaller(distance + finger->shared, limit);
    }
    shared += shared_size(string + shared, finger->string + shared, limit - shared);
    finger->distance = distance;
    finger->shared = shared;
    while (tree->nodes[node].size > shared) node = tree->nodes[node].parent;
    return node;
}

uint32_t prefixes_longest(Prefixes *tree, const uint8_t *string, size_t size) {
    Prefix *nodes = tree->nodes;
    uint64_t mixed = load_little_endian(string) * 0x9e3779b97f4a7c15 + load_little_endian(string + 8);
    Finger *finger = &tree->fingers[mixed * 0x9e3779b97f4a7c15 >> (64 - FINGER_BITS)];
    bool resumed = finger->version == tree->version;
    uint32_t node = resumed ? resume(tree, finger, string, size) : ROOT;
    for (size_t depth = nodes[node].size; depth < size; depth = nodes[node].size) {
        uint32_t child = edges_find(&tree->edges, hash_of(tree, node, string[depth]), node)->child;
        Prefix *next = &nodes[child];
        if (child == ROOT || next->size > size) break;
        size_t rest = next->size - depth - 1;
        if (shared_size(string + depth + 1, tree->text + next->start + depth + 1, rest) < rest) break;
        next->key = next->number >= tree->least_number ? child : nodes[node].key;
        node = child;
    }
    *finger = (Finger){string, node, tree->version, resumed ? finger->distance : 0, resumed ? finger->shared : 0};
    return nodes[node].key;
}
