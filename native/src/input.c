/* The view of the input. */
#include "job.h"

static void check_size(Job *job, size_t size) {
    if (size <= job->max_size) return;
    job->input.start = 0;
    job_reject_size(job, "input", 0);
}

/* Reads until the buffer holds `wanted` bytes or the input ends (COMMON-short-reads). Returns how many it holds. */
static size_t fill(Job *job, uint8_t *buffer, size_t held, size_t wanted) {
    const lzspec_io *io = job->input.io;
    for (size_t count = 1; count > 0 && held < wanted; held += count) {
        count = wanted - held;
        if (!io->read(io->context, buffer + held, &count)) job_fail(job, LZSPEC_IO_FAILED, "cannot read the input");
    }
    check_size(job, job->input.start + held);
    memset(buffer + held, 0, SLACK);
    return held;
}

static void hold_all(Job *job) {
    Input *input = &job->input;
    for (size_t wanted = BLOCK_SIZE; input->io; wanted *= 2) {
        wanted = smaller(wanted, job->max_size + 1);
        input->whole.data = input->held = job_resize(job, input->held, wanted + SLACK, 1);
        input->whole.size = fill(job, input->held, input->whole.size, wanted);
        if (input->whole.size < wanted) input->io = NULL;
    }
}

static void slide_by_reading(Job *job, size_t used) {
    Input *input = &job->input;
    if (!input->buffer) input->buffer = job_resize(job, NULL, BLOCK_SIZE + SLACK, 1);
    memmove(input->buffer, input->buffer + used, input->size - used);
    input->data = input->buffer;
    input->size = fill(job, input->buffer, input->size - used, BLOCK_SIZE);
    input->last = input->size < BLOCK_SIZE;
}

/* The caller's memory has no slack, so a view that comes near its end is a copy. */
static void view_memory(Job *job, size_t wanted) {
    Input *input = &job->input;
    check_size(job, input->whole.size);
    size_t left = input->whole.size - input->start;
    input->data = input->whole.data + input->start;
    input->size = smaller(left, wanted);
    input->last = input->size == left;
    if (input->held || left - input->size >= SLACK) return;
    input->buffer = job_resize(job, input->buffer, left + SLACK, 1);
    input->data = memcpy(input->buffer, input->data, left);
    memset(input->buffer + left, 0, SLACK);
}

void input_slide(Job *job, size_t used) {
    job->input.start += used;
    job_progress(job, job->input.start);
    if (job->input.io) slide_by_reading(job, used);
    else view_memory(job, BLOCK_SIZE);
}

void input_view_all(Job *job) {
    Input *input = &job->input;
    if (input->io && input->buffer) { /* The first view has been read. */
        input->whole = (lzspec_bytes){input->held = input->buffer, input->size};
        input->buffer = NULL;
        if (input->last) input->io = NULL;
    }
    hold_all(job);
    view_memory(job, SIZE_MAX);
}

/* Reading a file twice is faster than holding it. */
void input_allow_rewind(Job *job) {
    if (job->input.io && !job->input.io->rewind) hold_all(job);
}

void input_rewind(Job *job) {
    Input *input = &job->input;
    if (input->io && !input->io->rewind(input->io->context)) {
        job_fail(job, LZSPEC_IO_FAILED, "cannot read the input again");
    }
    input->start = input->size = 0;
    input->last = false;
}
