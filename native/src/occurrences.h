/* Finds where a piece of a text last occurs, in logarithmic time whatever the text. It takes about 17 bytes a byte. */
#ifndef OCCURRENCES_H
#define OCCURRENCES_H

#include "job.h"

enum { OCCURRENCES_MOST_LEVELS = 12 };

/* Some neighbours in the sorted order of the text's prefixes: 1 at level 0, and 8 times as many at each level above. */
typedef struct {
    uint32_t shared; /* The fewest last bytes that one of them shares with the prefix before it. */
    uint32_t latest; /* The greatest revealed end among them, or 0. */
} PrefixRun;

typedef struct {
    size_t size, revealed;
    uint32_t *places; /* By a prefix's end. */
    PrefixRun *levels[OCCURRENCES_MOST_LEVELS];
    unsigned level_count;
    void *memory;
} Occurrences;

/* Starts from zeros, or again with another text. `done` is for job_progress(). */
void occurrences_start(Occurrences *occurrences, Job *job, size_t done, const uint8_t *text, size_t size);
/* From now on, occurrences may end up to here. */
void occurrences_reveal(Occurrences *occurrences, size_t end);
/* Where the latest revealed occurrence of the `size` bytes before `end` ends, or 0. */
size_t occurrences_latest(const Occurrences *occurrences, size_t end, size_t size);

#endif
