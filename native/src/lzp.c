/* LZP (spec/lzp.md). Whether a byte is predicted is close to a coin toss, so no loop branches on one flag. */
#include "formats.h"
#include "model.h"

enum { GROUP_SIZE = 8, LONGEST_GROUP = 1 + GROUP_SIZE, BATCH_SIZE = 256, CONTEXT_SIZE = 4 };

typedef struct {
    uint8_t *model;
    size_t hash, shift, mask; /* The hash is cut to its width where it is used. */
} Predictor;

/* LZP-initial-state */
static Predictor predictor_start(Job *job, const lzspec_options *options) {
    size_t size = (size_t)1 << options->bits;
    uint8_t *model = job_allocate(job, size, 1);
    if (options->model.data) model_read(job, options->model, model, size);
    return (Predictor){model, 0, options->shift, size - 1};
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

/* ---- Encoding ---- */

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

#if HAS_AVX2

/* Learns a batch, and notes each guess that it replaces. */
AVX2 ALWAYS_INLINE void learn_batch(Predictor *predictor, const uint8_t *data, uint8_t *guesses) {
    UNROLLED for (size_t index = 0; index < BATCH_SIZE; index++) {
        size_t byte = data[index];
        guesses[index] = *guess(predictor);
        learn(predictor, byte);
    }
}

/* The same if the hash fits 16 bits and depends only on the CONTEXT_SIZE bytes before, as it does by default. */
AVX2 ALWAYS_INLINE void learn_batch_by_context(Predictor *predictor, const uint8_t *data, uint8_t *guesses) {
    __m256i factor = _mm256_set1_epi16((short)(1 << predictor->shift));
    __m256i mask = _mm256_set1_epi16((short)predictor->mask);
    uint16_t hashes[BATCH_SIZE];
    for (size_t index = 0; index < BATCH_SIZE; index += 16) {
        __m256i hash = _mm256_setzero_si256();
        for (const uint8_t *bytes = data + index - CONTEXT_SIZE; bytes < data + index; bytes++) {
            hash = _mm256_mullo_epi16(hash, factor) ^ _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)bytes));
        }
        _mm256_storeu_si256((void *)(hashes + index), hash & mask);
    }
    UNROLLED for (size_t index = 0; index < BATCH_SIZE; index++) {
        uint8_t *entry = predictor->model + hashes[index];
        guesses[index] = *entry;
        *entry = data[index];
    }
    for (size_t index = BATCH_SIZE - CONTEXT_SIZE; index < BATCH_SIZE; index++) advance(predictor, data[index]);
}

/* With a batch's guesses at hand, each group is compared and packed in one step. */
AVX2 static uint8_t *encode_batches(Job *job, Predictor *shared, size_t size, uint8_t *next) {
    uint64_t places[256] = {0x0706050403020100}; /* For each control byte, the places of its literals. */
    for (unsigned control = 1; control < 256; control++) {
        uint64_t more = places[control & (control - 1)], below = ((uint64_t)1 << 8 * trailing_zeros(control)) - 1;
        places[control] = (more & below) | (more >> 8 & ~below);
    }
    Predictor predictor = *shared;
    bool by_context = job->options->bits <= smaller(16, CONTEXT_SIZE * predictor.shift);
    for (const uint8_t *start = job->input.data, *data = start; data < start + size; data += BATCH_SIZE) {
        uint8_t guesses[BATCH_SIZE];
        if (by_context && data > start) learn_batch_by_context(&predictor, data, guesses);
        else learn_batch(&predictor, data, guesses);
        UNROLLED for (size_t index = 0; index < BATCH_SIZE; index += GROUP_SIZE) {
            __m128i bytes = _mm_loadl_epi64((const void *)(data + index));
            __m128i hits = _mm_cmpeq_epi8(bytes, _mm_loadl_epi64((const void *)(guesses + index)));
            uint8_t control = *next = (uint8_t)_mm_movemask_epi8(hits);
            _mm_storel_epi64((void *)(next + 1), _mm_shuffle_epi8(bytes, _mm_loadl_epi64((void *)&places[control])));
            next += LONGEST_GROUP - count_ones(control);
        }
    }
    *shared = predictor;
    return next;
}

#endif

void lzp_encode(Job *job, const lzspec_options *options) {
    Predictor shared = predictor_start(job, options);
    while (!job->input.last) {
        input_slide(job, job->input.size); /* Only the last view can end inside a group. */
        const uint8_t *data = job->input.data;
        size_t size = job->input.size, used = 0;
        uint8_t *next = output_room(job, (size / GROUP_SIZE + 1) * LONGEST_GROUP);
#if HAS_AVX2
        if (job->avx2 && size >= BATCH_SIZE) {
            used = size - size % BATCH_SIZE;
            next = encode_batches(job, &shared, used, next);
        }
#endif
        Predictor predictor = shared; /* A copy whose address is not passed on stays in registers. */
        for (; size - used >= GROUP_SIZE; used += GROUP_SIZE) {
            next = encode_group(&predictor, data + used, GROUP_SIZE, next);
        }
        if (used < size) next = encode_group(&predictor, data + used, size - used, next);
        shared = predictor;
        output_commit(job, next);
    }
}

/* ---- Decoding ---- */

/* Gives one group (LZP-predicted), and returns the next. It has no branches if `control` is a constant. */
ALWAYS_INLINE const uint8_t *decode_group(Predictor *predictor, size_t control, const uint8_t *group, uint8_t *data,
                                          size_t *next_control) {
    const uint8_t *literal = group + 1, *end = group + LONGEST_GROUP - count_ones(control);
    *next_control = *end; /* Loaded first, so that a wrong jump is found out sooner. */
    UNROLLED for (size_t flag = 0; flag < GROUP_SIZE; flag++) {
        uint8_t byte = control >> flag & 1 ? *guess(predictor) : *literal++;
        if (!(control >> flag & 1)) *guess(predictor) = byte;
        advance(predictor, byte);
        data[flag] = byte;
    }
    return end;
}

#define CASE(value) \
    case value: group = decode_group(&predictor, value, group, next, &control); break;
#define CASES_4(first) CASE(first) CASE(first + 1) CASE(first + 2) CASE(first + 3)
#define CASES_16(first) CASES_4(first) CASES_4(first + 4) CASES_4(first + 8) CASES_4(first + 12)
#define CASES_64(first) CASES_16(first) CASES_16(first + 16) CASES_16(first + 32) CASES_16(first + 48)

/* Decodes while a group is sure to be whole. Each control byte jumps to code of its own. The processor seldom foresees
 * the jump, but recovers while the group before still waits for the model. That beats masks in place of branches. */
static const uint8_t *decode_groups(Job *job, Predictor *shared, const uint8_t *group, const uint8_t *end) {
    Predictor predictor = *shared;
    uint8_t *next = output_room(job, job->input.size * GROUP_SIZE);
    for (size_t control = *group; end - group >= LONGEST_GROUP; next += GROUP_SIZE) {
        switch (control) { CASES_64(0) CASES_64(64) CASES_64(128) CASES_64(192) }
    }
    *shared = predictor;
    output_commit(job, next);
    return group;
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
    Predictor predictor = predictor_start(job, options);
    for (size_t used = 0; !job->input.last;) {
        input_slide(job, used);
        const uint8_t *group = job->input.data, *end = group + job->input.size;
        if (!options->strict && job->input.size * GROUP_SIZE <= output_allowed(job)) {
            group = decode_groups(job, &predictor, group, end);
        }
        while (end - group >= (job->input.last ? 1 : LONGEST_GROUP)) group = decode_checked(job, &predictor, group);
        used = (size_t)(group - job->input.data);
    }
}
