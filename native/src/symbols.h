/* LZPW's table in full: symbols with ranks, descent and pruning. Where neither families nor pruning are asked for,
 * ranking.h does the same much faster. */
#ifndef SYMBOLS_H
#define SYMBOLS_H

#include "rows.h"
#include "tally.h"

/* A symbol is a number from 1, and 0 is none. A new symbol takes the number of the one pruned for it. */
typedef struct {
    Job *job;
    lzspec_promote promote;
    uint32_t max_symbols, count;
    uint32_t phrases;
    struct Symbol *nodes; /* At the first cache line of `memory`. */
    void *memory;
    size_t capacity;

    Tally tally; /* The weights of the outermost groups, by place. */
    uint32_t *at_place;
    size_t front, back, places; /* The places from `front` up to `back` have been given out. */

    Rows rows; /* For the groups within groups. */
    struct Visit *visits;
    uint64_t *loose;
    size_t visit_capacity, loose_capacity;
} Symbols;

void symbols_start(Symbols *symbols, Job *job, lzspec_promote promote, uint32_t max_symbols);
uint32_t symbols_at_rank(const Symbols *symbols, uint32_t rank);
uint32_t symbols_rank_of(const Symbols *symbols, uint32_t symbol);
/* The phrase, counting from 0, after which the symbol was made. */
uint32_t symbols_origin(const Symbols *symbols, uint32_t symbol);
/* Promotes, prunes and appends after one phrase: a symbol, or 0 for a literal. Returns the new symbol, or 0. */
uint32_t symbols_follow(Symbols *symbols, uint32_t phrase);

#endif
