/* The edges of a trie, in a hash table. The caller makes the hashes, which must differ among one parent's edges. */
#ifndef EDGES_H
#define EDGES_H

#include "job.h"

typedef struct {
    uint32_t hash, parent;
    uint32_t child; /* 0 in a free slot. */
} Edge;

typedef struct {
    Edge *slots;
    size_t mask, count;
    unsigned shift;
    uint32_t seed; /* For hashes to start from. It comes from an address, so that no input always collides. */
} Edges;

void edges_start(Edges *edges, Job *job);
void edges_clear(Edges *edges);
void edges_grow(Edges *edges, Job *job);
void edges_remove(Edges *edges, uint32_t hash, uint32_t child);

/* From one hash, no two labels give the same. */
static inline uint32_t edge_hash(uint32_t hash, uint32_t label) {
    return ((hash << 13 | hash >> 19) + label) * 0x9e3779b1u;
}

static inline Edge *edges_home(const Edges *edges, uint32_t hash) { return &edges->slots[hash >> edges->shift]; }

/* The edge, or else the free slot for it. */
static inline Edge *edges_find(const Edges *edges, uint32_t hash, uint32_t parent) {
    for (size_t index = hash >> edges->shift;; index = (index + 1) & edges->mask) {
        Edge *slot = &edges->slots[index];
        if ((slot->hash == hash && slot->parent == parent) || !slot->child) return slot;
    }
}

/* Fills the free slot that edges_find() has just given. This may move all edges. */
static inline void edges_add(Edges *edges, Job *job, Edge *slot, Edge edge) {
    *slot = edge;
    if (++edges->count > edges->mask - edges->mask / 4) edges_grow(edges, job);
}

#endif
