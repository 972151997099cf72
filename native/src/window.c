/* Hash chains are fastest on most data, but runs and small alphabets make them long. So they work on credit. When that
 * is spent, an index with a bounded cost takes over for a stretch. A long window has only the index. */
#include "window.h"

#include "shared.h"

enum {
    LINKED_PLACES = 1 << 16,
    CHAIN_REACH = LINKED_PLACES + SHORTEST_MATCH - 1,
    CREDIT_PER_BYTE = 16,
    MOST_CREDIT = 1 << 19,
    SHORTEST_STRETCH = 1 << 18
};

/* Each kind of chain links the places that start with the same so many bytes. */
static const unsigned CHAIN_SIZES[CHAIN_KINDS] = {SHORTEST_MATCH, 4, 6};
static const Match NO_MATCH = {0, 0};

void window_start(Window *window, Job *job, const uint8_t *text, size_t size, size_t origin, uint64_t reach) {
    *window = (Window){.job = job, .text = text, .size = size, .origin = origin, .reach = reach};
    if (reach > CHAIN_REACH) return;
    size_t places = smaller(size + 1, (size_t)reach);
    for (window->hash_bits = 8; window->hash_bits < 14 && (size_t)1 << window->hash_bits < 4 * places;)
        window->hash_bits++;
    window->heads = job_allocate(job, (size_t)CHAIN_KINDS << window->hash_bits, sizeof *window->heads);
    window->link_count = smaller(size, LINKED_PLACES);
    window->links = job_resize(job, NULL, CHAIN_KINDS * window->link_count, sizeof *window->links);
    window->credit = (int64_t)smaller(size, MOST_CREDIT / CREDIT_PER_BYTE) * CREDIT_PER_BYTE;
}

void window_advance(Window *window, size_t position) {
    window->credit += (int64_t)(position - window->position) * CREDIT_PER_BYTE;
    if (window->credit > MOST_CREDIT) window->credit = MOST_CREDIT;
    window->position = position;
    window->first = position > window->reach ? position - (size_t)window->reach : 0;
    window->last = NO_MATCH;
}

/* ---- Chains ---- */

ALWAYS_INLINE uint32_t *head_of(uint32_t *heads, unsigned hash_bits, unsigned kind, uint64_t bytes) {
    uint64_t hash = (bytes << (64 - 8 * CHAIN_SIZES[kind])) * 0x9e3779b97f4a7c15 >> (64 - hash_bits);
    return &heads[(size_t)kind << hash_bits | (size_t)hash];
}

static void link_places(Window *window) {
    uint32_t *heads = window->heads;
    uint16_t *all_links = window->links;
    unsigned hash_bits = window->hash_bits;
    size_t stride = window->link_count;
    size_t place = larger(window->linked, window->first);
    for (; place + SHORTEST_MATCH <= window->position; place++) {
        uint64_t bytes = load_little_endian(window->text + place);
        uint16_t *links = all_links + place % LINKED_PLACES;
        UNROLLED for (unsigned kind = 0; kind < CHAIN_KINDS; kind++) {
            uint32_t *head = head_of(heads, hash_bits, kind, bytes), gap = (uint32_t)place - *head - 1;
            links[kind * stride] = (uint16_t)(gap < UINT16_MAX ? gap : UINT16_MAX);
            *head = (uint32_t)place;
        }
    }
    window->linked = place;
}

/* The result means nothing if the credit runs out. */
ALWAYS_INLINE Match search_chain(Window *window, unsigned kind, const uint8_t *wanted, size_t least, size_t most) {
    const uint8_t *text = window->text;
    const uint16_t *links = window->links + kind * window->link_count;
    int64_t source = *head_of(window->heads, window->hash_bits, kind, load_little_endian(wanted));
    int64_t first = (int64_t)window->first, credit = window->credit;
    Match best = NO_MATCH;
    for (; source >= first; source -= links[source & (LINKED_PLACES - 1)] + 1, credit--) {
        /* The last bytes are the likeliest to differ. */
        if (LIKELY(memcmp(text + source + least - 2, wanted + least - 2, 2) != 0)) continue;
        if (credit < 0) break;
        size_t size = shared_size(text + source, wanted, smaller(most, window->position - (size_t)source));
        credit -= (int64_t)size / 32;
        if (size < least) continue;
        best = (Match){(size_t)source, size};
        if (size == most) break;
        least = size + 1;
    }
    window->credit = credit;
    return best;
}

/* A chain for longer matches is shorter, and what it does not have bounds the search of the next. */
static Match search_chains(Window *window, size_t start, size_t least, size_t most) {
    UNROLLED for (unsigned kind = CHAIN_KINDS; kind-- > 0;) {
        size_t size = CHAIN_SIZES[kind];
        if (size > most) continue;
        Match match = search_chain(window, kind, window->text + start, larger(least, size), most);
        if (match.size > 0 || least >= size) return match;
        most = size - 1;
    }
    return NO_MATCH;
}

/* ---- The index ---- */

static void index_up_to(Window *window, size_t end) {
    uint64_t ahead = 4 * window->reach > SHORTEST_STRETCH ? 4 * window->reach : SHORTEST_STRETCH;
    window->index_start = window->first;
    window->index_end = window->size - end > ahead ? end + (size_t)ahead : window->size;
    occurrences_start(&window->index, window->job, window->position - window->origin, window->text + window->first,
                      window->index_end - window->first);
}

/* A match for one byte more than the last search's holds one for that, so it cannot be nearer. In a run it is as near.
 */
static Match extend_last(const Window *window, size_t start, size_t size) {
    Match last = window->last;
    const uint8_t *text = window->text;
    if (last.size + 1 != size) return NO_MATCH;
    if (start == window->last_start) {
        size_t end = last.source + last.size;
        if (end < window->position && text[end] == text[start + last.size]) return (Match){last.source, size};
    } else if (start + 1 != window->last_start) {
        return NO_MATCH;
    }
    if (last.source == window->first || memcmp(text + last.source - 1, text + start, size) != 0) return NO_MATCH;
    return (Match){last.source - 1, size};
}

static Match find_in_index(Window *window, size_t start, size_t size) {
    Match match = size <= 1024 ? extend_last(window, start, size) : NO_MATCH;
    if (match.size == 0) {
        size_t end = window->index_start + occurrences_latest(&window->index, start + size - window->index_start, size);
        if (end < window->first + size) return NO_MATCH;
        match = (Match){end - size, size};
    }
    window->last_start = start;
    return window->last = match;
}

static Match search_index(Window *window, size_t start, size_t least, size_t most) {
    occurrences_reveal(&window->index, window->position - window->index_start);
    Match best = NO_MATCH;
    /* Short pieces occur most often and so cost most. A search that may find one does not start there. */
    bool open = least == SHORTEST_MATCH && most > least;
    for (size_t size = open ? smaller(least + window->usual_size, most) : least, step = 1; least <= most;
         size = smaller(least + step - 1, most)) {
        Match match = find_in_index(window, start, size);
        if (match.size == 0) {
            most = size - 1;
            step = (size - least + 2) / 2;
            continue;
        }
        size_t limit = smaller(most, window->position - match.source) - size;
        best = (Match){match.source,
                       size + shared_size(window->text + match.source + size, window->text + start + size, limit)};
        least = best.size + 1;
        step = best.size > size || size < 8 ? 1 : 2 * step; /* In a run each search gains only its step. */
    }
    if (open && best.size >= SHORTEST_MATCH + window->usual_size) window->usual_size += window->usual_size < 16;
    else if (open) window->usual_size -= smaller(window->usual_size, 3);
    return best;
}

Match window_search(Window *window, size_t start, size_t least, size_t most) {
    most = smaller(most, window->position - window->first);
    if (most < least) return NO_MATCH;
    if (start + most > window->index_end) {
        if (window->heads) {
            if (window->linked + SHORTEST_MATCH <= window->position) link_places(window);
            Match match = search_chains(window, start, least, most);
            if (window->credit > 0) return match;
        }
        index_up_to(window, start + most);
    }
    return search_index(window, start, least, most);
}
