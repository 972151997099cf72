#include "tally.h"

static size_t nodes_for(size_t count) { return (count + TALLY_BRANCHES - 1) / TALLY_BRANCHES; }

int32_t *tally_reset(Tally *tally, Job *job, size_t count) {
    size_t starts[TALLY_MOST_LEVELS], total = 0;
    tally->level_count = 0;
    do {
        starts[tally->level_count++] = total;
        count = nodes_for(count);
        total += count * TALLY_BRANCHES;
    } while (count > 1);
    job_free(job, tally->memory);
    tally->memory = job_allocate(job, total + TALLY_BRANCHES, sizeof(int32_t));
    int32_t *items = at_cache_line(tally->memory);
    for (unsigned level = 0; level < tally->level_count; level++) tally->levels[level] = items + starts[level];
    return items;
}

void tally_sum_up(Tally *tally, size_t count) {
    for (unsigned level = 0; level < tally->level_count; level++) {
        count = nodes_for(count);
        int32_t *item = tally->levels[level];
        for (size_t node = 0; node < count; node++) {
            int32_t sum = 0;
            for (int branch = 0; branch < TALLY_BRANCHES; branch++, item++) {
                int32_t weight = *item;
                *item = sum;
                sum += weight;
            }
            if (level + 1 < tally->level_count) tally->levels[level + 1][node] = sum;
        }
    }
}
