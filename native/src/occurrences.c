/* The prefixes that end with a given piece are neighbours in sorted order. A search starts at one of them, and sweeps
 * both ways while enough last bytes are shared. Sorting the prefixes is sorting the suffixes of the reversed text. */
#include "occurrences.h"

#include <string.h>

/* ---- Suffix sorting by induction (SA-IS), in linear time ---- */

#define EMPTY UINT32_MAX

typedef struct {
    const uint32_t *text; /* Ends with its only 0. */
    size_t size, alphabet;
    uint32_t *order;
    bool *rising;      /* Whether a suffix sorts before the next one. */
    uint32_t *buckets; /* By first symbol: where the next such suffix goes. */
} Sorter;

static void sort_suffixes(Job *job, const uint32_t *text, size_t size, size_t alphabet, uint32_t *order);

static bool is_valley(const Sorter *sorter, size_t suffix) {
    return suffix > 0 && sorter->rising[suffix] && !sorter->rising[suffix - 1];
}

static void find_buckets(Sorter *sorter, bool ends) {
    memset(sorter->buckets, 0, sorter->alphabet * sizeof *sorter->buckets);
    for (size_t index = 0; index < sorter->size; index++) sorter->buckets[sorter->text[index]]++;
    uint32_t total = 0;
    for (size_t symbol = 0; symbol < sorter->alphabet; symbol++) {
        uint32_t count = sorter->buckets[symbol];
        sorter->buckets[symbol] = ends ? total + count : total;
        total += count;
    }
}

/* The order of the valleys gives that of the falling suffixes, and theirs gives that of the rising ones. */
static void induce(Sorter *sorter, const uint32_t *valleys, size_t count) {
    const uint32_t *text = sorter->text;
    uint32_t *order = sorter->order, *buckets = sorter->buckets;
    for (size_t place = 0; place < sorter->size; place++) order[place] = EMPTY;
    find_buckets(sorter, true);
    while (count-- > 0) order[--buckets[text[valleys[count]]]] = valleys[count];
    find_buckets(sorter, false);
    for (size_t place = 0; place < sorter->size; place++) {
        uint32_t before = order[place] - 1;
        if (before < sorter->size && !sorter->rising[before]) order[buckets[text[before]]++] = before;
    }
    find_buckets(sorter, true);
    for (size_t place = sorter->size; place-- > 0;) {
        uint32_t before = order[place] - 1;
        if (before < sorter->size && sorter->rising[before]) order[--buckets[text[before]]] = before;
    }
}

static bool equal_to_next_valley(const Sorter *sorter, size_t first, size_t second) {
    while (sorter->text[first++] == sorter->text[second++]) {
        if (is_valley(sorter, first) || is_valley(sorter, second)) {
            return is_valley(sorter, first) && is_valley(sorter, second) && sorter->text[first] == sorter->text[second];
        }
    }
    return false;
}

/* Numbers the stretches from valley to valley in sorted order, equal ones alike. Returns how many differ. */
static size_t name_valleys(Sorter *sorter, const uint32_t *valleys, size_t count, uint32_t *names) {
    uint32_t *order = sorter->order;
    uint32_t *name_at = order + count; /* By half the position: valleys are at least two apart. */
    for (size_t place = 0, found = 0; found < count; place++) {
        if (is_valley(sorter, order[place])) order[found++] = order[place];
    }
    uint32_t name = 0;
    for (size_t place = 0; place < count; place++) {
        if (place > 0 && !equal_to_next_valley(sorter, order[place - 1], order[place])) name++;
        name_at[order[place] / 2] = name;
    }
    for (size_t index = 0; index < count; index++) names[index] = name_at[valleys[index] / 2];
    return (size_t)name + 1;
}

/* Turns the valleys from text order to sorted order, by sorting the shorter text of their names. */
static void sort_valleys(Job *job, Sorter *sorter, uint32_t *valleys, size_t count) {
    uint32_t *order = sorter->order, *names = valleys + count;
    induce(sorter, valleys, count);
    size_t distinct = name_valleys(sorter, valleys, count, names);
    if (distinct < count) sort_suffixes(job, names, count, distinct, order);
    else for (size_t index = 0; index < count; index++) order[names[index]] = (uint32_t)index;
    for (size_t place = 0; place < count; place++) order[place] = valleys[order[place]];
    memcpy(valleys, order, count * sizeof *valleys);
}

/* `size` is at least 2. */
static void sort_suffixes(Job *job, const uint32_t *text, size_t size, size_t alphabet, uint32_t *order) {
    Sorter sorter = {text, size, alphabet, order, job_allocate(job, size, sizeof(bool)), NULL};
    sorter.buckets = job_allocate(job, alphabet, sizeof *sorter.buckets);
    sorter.rising[size - 1] = true;
    for (size_t index = size - 1; index-- > 0;) {
        uint32_t next = text[index + 1];
        sorter.rising[index] = text[index] == next ? sorter.rising[index + 1] : text[index] < next;
    }
    uint32_t *valleys = job_allocate(job, size, sizeof *valleys); /* At most half is used, and then their names. */
    size_t count = 0;
    for (size_t index = 1; index < size; index++) {
        if (is_valley(&sorter, index)) valleys[count++] = (uint32_t)index;
    }
    sort_valleys(job, &sorter, valleys, count);
    induce(&sorter, valleys, count);
    job_free(job, valleys);
    job_free(job, sorter.buckets);
    job_free(job, sorter.rising);
}

/* ---- Searching ---- */

enum { BRANCHES = 8 };

/* Gives the ends of all prefixes, the empty one included, in sorted order. */
static uint32_t *sort_prefixes(Job *job, const uint8_t *text, size_t size) {
    uint32_t *reversed = job_allocate(job, size + 1, sizeof *reversed);
    uint32_t *order = job_allocate(job, size + 1, sizeof *order);
    for (size_t index = 0; index < size; index++) reversed[index] = text[size - 1 - index] + 1u;
    if (size > 0) sort_suffixes(job, reversed, size + 1, 257, order);
    job_free(job, reversed);
    for (size_t place = 0; place <= size; place++) order[place] = (uint32_t)size - order[place];
    return order;
}

/* A prefix one byte shorter shares at most one byte less with its neighbour, so this takes linear time. */
static void measure_shared(Occurrences *occurrences, const uint8_t *text, size_t size, const uint32_t *order) {
    size_t shared = 0;
    for (size_t end = size; end > 0; end--) {
        size_t place = occurrences->places[end], other = order[place - 1];
        while (shared < smaller(end, other) && text[end - 1 - shared] == text[other - 1 - shared]) shared++;
        occurrences->levels[0][place].shared = (uint32_t)shared;
        shared -= shared > 0;
    }
}

/* Each level starts and ends with a run that shares nothing, which stops every sweep. */
static PrefixRun *add_level(Occurrences *occurrences, Job *job, size_t count) {
    return occurrences->levels[occurrences->level_count++] = job_allocate(job, count + BRANCHES, sizeof(PrefixRun));
}

static void add_upper_levels(Occurrences *occurrences, Job *job, size_t count) {
    while (count >= BRANCHES) {
        const PrefixRun *below = occurrences->levels[occurrences->level_count - 1];
        count /= BRANCHES;
        PrefixRun *level = add_level(occurrences, job, count);
        for (size_t index = 0; index < count; index++) {
            size_t shared = UINT32_MAX;
            for (int branch = 0; branch < BRANCHES; branch++) shared = smaller(shared, below++->shared);
            level[index].shared = (uint32_t)shared;
        }
    }
}

void occurrences_start(Occurrences *occurrences, Job *job, const uint8_t *text, size_t size) {
    uint32_t *order = sort_prefixes(job, text, size);
    *occurrences = (Occurrences){.places = job_allocate(job, size + 1, sizeof(uint32_t))};
    for (size_t place = 0; place <= size; place++) occurrences->places[order[place]] = (uint32_t)place;
    add_level(occurrences, job, size + 1);
    measure_shared(occurrences, text, size, order);
    job_free(job, order);
    add_upper_levels(occurrences, job, size + 1);
}

void occurrences_reveal(Occurrences *occurrences, size_t end) {
    while (occurrences->revealed < end) {
        size_t index = occurrences->places[++occurrences->revealed];
        for (unsigned level = 0; level < occurrences->level_count; level++, index /= BRANCHES) {
            occurrences->levels[level][index].latest = (uint32_t)occurrences->revealed;
        }
    }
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

size_t occurrences_latest(const Occurrences *occurrences, size_t start, size_t size) {
    size_t place = occurrences->places[start + size], latest = 0;
    sweep(occurrences, place + 1, true, size, &latest);
    size_t first = sweep(occurrences, place, false, size, &latest); /* It has the piece; the one before does not. */
    return larger(latest, occurrences->levels[0][first].latest);
}
