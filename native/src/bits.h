/* Fields of bits, most significant first (COMMON-bit-order). */
#ifndef BITS_H
#define BITS_H

#include "job.h"

enum { MAX_FIELD_BITS = 56 }; /* What is left of a 64-bit word that starts anywhere in a byte. */

/* Positions count from the start of the input's view. */
typedef struct {
    Job *job;
    const uint8_t *data;
    uint64_t position;
    uint64_t end;
} BitReader;

static inline BitReader reader_at(Job *job, uint64_t position) {
    return (BitReader){job, job->input.data, position, (uint64_t)job->input.size * 8};
}

/* Slides the view up to the reader. */
static inline void reader_slide(BitReader *reader) {
    input_slide(reader->job, (size_t)(reader->position / 8));
    *reader = reader_at(reader->job, reader->position % 8);
}

static inline uint64_t bits_left(const BitReader *reader) { return reader->end - reader->position; }

/* The next MAX_FIELD_BITS or more bits, at the top of a word. Those past the end of the input are 0. */
static inline uint64_t peek_bits(const BitReader *reader) {
    return load_big_endian(reader->data + reader->position / 8) << reader->position % 8;
}

/* Reads a field of at least 1 bit. If it is not whole, the stream has broken `requirement`. */
static inline uint64_t read_bits(BitReader *reader, unsigned width, const char *requirement, const char *field) {
    if (bits_left(reader) < width) job_reject_cut(reader->job, requirement, reader->position, field);
    uint64_t value = peek_bits(reader) >> (64 - width);
    reader->position += width;
    return value;
}

typedef struct {
    Job *job;
    uint8_t *next;
    uint64_t bits;
    unsigned count; /* How many of the low bits belong to the unfinished byte at `next`. */
} BitWriter;

static inline BitWriter writer_start(Job *job) { return (BitWriter){job, output_room(job, 0), 0, 0}; }

/* Makes room for the next `size` bytes of fields, so that write_bits() need not check. */
static inline void writer_reserve(BitWriter *writer, size_t size) {
    output_commit(writer->job, writer->next);
    writer->next = output_room(writer->job, size);
}

/* `value` must fit `width`, which is at most MAX_FIELD_BITS. */
static inline void write_bits(BitWriter *writer, uint64_t value, unsigned width) {
    writer->bits = writer->bits << width | value;
    writer->count += width;
    store_big_endian(writer->next, writer->bits << (64 - writer->count) % 64);
    writer->next += writer->count / 8;
    writer->count %= 8;
}

static inline void write_padding(BitWriter *writer) {
    write_bits(writer, 0, (8 - writer->count) % 8);
    output_commit(writer->job, writer->next);
}

#endif
