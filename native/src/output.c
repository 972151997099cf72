/* The output buffer. If the job has a function to write with, the buffer is emptied as it fills. */
#include "job.h"

void output_check(Job *job, uint64_t count, uint64_t bit) {
    if (count > output_allowed(job)) job_reject_size(job, "output", bit);
}

static void write_out(Job *job, size_t count) {
    Output *output = &job->output;
    if (!output->io->write(output->io->context, output->data, count)) {
        job_fail(job, LZSPEC_IO_FAILED, "cannot write the output");
    }
    output->start += count;
    output->size -= count;
    memmove(output->data, output->data + count, output->size);
}

/* Going by the output so far, if it is all held and the input's size is known. Growing in one step keeps the memory in
 * large pages, and what is not used is never touched. */
static size_t likely_size(const Job *job) {
    const Input *input = &job->input;
    if (job->output.io || input->start == 0) return 0;
    uint64_t size = (uint64_t)job->output.size * input->whole.size / input->start * 9 / 8;
    return size < job->max_size ? (size_t)size : job->max_size;
}

uint8_t *output_room(Job *job, size_t count) {
    Output *output = &job->output;
    if (output->io && output->size > output->keep && output->size - output->keep >= BLOCK_SIZE) {
        /* Whole blocks only: file systems are slower when a write ends inside a page. */
        write_out(job, (output->size - output->keep) / BLOCK_SIZE * BLOCK_SIZE);
    }
    size_t needed = output->size + count + SLACK;
    if (needed > output->capacity) {
        size_t wanted = larger(needed + needed / 2, likely_size(job) + count);
        output->capacity = larger(needed, smaller(wanted, job->max_size + SLACK));
        output->data = job_resize(job, output->data, output->capacity, 1);
    }
    return output->data + output->size;
}

void output_commit(Job *job, const uint8_t *end) {
    size_t count = (size_t)(end - job->output.data) - job->output.size;
    output_check(job, count, 0);
    job->output.size += count;
}

uint8_t *output_extend(Job *job, uint64_t count, uint64_t bit) {
    output_check(job, count, bit);
    uint8_t *room = output_room(job, (size_t)count);
    job->output.size += (size_t)count;
    return room;
}

void output_finish(Job *job) {
    if (!job->output.io) output_room(job, 0); /* Even an empty result has an address. */
    else if (job->output.size > 0) write_out(job, job->output.size);
}
