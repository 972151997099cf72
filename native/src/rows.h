/* Many short rows of weighted members, in one pool. A row takes members at both ends and loses them anywhere. */
#ifndef ROWS_H
#define ROWS_H

#include "job.h"

enum { ROW_SIZES = 32 };

/* A row is known by its place in the pool, which is never 0. A pointer to it lasts until rows_make() is next called. */
typedef struct {
    uint32_t capacity;    /* A power of 2. */
    uint32_t front, back; /* The places from `front` up to `back` have been given out. */
    uint32_t count;
    uint32_t cells[]; /* A Fenwick tree of the weights by place, then the members. A member is not 0. */
} Row;

typedef struct {
    uint32_t *pool;
    size_t size, capacity;
    uint32_t spare[ROW_SIZES]; /* For each capacity, a list of freed rows through their `count`. */
} Rows;

static inline Row *row_at(const Rows *rows, uint32_t row) { return (Row *)(rows->pool + row); }
static inline uint32_t *row_members(Row *row) { return row->cells + row->capacity; }

/* An empty row with at least `count` places, none given out. */
uint32_t rows_make(Rows *rows, Job *job, size_t count);
void rows_free(Rows *rows, uint32_t row);

static inline void row_add(Row *row, uint32_t place, uint32_t change) {
    for (uint32_t capacity = row->capacity; place < capacity; place |= place + 1) row->cells[place] += change;
}

/* The weight before a place. */
static inline uint32_t row_before(const Row *row, uint32_t place) {
    uint32_t sum = 0;
    for (; place > 0; place &= place - 1) sum += row->cells[place - 1];
    return sum;
}

/* The member that holds unit number `*unit` of all the weight. `*unit` becomes its number within that member. */
static inline uint32_t row_find(Row *row, uint32_t *unit) {
    uint32_t place = 0, left = *unit;
    for (uint32_t step = row->capacity / 2; step > 0; step /= 2) {
        if (step == 8) PREFETCH(&row_members(row)[place]);
        uint32_t weight = row->cells[place + step - 1], passed = 0u - (weight <= left);
        left -= weight & passed;
        place += step & passed;
    }
    *unit = left;
    return row_members(row)[place];
}

#endif
