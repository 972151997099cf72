/* A job is one run of one codec. It owns the input, the output and all memory, so a codec can give up at any depth
 * with job_reject() and never has to clean up. */
#ifndef JOB_H
#define JOB_H

#include <setjmp.h>

#include "../lzspec.h"
#include "machine.h"

#ifndef BLOCK_BITS
#define BLOCK_BITS 17 /* Small enough to stay in the cache. Touching fresh memory costs more than most codecs. */
#endif

enum {
    BLOCK_SIZE = 1 << BLOCK_BITS,
    SLACK = 64, /* Spare bytes after input and output, so that loops can load and store whole words. */
    MAX_ALLOCATIONS = 128
};

/* Codecs see the input through a view, which they slide along it or widen to all of it. SLACK readable bytes follow
 * the view, and they are zeros if it is the last. */
typedef struct {
    const uint8_t *data;
    size_t size;
    size_t start; /* The place of data[0] in the whole input. */
    bool last;    /* The view reaches the end of the input. */

    const lzspec_io *io; /* NULL once `whole` is the whole input. */
    lzspec_bytes whole;
    uint8_t *held;   /* The memory of `whole`, if it is the job's. */
    uint8_t *buffer; /* For a view that cannot point into `whole`. */
} Input;

typedef struct {
    uint8_t *data;
    size_t size;
    size_t start; /* The place of data[0] in the whole output. What came before has been written. */
    size_t keep;  /* How much of the latest output the codec needs to find in data. */

    const lzspec_io *io; /* NULL to hold the whole output. */
    size_t capacity;
} Output;

typedef struct {
    Input input;
    Output output;
    const lzspec_options *options;
    size_t max_size;
    bool avx2; /* Functions marked AVX2 may run. */
    lzspec_status status;
    lzspec_result *result;
    jmp_buf escape;
    void *allocations[MAX_ALLOCATIONS];
} Job;

static inline size_t smaller(size_t first, size_t second) { return first < second ? first : second; }
static inline size_t larger(size_t first, size_t second) { return first > second ? first : second; }
static inline const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

/* job.c. Reasons are worded as the reference's are. Each `bit` counts from the start of the input's view. */

_Noreturn void job_reject(Job *job, const char *requirement, uint64_t bit, const char *reason, ...) PRINTF_LIKE(4);
/* The field called `field` is not whole. */
_Noreturn void job_reject_cut(Job *job, const char *requirement, uint64_t bit, const char *field);
_Noreturn void job_reject_size(Job *job, const char *what, uint64_t bit);
/* Any failure that is not the input's fault, such as LZSPEC_BAD_PARAMETER. */
_Noreturn void job_fail(Job *job, lzspec_status status, const char *reason, ...) PRINTF_LIKE(3);
void job_check_range(Job *job, const char *parameter, uint32_t value, uint32_t least, uint32_t greatest);
/* Reports progress, and ends the job if it is cancelled. Sliding does so; other loops must, every few milliseconds. */
void job_progress(Job *job, size_t done);

void prefer_large_pages(void *memory, size_t size);
void *job_allocate(Job *job, size_t count, size_t item_size); /* Gives zeros. */
void *job_resize(Job *job, void *memory, size_t count, size_t item_size);
/* Makes an array, which may be NULL, long enough for `count` items. */
void *job_grow(Job *job, void *memory, size_t *capacity, size_t count, size_t item_size);
void job_free(Job *job, void *memory);
/* Frees everything but `kept`. */
void job_free_all(Job *job, const void *kept);

/* input.c. The first view checks the input's size, so a codec checks its parameters before that. */

/* Drops `used` bytes from the view and fills it up to BLOCK_SIZE. The view starts empty. */
void input_slide(Job *job, size_t used);
/* Puts the whole input in view. None of it may have been dropped. */
void input_view_all(Job *job);
/* Must come before the first slide if input_rewind() is to follow. */
void input_allow_rewind(Job *job);
void input_rewind(Job *job);

/* output.c */

/* How many more bytes the limit allows. */
static inline size_t output_allowed(const Job *job) { return job->max_size - job->output.start - job->output.size; }
/* Rejects the field at `bit` if `count` more bytes would be too many (COMMON-size-limit). */
void output_check(Job *job, uint64_t count, uint64_t bit);
/* Gives room for up to `count` bytes. They become output when output_commit() is told where they end. */
uint8_t *output_room(Job *job, size_t count);
void output_commit(Job *job, const uint8_t *end);
/* Checks the limit, then adds exactly `count` bytes for the caller to fill. */
uint8_t *output_extend(Job *job, uint64_t count, uint64_t bit);
void output_finish(Job *job);

#endif
