#include "ranking.h"

/* sums[slot] counts this many slots, up to and including its own. */
static size_t span_of(size_t slot) { return slot & (0 - slot); }

/* Closes the gaps and centres the items in a new row. The room left at each end pays for the next rebuild. */
static void rebuild(Ranking *ranking) {
    Job *job = ranking->job;
    uint32_t *old_items = ranking->items;
    size_t size = 64;
    while (size / 2 < ranking->count) size *= 2;
    job_free(job, ranking->sums);
    uint32_t *items = job_allocate(job, size, sizeof *items), *sums = job_allocate(job, size, sizeof *sums);
    size_t front = (size - ranking->count) / 2, back = front;
    for (size_t slot = ranking->front; slot < ranking->back; slot++) {
        if (old_items[slot] == 0) continue;
        ranking->slots[old_items[slot]] = (uint32_t)back;
        items[back] = old_items[slot];
        sums[back++] = 1;
    }
    for (size_t slot = 1; slot < size; slot++) {
        if (slot + span_of(slot) < size) sums[slot + span_of(slot)] += sums[slot];
    }
    job_free(job, old_items);
    *ranking = (Ranking){job, ranking->count, items, sums, size, front, back, ranking->slots, ranking->slots_capacity};
}

static void occupy(Ranking *ranking, size_t slot, uint32_t item) {
    ranking->count++;
    ranking->items[slot] = item;
    ranking->slots[item] = (uint32_t)slot;
    for (; slot < ranking->size; slot += span_of(slot)) ranking->sums[slot]++;
}

void ranking_append(Ranking *ranking, uint32_t item) {
    ranking->slots = job_grow(ranking->job, ranking->slots, &ranking->slots_capacity, item + 1, sizeof(uint32_t));
    if (ranking->back == ranking->size) rebuild(ranking);
    occupy(ranking, ranking->back++, item);
}

void ranking_remove(Ranking *ranking, uint32_t item) {
    size_t slot = ranking->slots[item];
    ranking->count--;
    ranking->items[slot] = 0;
    for (; slot < ranking->size; slot += span_of(slot)) ranking->sums[slot]--;
}

void ranking_move_to_front(Ranking *ranking, uint32_t item) {
    ranking_remove(ranking, item);
    if (ranking->front == 1) rebuild(ranking);
    occupy(ranking, --ranking->front, item);
}

uint32_t ranking_rank_of(const Ranking *ranking, uint32_t item) {
    uint32_t rank = 0;
    for (size_t slot = ranking->slots[item]; slot > 0; slot -= span_of(slot)) rank += ranking->sums[slot];
    return rank;
}

uint32_t ranking_item_at(const Ranking *ranking, uint32_t rank) {
    size_t before = 0;
    for (size_t span = ranking->size / 2; span > 0; span /= 2) {
        if (ranking->sums[before + span] >= rank) continue;
        before += span;
        rank -= ranking->sums[before];
    }
    return ranking->items[before + 1];
}
