#include "edges.h"

enum { FIRST_BITS = 8 };

void edges_start(Edges *edges, Job *job) {
    Edge *slots = job_allocate(job, 1 << FIRST_BITS, sizeof *slots);
    *edges = (Edges){slots, (1 << FIRST_BITS) - 1, 0, 32 - FIRST_BITS, edge_hash((uint32_t)(uintptr_t)slots, 0)};
}

void edges_clear(Edges *edges) {
    memset(edges->slots, 0, (edges->mask + 1) * sizeof *edges->slots);
    edges->count = 0;
}

/* A slot is the top of a hash, so this reads and writes nearly in order. */
void edges_grow(Edges *edges, Job *job) {
    if (edges->shift == 0) return;
    Edges old = *edges;
    edges->slots = job_allocate(job, 2 * (old.mask + 1), sizeof *edges->slots);
    edges->mask = 2 * old.mask + 1;
    edges->shift--;
    for (const Edge *edge = old.slots; edge <= old.slots + old.mask; edge++) {
        if (edge->child) *edges_find(edges, edge->hash, edge->parent) = *edge;
    }
    job_free(job, old.slots);
}

void edges_remove(Edges *edges, uint32_t hash, uint32_t child) {
    Edge *slots = edges->slots;
    size_t gap = hash >> edges->shift, mask = edges->mask;
    while (slots[gap].child != child) gap = (gap + 1) & mask;
    /* An edge that is looked for from before the gap moves into it. */
    for (size_t index = (gap + 1) & mask; slots[index].child; index = (index + 1) & mask) {
        if (((index - (slots[index].hash >> edges->shift)) & mask) < ((index - gap) & mask)) continue;
        slots[gap] = slots[index];
        gap = index;
    }
    slots[gap] = (Edge){0};
    edges->count--;
}
