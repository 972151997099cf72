/* For decoders that keep their whole output and copy from it. They write into job->output themselves. */
#ifndef KEPT_H
#define KEPT_H

#include "job.h"

/* `guess` is the likely size. Memory that stays untouched costs nothing. */
static inline void output_keep_all(Job *job, uint64_t guess) {
    job->output.keep = SIZE_MAX;
    output_room(job, (size_t)(guess < job->max_size ? guess : job->max_size));
}

/* The size that the output can reach before output_widen() is needed. */
static inline size_t output_limit(const Job *job) { return smaller(job->output.capacity - SLACK, job->max_size); }

/* Makes room for `count` more bytes, or rejects the field at `bit`. Returns the new output_limit(). */
static inline size_t output_widen(Job *job, uint64_t count, uint64_t bit) {
    output_check(job, count, bit);
    output_room(job, (size_t)count);
    return output_limit(job);
}

/* The source ends before the target starts. Up to 16 bytes after the target are spoiled. */
ALWAYS_INLINE void copy_with_slack(uint8_t *target, const uint8_t *source, size_t size) {
    uint8_t first[16];
    memcpy(first, source, sizeof first);
    memcpy(target, first, sizeof first);
    if (UNLIKELY(size > sizeof first)) memcpy(target, source, size);
}

#endif
