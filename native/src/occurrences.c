/* The prefixes that end with a given piece are neighbours in sorted order. A search starts at one of them, and sweeps
 * both ways while enough last bytes are shared. Sorting the prefixes is sorting the suffixes of the reversed text. */
#include "occurrences.h"

#include "shared.h"
#include "suffixes.h"

enum { BRANCHES = 8, AHEAD = 16, CACHED_LEVELS = 4, STEPS_PER_REPORT = 1 << 20 };

/* Each level starts and ends with a run that shares nothing, which stops every sweep. */
static void make_levels(Occurrences *occurrences, Job *job, size_t count) {
    size_t starts[OCCURRENCES_MOST_LEVELS] = {0}, total = 0;
    for (occurrences->level_count = 0; count > 0; count /= BRANCHES) {
        starts[occurrences->level_count++] = total;
        total += (count / BRANCHES + 1) * BRANCHES;
    }
    occurrences->memory = job_resize(job, occurrences->memory, total + BRANCHES, sizeof(PrefixRun));
    PrefixRun *runs = memset(at_cache_line(occurrences->memory), 0, total * sizeof *runs);
    for (unsigned level = 0; level < occurrences->level_count; level++)
        occurrences->levels[level] = runs + starts[level];
}

static void fill_upper_levels(Occurrences *occurrences, size_t count) {
    for (unsigned level = 1; level < occurrences->level_count; level++) {
        const PrefixRun *below = occurrences->levels[level - 1];
        count /= BRANCHES;
        for (size_t index = 0; index < count; index++) {
            size_t shared = UINT32_MAX;
            for (int branch = 0; branch < BRANCHES; branch++) shared = smaller(shared, below++->shared);
            occurrences->levels[level][index].shared = (uint32_t)shared;
        }
    }
}

/* Turns each suffix's note from the suffix that sorts before it into how much the two share. A suffix one byte shorter
 * shares at most one byte less with its neighbour, so this takes linear time. */
static void measure_shared(Job *job, size_t done, const uint8_t *text, size_t size, uint32_t *notes) {
    for (size_t suffix = 0, shared = 0; suffix < size; suffix++) {
        if (suffix % STEPS_PER_REPORT == STEPS_PER_REPORT - 1) job_progress(job, done);
        if (suffix + AHEAD < size) PREFETCH(text + notes[suffix + AHEAD]);
        size_t other = notes[suffix], limit = size - larger(suffix, other);
        shared = smaller(shared, limit);
        shared += shared_size(text + suffix + shared, text + other + shared, limit - shared);
        notes[suffix] = (uint32_t)shared;
        shared -= shared > 0;
    }
}

void occurrences_start(Occurrences *occurrences, Job *job, size_t done, const uint8_t *text, size_t size) {
    if (size >= INT32_MAX) job_fail(job, LZSPEC_NO_MEMORY, "the data is too long to index");
    uint8_t *reversed = job_resize(job, NULL, size + SLACK, 1);
    for (size_t index = 0; index < size; index++) reversed[index] = text[size - 1 - index];
    memset(reversed + size, 0, SLACK);
    int32_t *order = job_resize(job, NULL, size + 1, sizeof *order);
    order[0] = (int32_t)size;
    suffixes_sort(job, done, reversed, (int32_t)size, order + 1);

    uint32_t *places = occurrences->places = job_resize(job, occurrences->places, size + 1, sizeof *places);
    for (size_t place = 1; place <= size; place++) {
        if (place % STEPS_PER_REPORT == 0) job_progress(job, done);
        if (place + AHEAD <= size) PREFETCH(&places[order[place + AHEAD]]);
        places[order[place]] = (uint32_t)order[place - 1];
    }
    measure_shared(job, done, reversed, size, places);
    job_free(job, reversed);

    make_levels(occurrences, job, size + 1);
    for (size_t place = 1; place <= size; place++) {
        if (place % STEPS_PER_REPORT == 0) job_progress(job, done);
        if (place + AHEAD <= size) PREFETCH(&places[order[place + AHEAD]]);
        occurrences->levels[0][place].shared = places[order[place]];
        places[order[place]] = (uint32_t)place;
    }
    job_free(job, order);
    fill_upper_levels(occurrences, size + 1);
    occurrences->size = size;
    occurrences->revealed = 0;
}

static size_t place_of(const Occurrences *occurrences, size_t end) {
    return occurrences->places[occurrences->size - end];
}

void occurrences_reveal(Occurrences *occurrences, size_t end) {
    for (size_t next = occurrences->revealed + 1; next <= end; next++) {
        /* Searches are about to start at these places too. */
        size_t index = place_of(occurrences, smaller(next + 3 * AHEAD, occurrences->size));
        for (unsigned level = 0; level + CACHED_LEVELS < occurrences->level_count; level++, index /= BRANCHES) {
            PREFETCH(&occurrences->levels[level][index]);
        }
        index = place_of(occurrences, next);
        for (unsigned level = 0; level < occurrences->level_count; level++, index /= BRANCHES) {
            occurrences->levels[level][index].latest = (uint32_t)next;
        }
    }
    occurrences->revealed = end;
}

/* Goes one way from place `index` over prefixes that share `size` bytes, in the longest runs that it can. Raises
 * `latest` to the greatest end among them, and returns the place where it stopped. */
static size_t sweep(const Occurrences *occurrences, size_t index, bool forward, size_t size, size_t *latest) {
    size_t first_branch = forward ? 0 : BRANCHES - 1;
    bool climbing = true;
    for (unsigned level = 0;;) {
        const PrefixRun *run = &occurrences->levels[level][index];
        if (run->shared >= size) {
            *latest = larger(*latest, run->latest);
            index = forward ? index + 1 : index - 1;
            if (!climbing || index % BRANCHES != first_branch) continue;
            index /= BRANCHES;
            level++;
        } else {
            if (level == 0) return index;
            climbing = false;
            index = index * BRANCHES + first_branch;
            level--;
        }
    }
}

size_t occurrences_latest(const Occurrences *occurrences, size_t end, size_t size) {
    size_t place = place_of(occurrences, end), latest = 0;
    sweep(occurrences, place + 1, true, size, &latest);
    size_t first = sweep(occurrences, place, false, size, &latest); /* It has the piece; the one before does not. */
    return larger(latest, occurrences->levels[0][first].latest);
}
