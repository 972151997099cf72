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

#if HAS_AVX2
AVX2 static inline uint64_t select_bit_avx2(uint64_t word, uint32_t count) {
    return _pdep_u64((uint64_t)1 << count, word);
}
#else
#define select_bit_avx2 select_bit
#endif

/* Steps that each move the item at a rank, and give the stamp that it had. The ranks are spoiled. A level of the tally
 * does not depend on those below, so all steps pass one level before the next, and none waits for another's memory. */
ALWAYS_INLINE void ranking_move_ranks(Ranking *ranking, uint32_t *ranks, int32_t *stamps, size_t count, bool avx2) {
    uint32_t *indexes = (uint32_t *)stamps, capacity = ranking->capacity, steps = ranking->steps;
    uint64_t *words = ranking->words;
    for (size_t step = 0; step < count; step++) {
        ranks[step] += capacity - steps - (uint32_t)step - 1;
        indexes[step] = 0;
    }
    for (unsigned level = ranking->tally.level_count; level-- > 0;) {
        int32_t *items = ranking->tally.levels[level];
        const char *next = level > 0 ? (const char *)ranking->tally.levels[level - 1] : (const char *)words;
        size_t next_size = level > 0 ? TALLY_BRANCHES * sizeof *items : sizeof *words;
        for (size_t step = 0; step < count; step++) {
            size_t index = (size_t)indexes[step] * TALLY_BRANCHES;
            index += avx2 ? tally_take_avx2(items + index, &ranks[step]) : tally_take(items + index, &ranks[step]);
            indexes[step] = (uint32_t)index;
            PREFETCH(next + index * next_size);
        }
    }
    for (size_t step = 0; step < count; step++) {
        uint64_t *word = &words[indexes[step]];
        uint64_t bit = avx2 ? select_bit_avx2(*word, ranks[step]) : select_bit(*word, ranks[step]);
        *word ^= bit;
        stamps[step] = (int32_t)(indexes[step] * 64 + trailing_zeros(bit)) - (int32_t)capacity;
    }
    ranking->steps += (uint32_t)count;
}

#endif
