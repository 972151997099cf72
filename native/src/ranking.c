#include "ranking.h"

enum { GREATEST_CAPACITY = (1 << 30) - 64 }; /* The tally has twice as many bits to count. */

void ranking_reserve(Ranking *ranking, Job *job, size_t count) {
    size_t needed = ranking->steps + count;
    if (needed <= ranking->capacity) return;
    if (needed > GREATEST_CAPACITY) job_fail(job, LZSPEC_NO_MEMORY, "the table cannot hold so many symbols");
    size_t old_half = ranking->capacity / 64, half = smaller(needed + needed / 2 + 64, GREATEST_CAPACITY) / 64;
    uint64_t *words = job_resize(job, NULL, 2 * half, sizeof *words);
    memset(words, 0xff, 2 * half * sizeof *words);
    if (old_half > 0) memcpy(words + half - old_half, ranking->words, 2 * old_half * sizeof *words);
    job_free(job, ranking->words);
    ranking->words = words;
    ranking->capacity = (uint32_t)half * 64;

    int32_t *weights = tally_reset(&ranking->tally, job, 2 * half);
    for (size_t index = 0; index < 2 * half; index++) weights[index] = (int32_t)count_ones(words[index]);
    tally_sum_up(&ranking->tally, 2 * half);
}
