/* A list that changes in steps. Each step may move one item to the front, and then adds one at the end.
 *
 * An item is known by its stamp: the step that added it, or the complement of the step that last moved it. So items
 * rank in order of stamp, and a rank is a count of the stamps in use, which are one bit each. Stamps that no step has
 * reached yet count as in use, so a step has only one bit to clear. */
#ifndef RANKING_H
#define RANKING_H

#include "tally.h"

typedef struct {
    uint64_t *words; /* Bit `capacity + stamp` is set if the stamp is in use. */
    Tally tally;     /* Of the bits in each word. */
    uint32_t capacity;
    uint32_t steps; /* Also the number of items. */
} Ranking;

/* A ranking starts as zeros. This makes room for `count` more steps. */
void ranking_reserve(Ranking *ranking, Job *job, size_t count);

ALWAYS_INLINE void ranking_drop(Ranking *ranking, int32_t stamp) {
    uint32_t place = ranking->capacity + (uint32_t)stamp;
    ranking->words[place / 64] &= ~((uint64_t)1 << place % 64);
    tally_add(&ranking->tally, place / 64, -1);
}

ALWAYS_INLINE void ranking_foresee(const Ranking *ranking, int32_t stamp) {
    uint32_t word = (ranking->capacity + (uint32_t)stamp) / 64;
    PREFETCH(&ranking->words[word]);
    PREFETCH(&ranking->tally.levels[0][word]);
}

/* A step that moves nothing. */
ALWAYS_INLINE void ranking_add(Ranking *ranking) { ranking_drop(ranking, ~(int32_t)ranking->steps++); }

/* A step that moves this item, and renews its stamp. Returns the rank that it had, from 1. */
ALWAYS_INLINE uint32_t ranking_move_item(Ranking *ranking, int32_t *stamp) {
    uint32_t place = ranking->capacity + (uint32_t)*stamp;
    uint32_t rank =
        tally_before(&ranking->tally, place / 64) + count_ones(ranking->words[place / 64] << (63 - place % 64));
    rank -= ranking->capacity - ranking->steps;
    ranking_drop(ranking, *stamp);
    *stamp = ~(int32_t)ranking->steps++;
    return rank;
}

#if HAS_AVX2
AVX2 static inline uint64_t deposit_bits(uint64_t bits, uint64_t places) { return _pdep_u64(bits, places); }
#endif

/* The set bit of a word that has `count` set bits below it. */
static inline uint64_t select_bit(uint64_t word, uint32_t count) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t sums = word - (word >> 1 & 0x55 * ones);
    sums = (sums & 0x33 * ones) + (sums >> 2 & 0x33 * ones);
    sums = ((sums + (sums >> 4)) & 0x0f * ones) * ones; /* Each byte counts the bits up to its end. */
    unsigned passed = (unsigned)((((count | 0x80) * ones - sums) >> 7 & ones) * ones >> 56) * 8;
    word = word >> passed << passed;
    for (count -= (uint8_t)(sums << 8 >> passed); count > 0; count--) word &= word - 1;
    return word & (0 - word);
}

/* A step that moves the item at this rank. Returns the stamp that it had. */
ALWAYS_INLINE int32_t ranking_move_rank(Ranking *ranking, uint32_t rank, bool avx2) {
    uint32_t before = rank - 1 + ranking->capacity - ranking->steps++;
    size_t index;
    uint64_t bit;
#if HAS_AVX2
    if (avx2) {
        index = tally_take_avx2(&ranking->tally, &before);
        bit = deposit_bits((uint64_t)1 << before, ranking->words[index]);
    } else
#endif
    {
        (void)avx2;
        index = tally_find(&ranking->tally, &before);
        tally_add(&ranking->tally, index, -1);
        bit = select_bit(ranking->words[index], before);
    }
    ranking->words[index] ^= bit;
    return (int32_t)(index * 64 + trailing_zeros(bit)) - (int32_t)ranking->capacity;
}

#endif
