/* Byte strings with numbers, in a radix tree, for finding those that the data has at some place. */
#ifndef PREFIXES_H
#define PREFIXES_H

#include "edges.h"

enum { FINGER_BITS = 8 };

typedef struct {
    uint32_t start, size; /* Where the tree's text has the node's string. */
    uint32_t number;      /* 0 if the string is no key. */
    uint32_t parent;
    uint32_t key; /* The longest key among it and its ancestors, as of the last search that passed. */
} Prefix;

/* Where a long search ended. In runs and other repeats the next one can start near there. */
typedef struct {
    const uint8_t *string;
    uint32_t node, version;
    size_t distance, shared; /* `shared` bytes of the string come again `distance` bytes later. */
} Finger;

/* Node 0 is the root, and stands for no key. */
typedef struct {
    const uint8_t *text;
    Prefix *nodes;
    size_t count, capacity;
    Edges edges;
    uint32_t least_number; /* Keys with lower numbers are passed over. */
    uint32_t version;
    Finger *fingers;
} Prefixes;

void prefixes_start(Prefixes *tree, Job *job, const uint8_t *text);
void prefixes_clear(Prefixes *tree);
/* Adds the key at this place of the text, or replaces its number, which is at least 1. */
void prefixes_add(Prefixes *tree, Job *job, uint32_t start, uint32_t size, uint32_t number);
/* The longest key that the `size` bytes of `string` start with. All strings lie in one array, with SLACK after it. */
uint32_t prefixes_longest(Prefixes *tree, const uint8_t *string, size_t size);

static inline void prefixes_expire(Prefixes *tree, uint32_t least_number) {
    tree->least_number = least_number;
    tree->version++;
}

/* The next shorter key that a key starts with. */
static inline uint32_t prefixes_shorter(const Prefixes *tree, uint32_t key) {
    return tree->nodes[tree->nodes[key].parent].key;
}

#endif
