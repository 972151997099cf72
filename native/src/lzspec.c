/* The public functions. */
#include <stdlib.h>

#include "formats.h"

typedef enum { ENCODE, DECODE } Direction;

static Codec *const CODECS[][2] = {
    [LZSPEC_LZP] = {lzp_encode, lzp_decode},
    [LZSPEC_LZD] = {lzd_encode, lzd_decode},
    [LZSPEC_LZPW] = {lzpw_encode, lzpw_decode},
    [LZSPEC_LZ77] = {lz77_encode, lz77_decode},
    [LZSPEC_HUFFMAN] = {huffman_encode, huffman_decode},
};

static const lzspec_options DEFAULTS = {
    .shift = 4, .bits = 16, .diction = 1, .offset = 2, .length = 1, .history = 2,
    .max_symbols = UINT32_MAX, .max_size = LZSPEC_DEFAULT_MAX_SIZE,
};

lzspec_options lzspec_defaults(void) { return DEFAULTS; }

static void check_options(Job *job, lzspec_format format, const lzspec_options *options) {
    job_check_range(job, "format", format, 0, LZSPEC_HUFFMAN);
    if (format == LZSPEC_LZP) {
        job_check_range(job, "shift", options->shift, 0, 24);
        job_check_range(job, "bits", options->bits, 1, 24);
    } else if (format == LZSPEC_LZD) {
        job_check_range(job, "diction", options->diction, 1, 4);
        job_check_range(job, "offset", options->offset, 1, 4);
        job_check_range(job, "length", options->length, 1, 4);
        job_check_range(job, "history", options->history, 1, 4);
    } else if (format == LZSPEC_LZPW) {
        job_check_range(job, "promote", options->promote, 0, LZSPEC_PROMOTE_FAMILY);
        job_check_range(job, "max_symbols", options->max_symbols, 1, UINT32_MAX);
        job_check_range(job, "unit", options->unit, 0, LZSPEC_UNIT_UTF8);
    } else if (format == LZSPEC_LZ77) {
        job_check_range(job, "layout", options->layout, 0, LZSPEC_LAYOUT_PROSE);
    }
    if (options->max_size > LZSPEC_GREATEST_MAX_SIZE) {
        job_fail(job, LZSPEC_BAD_PARAMETER, "max_size is at most %ld", (long)LZSPEC_GREATEST_MAX_SIZE);
    }
}

/* The job is not a variable of this function, since longjmp() would leave such a one undefined. */
NEVER_INLINE void attempt(Job *job, Direction direction, lzspec_format format) {
    if (setjmp(job->escape)) return;
    check_options(job, format, job->options);
    CODECS[format][direction](job, job->options);
    output_finish(job);
}

static lzspec_status run(Direction direction, lzspec_format format, const lzspec_options *options, Input input,
                         lzspec_result *result) {
    if (!options) options = &DEFAULTS;
    Job job = {.input = input, .output.io = input.io, .options = options, .max_size = options->max_size};
    job.avx2 = !options->portable && processor_has_avx2();
    job.result = result;
    result->requirement = "";
    result->reason[0] = '\0';
    attempt(&job, direction, format);

    bool has_output = job.status == LZSPEC_OK && !job.output.io;
    result->data = has_output ? job.output.data : NULL;
    result->size = has_output ? job.output.size : 0;
    if (direction == ENCODE || !*result->requirement) result->bit = 0;
    job_free_all(&job, result->data);
    return job.status;
}

static Input in_memory(const void *bytes, size_t size) {
    return (Input){.whole = {size > 0 ? bytes : (const void *)"", size}};
}

lzspec_status lzspec_encode(lzspec_format format, const lzspec_options *options, const void *data, size_t size,
                            lzspec_result *result) {
    return run(ENCODE, format, options, in_memory(data, size), result);
}

lzspec_status lzspec_decode(lzspec_format format, const lzspec_options *options, const void *stream, size_t size,
                            lzspec_result *result) {
    return run(DECODE, format, options, in_memory(stream, size), result);
}

lzspec_status lzspec_encode_io(lzspec_format format, const lzspec_options *options, const lzspec_io *io,
                               lzspec_result *result) {
    return run(ENCODE, format, options, (Input){.io = io}, result);
}

lzspec_status lzspec_decode_io(lzspec_format format, const lzspec_options *options, const lzspec_io *io,
                               lzspec_result *result) {
    return run(DECODE, format, options, (Input){.io = io}, result);
}

void lzspec_free(lzspec_result *result) {
    free(result->data);
    result->data = NULL;
    result->size = 0;
}
