/* Failure, progress and memory. */
#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE /* For madvise(). */
#endif

#include "job.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

static _Noreturn void escape(Job *job, lzspec_status status) {
    job->status = status;
    longjmp(job->escape, 1);
}

static void blame(Job *job, const char *requirement, uint64_t bit) {
    job->result->requirement = requirement;
    job->result->bit = bit + (uint64_t)job->input.start * 8;
}

_Noreturn void job_reject(Job *job, const char *requirement, uint64_t bit, const char *reason, ...) {
    va_list arguments;
    va_start(arguments, reason);
    vsnprintf(job->result->reason, LZSPEC_REASON_SIZE, reason, arguments);
    va_end(arguments);
    blame(job, requirement, bit);
    escape(job, LZSPEC_REJECTED);
}

_Noreturn void job_reject_cut(Job *job, const char *requirement, uint64_t bit, const char *field) {
    job_reject(job, requirement, bit, "the stream ends before this %s field is whole", field);
}

_Noreturn void job_reject_size(Job *job, const char *what, uint64_t bit) {
    blame(job, "COMMON-size-limit", bit);
    job_fail(job, LZSPEC_TOO_LARGE,
             "the %s is over the limit of %zu bytes; raise --max-size (max_size in Python) to allow it", what,
             job->max_size);
}

_Noreturn void job_fail(Job *job, lzspec_status status, const char *reason, ...) {
    va_list arguments;
    va_start(arguments, reason);
    vsnprintf(job->result->reason, LZSPEC_REASON_SIZE, reason, arguments);
    va_end(arguments);
    escape(job, status);
}

void job_check_range(Job *job, const char *parameter, uint32_t value, uint32_t least, uint32_t greatest) {
    if (value >= least && value <= greatest) return;
    job_fail(job, LZSPEC_BAD_PARAMETER, "%s=%lu is not allowed; %s is a whole number from %lu to %lu", parameter,
             (unsigned long)value, parameter, (unsigned long)least, (unsigned long)greatest);
}

void job_progress(Job *job, size_t done) {
    const lzspec_options *options = job->options;
    if (options->progress && !options->progress(options->context, done)) {
        job_fail(job, LZSPEC_CANCELLED, "the call was cancelled");
    }
}

/* Large pages make fresh memory several times cheaper, and look-ups in big tables too. The advice covers whole pages,
 * since realloc() has to copy a block whose pages differ in it. */
void prefer_large_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    if (size < 4 << 20) return;
    size_t before = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
    madvise((void *)((uintptr_t)memory - before), before + size, MADV_HUGEPAGE);
#else
    (void)memory, (void)size;
#endif
}

static _Noreturn void fail_for_memory(Job *job) { job_fail(job, LZSPEC_NO_MEMORY, "there is not enough memory"); }

/* NULL finds a free slot. */
static void **slot_of(Job *job, const void *memory) {
    for (size_t index = 0; index < MAX_ALLOCATIONS; index++) {
        if (job->allocations[index] == memory) return &job->allocations[index];
    }
    fail_for_memory(job);
}

static void *record(Job *job, void **slot, void *memory, size_t size) {
    if (!memory) fail_for_memory(job);
    prefer_large_pages(memory, size);
    return *slot = memory;
}

static size_t size_of_array(Job *job, size_t count, size_t item_size) {
    if (count > SIZE_MAX / 2 / item_size) fail_for_memory(job);
    return larger(count * item_size, 1);
}

void *job_allocate(Job *job, size_t count, size_t item_size) {
    void **slot = slot_of(job, NULL);
    size_t size = size_of_array(job, count, item_size);
    return record(job, slot, calloc(size, 1), size);
}

void *job_resize(Job *job, void *memory, size_t count, size_t item_size) {
    void **slot = slot_of(job, memory);
    size_t size = size_of_array(job, count, item_size);
    return record(job, slot, realloc(memory, size), size);
}

void *job_grow(Job *job, void *memory, size_t *capacity, size_t count, size_t item_size) {
    if (count <= *capacity) return memory;
    *capacity = count + count / 2;
    return job_resize(job, memory, *capacity, item_size);
}

void job_free(Job *job, void *memory) {
    if (memory) *slot_of(job, memory) = NULL;
    free(memory);
}

void job_free_all(Job *job, const void *kept) {
    for (size_t index = 0; index < MAX_ALLOCATIONS; index++) {
        if (job->allocations[index] && job->allocations[index] != kept) free(job->allocations[index]);
    }
}
