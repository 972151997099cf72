/* A list of numbered items in which ranks, from 1, are found and changed in logarithmic time. LZPW's table is one. */
#ifndef RANKING_H
#define RANKING_H

#include "job.h"

/* Items lie in a row of slots, in order but with gaps, and the row has free room at both ends. */
typedef struct {
    Job *job;
    size_t count;
    uint32_t *items;    /* By slot. 0 is a gap, so no item is numbered 0. */
    uint32_t *sums;     /* A Fenwick tree that counts the slots in use. */
    size_t size;        /* A power of 2. Slots are numbered from 1 to size - 1. */
    size_t front, back; /* The slots from front to back - 1 have been used. */
    uint32_t *slots;    /* By item. */
    size_t slots_capacity;
} Ranking;

/* A ranking starts as {.job = job}. */
void ranking_append(Ranking *ranking, uint32_t item);
void ranking_remove(Ranking *ranking, uint32_t item);
void ranking_move_to_front(Ranking *ranking, uint32_t item);
uint32_t ranking_rank_of(const Ranking *ranking, uint32_t item);
uint32_t ranking_item_at(const Ranking *ranking, uint32_t rank);

#endif
