/* A row of weights, with their running sums: a tree of 16 branches, whose nodes are one cache line each. */
#ifndef TALLY_H
#define TALLY_H

#include "job.h"

enum { TALLY_BRANCHES = 16, TALLY_BRANCH_BITS = 4, TALLY_MOST_LEVELS = 8 };

/* An item of a level is the weight of the items before it in its node. All weights together are below 2^31. */
typedef struct {
    int32_t *levels[TALLY_MOST_LEVELS];
    unsigned level_count;
    void *memory;
} Tally;

/* Starts again with `count` weights of 0. Write the others into the result, then call tally_sum_up(). */
int32_t *tally_reset(Tally *tally, Job *job, size_t count);
void tally_sum_up(Tally *tally, size_t count);

/* The weight of all items before this one. */
static inline uint32_t tally_before(const Tally *tally, size_t index) {
    uint32_t sum = 0;
    for (unsigned level = 0; level < tally->level_count; level++, index >>= TALLY_BRANCH_BITS) {
        sum += (uint32_t)tally->levels[level][index];
    }
    return sum;
}

ALWAYS_INLINE void tally_add(Tally *tally, size_t index, int32_t change) {
    static const int32_t STEP[2 * TALLY_BRANCHES] = {
        [TALLY_BRANCHES] = -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
    for (unsigned level = 0; level < tally->level_count; level++, index >>= TALLY_BRANCH_BITS) {
        int32_t *node = tally->levels[level] + index / TALLY_BRANCHES * TALLY_BRANCHES;
        const int32_t *after = STEP + TALLY_BRANCHES - 1 - index % TALLY_BRANCHES;
        VECTORIZED for (int branch = 0; branch < TALLY_BRANCHES; branch++)
            node[branch] += after[branch] & change;
    }
}

/* One step down to the item that holds unit number `*unit` of a node's weight. It becomes the number within that item.
 */
ALWAYS_INLINE size_t tally_branch(const int32_t *node, uint32_t *unit) {
    int32_t reached = 0, wanted = (int32_t)*unit;
    VECTORIZED for (int branch = 0; branch < TALLY_BRANCHES; branch++)
        reached += node[branch] <= wanted;
    *unit -= (uint32_t)node[reached - 1];
    return (size_t)reached - 1;
}

/* All steps. */
static inline size_t tally_find(const Tally *tally, uint32_t *unit) {
    size_t index = 0;
    for (unsigned level = tally->level_count; level-- > 0;) {
        index = index * TALLY_BRANCHES + tally_branch(tally->levels[level] + index * TALLY_BRANCHES, unit);
    }
    return index;
}

/* tally_branch(), and then 1 is taken from that item. */
static inline size_t tally_take(int32_t *node, uint32_t *unit) {
    int32_t wanted = (int32_t)*unit;
    size_t found = tally_branch(node, unit);
    VECTORIZED for (int branch = 0; branch < TALLY_BRANCHES; branch++)
        node[branch] -= node[branch] > wanted;
    return found;
}

#if HAS_AVX2
AVX2 static inline size_t tally_take_avx2(int32_t *node, uint32_t *unit) {
    __m256i *halves = (__m256i *)node, wanted = _mm256_set1_epi32((int32_t)*unit);
    __m256i low = _mm256_cmpgt_epi32(halves[0], wanted), high = _mm256_cmpgt_epi32(halves[1], wanted);
    size_t found = TALLY_BRANCHES - 1 - count_ones((uint32_t)_mm256_movemask_epi8(_mm256_packs_epi32(low, high))) / 2;
    *unit -= (uint32_t)node[found];
    halves[0] = _mm256_add_epi32(halves[0], low);
    halves[1] = _mm256_add_epi32(halves[1], high);
    return found;
}
#else
#define tally_take_avx2 tally_take
#endif

#endif
