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

uint8_t *output_room(Job *job, size_t count) {
    Output *output = &job->output;
    if (output->io && output->size > output->keep && output->size - output->keep >= BLOCK_SIZE) {
        /* Whole blocks only: file systems are slower when a write ends inside a page. */
        write_out(job, (output->size - output->keep) / BLOCK_SIZE * BLOCK_SIZE);
    }
    size_t needed = output->size + count + SLACK;
    if (needed > output->capacity) {
        output->capacity = larger(needed, smaller(needed + needed / 2, job->max_size + SLACK));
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
