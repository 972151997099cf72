/* Sorting by induction: the SA-IS of Nong, Zhang and Chan (2009), with Yuta Mori's way of keeping a suffix's kind in
 * its sign. A suffix *rises* if it sorts before the next one, and is a *valley* if it rises and the one before does
 * not. */
#include "suffixes.h"

enum { AHEAD = 32, STEPS_PER_REPORT = 1 << 20 };

/* The text is bytes at first, and `wide` names in the recursion. */
typedef struct {
    Job *job;
    size_t done;
    const void *text;
    int32_t size, alphabet;
    int32_t *order;
    int32_t *counts, *buckets; /* By first symbol: how many suffixes have it, and where the next such goes. */
} Sorter;

static void sort_names(Sorter sorter);

ALWAYS_INLINE int32_t symbol(const Sorter *sorter, bool wide, int32_t place) {
    return wide ? ((const int32_t *)sorter->text)[place] : ((const uint8_t *)sorter->text)[place];
}

ALWAYS_INLINE void foresee(const Sorter *sorter, bool wide, int32_t place) {
    PREFETCH((const char *)sorter->text + (size_t)(place > 0 ? place - 1 : 0) * (wide ? sizeof(int32_t) : 1));
}

ALWAYS_INLINE void report(const Sorter *sorter, int32_t step) {
    if (UNLIKELY(step % STEPS_PER_REPORT == STEPS_PER_REPORT - 1)) job_progress(sorter->job, sorter->done);
}

ALWAYS_INLINE void find_buckets(const Sorter *sorter, bool ends) {
    for (int32_t first = 0, total = 0; first < sorter->alphabet; total += sorter->counts[first++]) {
        sorter->buckets[first] = ends ? total + sorter->counts[first] : total;
    }
}

/* The order of the valleys gives that of the falling suffixes, and theirs gives that of the rising ones. In each pass a
 * negative entry is a suffix whose predecessor is not for this pass. With `only_valleys`, just those are left at the
 * end, as complements. */
ALWAYS_INLINE void induce(const Sorter *sorter, bool wide, bool only_valleys) {
    int32_t *order = sorter->order, *buckets = sorter->buckets, size = sorter->size;
    find_buckets(sorter, false);
    for (int32_t place = -1; place < size; place++) {
        report(sorter, place);
        if (place < size - AHEAD) foresee(sorter, wide, order[place + AHEAD]);
        int32_t suffix = place < 0 ? size : order[place]; /* The empty suffix comes first. */
        if (place >= 0) order[place] = only_valleys && suffix >= 0 ? 0 : ~suffix;
        if (suffix-- <= 0) continue;
        int32_t first = symbol(sorter, wide, suffix);
        order[buckets[first]++] = suffix > 0 && symbol(sorter, wide, suffix - 1) < first ? ~suffix : suffix;
    }
    find_buckets(sorter, true);
    for (int32_t place = size; place-- > 0;) {
        report(sorter, place);
        if (place >= AHEAD) foresee(sorter, wide, order[place - AHEAD]);
        int32_t suffix = order[place];
        if (suffix-- <= 0) {
            if (!only_valleys) order[place] = ~order[place];
            continue;
        }
        int32_t first = symbol(sorter, wide, suffix);
        order[--buckets[first]] = suffix == 0 || symbol(sorter, wide, suffix - 1) > first ? ~suffix : suffix;
    }
}

/* Lists the valleys from the last to the first, and counts symbols on the way. */
ALWAYS_INLINE int32_t find_valleys(const Sorter *sorter, bool wide, int32_t *valleys) {
    int32_t count = 0, next = symbol(sorter, wide, sorter->size - 1);
    bool rises = false;
    sorter->counts[next]++;
    for (int32_t suffix = sorter->size - 1; suffix > 0; suffix--) {
        int32_t before = symbol(sorter, wide, suffix - 1);
        bool before_rises = before < next + rises;
        sorter->counts[before]++;
        valleys[count] = suffix;
        count += rises > before_rises;
        rises = before_rises;
        next = before;
    }
    return count;
}

/* Numbers the stretches from valley to valley in sorted order, equal ones alike, into `names`. Returns how many differ.
 */
ALWAYS_INLINE int32_t name_valleys(const Sorter *sorter, bool wide, const int32_t *valleys, int32_t count,
                                   int32_t *names) {
    int32_t *order = sorter->order, *notes = order + count; /* By half the place: valleys are at least two apart. */
    for (int32_t place = 0, found = 0; found < count; place++) {
        order[found] = ~order[place];
        found += order[found] > 0;
    }
    /* The last stretch runs off the text, so it is like no other. */
    for (int32_t index = 0; index < count; index++)
        notes[valleys[index] / 2] = index ? valleys[index - 1] - valleys[index] + 1 : 0;
    int32_t name = -1;
    for (int32_t place = 0, previous = 0, previous_size = -1; place < count; place++) {
        report(sorter, place);
        if (place < count - AHEAD) {
            PREFETCH(&notes[order[place + AHEAD] / 2]);
            foresee(sorter, wide, order[place + AHEAD] + 1);
        }
        int32_t valley = order[place], size = notes[valley / 2], same = 0;
        if (size == previous_size) {
            while (same < size && symbol(sorter, wide, valley + same) == symbol(sorter, wide, previous + same)) same++;
        }
        name += size != previous_size || same < size;
        notes[valley / 2] = name;
        previous = valley;
        previous_size = size;
    }
    for (int32_t index = 0; index < count; index++) names[count - 1 - index] = notes[valleys[index] / 2];
    return name + 1;
}

/* Puts the valleys in sorted order at the start of `order`, by sorting the shorter text of their names. */
ALWAYS_INLINE void sort_valleys(const Sorter *sorter, bool wide, const int32_t *valleys, int32_t count) {
    int32_t *order = sorter->order, *names = job_resize(sorter->job, NULL, (size_t)count, sizeof *names);
    memset(order, 0, (size_t)sorter->size * sizeof *order);
    find_buckets(sorter, true);
    for (int32_t index = 0; index < count; index++)
        order[--sorter->buckets[symbol(sorter, wide, valleys[index])]] = valleys[index];
    induce(sorter, wide, true);
    int32_t distinct = name_valleys(sorter, wide, valleys, count, names);
    if (distinct < count) {
        sort_names((Sorter){sorter->job, sorter->done, names, count, distinct, order, NULL, NULL});
        for (int32_t place = 0; place < count; place++) order[place] = valleys[count - 1 - order[place]];
    }
    job_free(sorter->job, names);
}

ALWAYS_INLINE void sort(Sorter *sorter, bool wide) {
    int32_t *order = sorter->order, size = sorter->size;
    /* One block, since a job can hold only so many and the recursion can be 30 deep. */
    sorter->counts = job_allocate(sorter->job, 2 * (size_t)sorter->alphabet + (size_t)size / 2 + 1, sizeof(int32_t));
    sorter->buckets = sorter->counts + sorter->alphabet;
    int32_t *valleys = sorter->buckets + sorter->alphabet, count = find_valleys(sorter, wide, valleys);
    if (count > 0) sort_valleys(sorter, wide, valleys, count);

    memset(order + count, 0, (size_t)(size - count) * sizeof *order);
    find_buckets(sorter, true);
    while (count-- > 0) {
        if (count >= AHEAD) foresee(sorter, wide, order[count - AHEAD] + 1);
        int32_t valley = order[count];
        order[count] = 0;
        order[--sorter->buckets[symbol(sorter, wide, valley)]] = valley;
    }
    induce(sorter, wide, false);
    job_free(sorter->job, sorter->counts);
}

static void sort_names(Sorter sorter) { sort(&sorter, true); }

void suffixes_sort(Job *job, size_t done, const uint8_t *text, int32_t size, int32_t *order) {
    if (size > 0) sort(&(Sorter){job, done, text, size, 256, order, NULL, NULL}, false);
}
