/* Finds where a piece of a text last occurred, in time that depends neither on the piece's length nor on how often it
 * occurs. LZD's encoder uses it for its window. */
#ifndef OCCURRENCES_H
#define OCCURRENCES_H

#include "job.h"

enum { OCCURRENCE_LEVELS = 11 }; /* Enough for 2^32 prefixes. */

/* A run of neighbours among the text's prefixes, which are sorted as if read backwards. */
typedef struct {
    uint32_t shared; /* The fewest last bytes that any of them shares with the prefix before it. */
    uint32_t latest; /* The greatest end among those that are revealed, or 0. */
} PrefixRun;

typedef struct {
    uint32_t *places;                     /* By the end of a prefix: its place in sorted order. */
    PrefixRun *levels[OCCURRENCE_LEVELS]; /* Single prefixes, then ever longer runs. */
    unsigned level_count;
    size_t revealed;
} Occurrences;

void occurrences_start(Occurrences *occurrences, Job *job, const uint8_t *text, size_t size);
/* Lets searches find what lies within text[0:end]. */
void occurrences_reveal(Occurrences *occurrences, size_t end);
/* The end of the last revealed occurrence of text[start:start + size], or 0. The piece itself must not be revealed. */
size_t occurrences_latest(const Occurrences *occurrences, size_t start, size_t size);

#endif
