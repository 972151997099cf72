/* LZP (spec/lzp.md). Whether a byte is predicted is close to a coin toss, so no loop branches on one flag. */
#include "formats.h"
#include "model.h"

enum { GROUP_SIZE = 8, LONGEST_GROUP = 1 + GROUP_SIZE, HEAD_SIZE = 5 };

typedef struct {
    uint8_t *model;           /* model[-1] is always 0. */
    size_t hash, shift, mask; /* The hash is cut to its width where it is used. */
} Predictor;

/* LZP-initial-state */
static Predictor predictor_start(Job *job, const lzspec_options *options) {
    size_t size = (size_t)1 << options->bits;
    uint8_t *memory = job_allocate(job, 1 + size, 1);
    if (options->model.data) model_read(job, options->model, memory + 1, size);
    return (Predictor){memory + 1, 0, options->shift, size - 1};
}

static inline uint8_t *guess(const Predictor *predictor) {
    return &predictor->model[predictor->hash & predictor->mask];
}

/* LZP-hash */
static inline void advance(Predictor *predictor, size_t byte) {
    predictor->hash = predictor->hash << predictor->shift ^ byte;
}

/* LZP-literal. Storing a predicted byte changes nothing, so this does for any byte. */
static inline void learn(Predictor *predictor, size_t byte) {
    *guess(predictor) = (uint8_t)byte;
    advance(predictor, byte);
}

/* LZP-encode, LZP-flag-order. Each byte is written as a literal, and a predicted one is then written over. */
static inline uint8_t *encode_group(Predictor *predictor, const uint8_t *data, size_t size, uint8_t *group) {
    uint8_t *next = group + 1;
    size_t misses = 0;
    for (size_t index = 0; index < size; index++) {
        uint8_t byte = data[index];
        size_t missed = *guess(predictor) != byte;
        misses += missed << index;
        *next = byte;
        next += missed;
        learn(predictor, byte);
    }
    *group = (uint8_t)(misses ^ ((1u << size) - 1));
    return next;
}

void lzp_encode(Job *job, const lzspec_options *options) {
    Predictor predictor = predictor_start(job, options);
    for (size_t used = 0; !job->input.last;) {
        input_slide(job, used);
        const uint8_t *data = job->input.data;
        size_t size = job->input.size;
        uint8_t *next = output_room(job, (size / GROUP_SIZE + 1) * LONGEST_GROUP);
        for (used = 0; size - used >= GROUP_SIZE; used += GROUP_SIZE) {
            next = encode_group(&predictor, data + used, GROUP_SIZE, next);
        }
        if (job->input.last && used < size) next = encode_group(&predictor, data + used, size - used, next);
        output_commit(job, next);
    }
}

/* Gives `size` bytes, and returns the end of their literals (LZP-predicted). It is fast only if `flags` is a constant,
 * so that the compiler can take out the branches. */
static inline const uint8_t *decode_fixed(Predictor *predictor, size_t flags, size_t size, const uint8_t *literals,
                                          uint8_t *data) {
    for (size_t index = 0; index < size; index++) {
        bool predicted = flags >> index & 1;
        uint8_t byte = predicted ? *guess(predictor) : *literals++;
        if (!predicted) *guess(predictor) = byte;
        advance(predictor, byte);
        data[index] = byte;
    }
    return literals;
}

/* The same for any flags, with masks in place of branches. Each hash waits for the guess before it, so a literal takes
 * its guess from model[-1], which adds nothing and is always in the cache. */
static inline const uint8_t *decode_masked(Predictor *predictor, size_t flags, size_t size, const uint8_t *literals,
                                           uint8_t *data) {
    for (size_t index = 0; index < size; index++) {
        size_t flag = flags >> index & 1;
        size_t predicted = 0 - flag; /* All ones or all zeros. */
        size_t guessed = (predictor->model - 1 + flag)[predictor->hash & (predictor->mask & predicted)];
        size_t byte = (*literals & ~predicted) ^ guessed;
        learn(predictor, byte);
        data[index] = (uint8_t)byte;
        literals += 1 - flag;
    }
    return literals;
}

#define CASE(flags) \
    case flags: literals = decode_fixed(predictor, flags, HEAD_SIZE, literals, data); break;
#define FOUR_CASES(first) CASE(first) CASE(first + 1) CASE(first + 2) CASE(first + 3)

/* One jump picks code made for the first flags. The processor seldom foresees the jump, but recovers while the masked
 * end of the group before is still waiting for the model. On text this beats either method alone. */
static inline const uint8_t *decode_group(Predictor *predictor, const uint8_t *group, uint8_t *data) {
    size_t control = *group;
    const uint8_t *literals = group + 1;
    if (control == 0) return decode_fixed(predictor, 0, GROUP_SIZE, literals, data); /* Data that does not compress. */
    switch (control % (1 << HEAD_SIZE)) {
        FOUR_CASES(0) FOUR_CASES(4) FOUR_CASES(8) FOUR_CASES(12)
        FOUR_CASES(16) FOUR_CASES(20) FOUR_CASES(24) FOUR_CASES(28)
    }
    return decode_masked(predictor, control >> HEAD_SIZE, GROUP_SIZE - HEAD_SIZE, literals, data + HEAD_SIZE);
}

/* One group with every check: for the end of the stream (LZP-tail), near the size limit, and for a strict job. */
static const uint8_t *decode_checked(Job *job, Predictor *predictor, const uint8_t *group) {
    const uint8_t *view = job->input.data, *end = view + job->input.size, *literal = group + 1;
    uint8_t *data = output_room(job, GROUP_SIZE);
    size_t control = *group, allowed = output_allowed(job), flag = 0;
    bool strict = job->options->strict;
    for (; flag < GROUP_SIZE && (control >> flag & 1 || literal < end); flag++) {
        uint64_t bit = (uint64_t)(literal - view) * 8;
        bool predicted = control >> flag & 1;
        if (strict && !predicted && *literal == *guess(predictor)) {
            job_reject(job, "LZP-needless-literal", bit, "the model had predicted this literal");
        }
        if (flag == allowed) job_reject_size(job, "output", bit);
        data[flag] = predicted ? *guess(predictor) : *literal++;
        learn(predictor, data[flag]);
    }
    uint64_t bit = (uint64_t)(group - view) * 8;
    if (strict && control >> flag) {
        job_reject(job, "LZP-flag-after-stop", bit, "a flag is 1 after the stop at flag %zu", flag);
    }
    if (strict && flag == 0) job_reject(job, "LZP-empty-group", bit, "the last control byte gives no output");
    output_commit(job, data + flag);
    return literal;
}

void lzp_decode(Job *job, const lzspec_options *options) {
    Predictor start = predictor_start(job, options);
    for (size_t used = 0; !job->input.last;) {
        input_slide(job, used);
        const uint8_t *group = job->input.data, *end = group + job->input.size;
        if (!options->strict && job->input.size * GROUP_SIZE <= output_allowed(job)) {
            Predictor predictor = start;
            uint8_t *next = output_room(job, job->input.size * GROUP_SIZE);
            for (; end - group >= LONGEST_GROUP; next += GROUP_SIZE) group = decode_group(&predictor, group, next);
            output_commit(job, next);
            start = predictor;
        }
        while (end - group >= (job->input.last ? 1 : LONGEST_GROUP)) group = decode_checked(job, &start, group);
        used = (size_t)(group - job->input.data);
    }
}
