/* Finds the longest and nearest copies of a text's later bytes in the stretch just before a position. */
#ifndef WINDOW_H
#define WINDOW_H

#include "occurrences.h"

enum { SHORTEST_MATCH = 3, CHAIN_KINDS = 3 };

typedef struct {
    size_t source, size; /* A size of 0 is no match. */
} Match;

typedef struct {
    Job *job;
    const uint8_t *text; /* SLACK bytes follow it. */
    size_t size, origin; /* Progress counts from the origin. */
    uint64_t reach;
    size_t first, position; /* A match lies between these. */

    uint32_t *heads; /* For each kind of chain, by hash: the latest place. NULL if the reach is too long for chains. */
    uint16_t *links; /* By kind, then by the low bits of a place: the gap to the next in its chain. The greatest leaves
                        the window. */
    unsigned hash_bits;
    size_t link_count, linked;
    int64_t credit; /* How many more steps along chains are cheaper than the index. */

    Occurrences index;
    size_t index_start, index_end;
    size_t last_start; /* The latest search of the index at this position, if it found `last`. */
    Match last;
    size_t usual_size; /* Most matches are at least so much longer than the shortest. */
} Window;

void window_start(Window *window, Job *job, const uint8_t *text, size_t size, size_t origin, uint64_t reach);
void window_advance(Window *window, size_t position);
/* Of the longest matches for the text at `start` with `least` to `most` bytes, the nearest. `least` is at least
 * SHORTEST_MATCH, and the text has `most` bytes there. */
Match window_search(Window *window, size_t start, size_t least, size_t most);

#endif
