#include "keys.h"

#include "shared.h"

enum { FIRST_CAPACITY = 256, FEWEST_KEPT = 1 << 9, AHEAD = 8 };

static const Key NO_KEY = {0, 0, 0};

typedef struct Place {
    uint32_t start, size;
} Place;

ALWAYS_INLINE void tell_filter(Keys *keys, const uint8_t *string, size_t first, size_t bit) {
    uint64_t hash = class_hash(string, first);
    size_t index = (size_t)(hash >> keys->shift);
    keys->filter[index] |= (uint8_t)(1 << bit);
    keys->filter[second_byte(index, hash)] |= (uint8_t)(1 << bit);
}

ALWAYS_INLINE void add_to_filter(Keys *keys, const uint8_t *string, size_t size) {
    if (size >= LONG_KEY) tell_filter(keys, string, LONG_KEY, 0);
    if (size >= GATE_KEY) tell_filter(keys, string, GATE_KEY, size < LONG_KEY ? (size - GATE_KEY) % 7 : 7);
    if (size >= 8) tell_filter(keys, string, 8, smaller(size, GATE_KEY) - 8);
    else tell_filter(keys, string, size < 4 ? 2 : 4, size);
}

ALWAYS_INLINE uint64_t check_of(const Keys *keys, const uint8_t *string, size_t size) {
    uint64_t check = load_little_endian(string);
    if (size < 8) return check << (64 - 8 * size) | size;
    for (size_t place = 8;; place += 8) {
        check = (check ^ keys->seed) * 0x9e3779b97f4a7c15;
        check ^= check >> 32 ^ load_little_endian(string + smaller(place, size - 8));
        if (place + 8 >= size) break;
    }
    return check * 0x9e3779b97f4a7c15 >> 8 << 8 | size;
}

ALWAYS_INLINE size_t home_of(const Keys *keys, uint64_t check) {
    check ^= keys->seed;
    return (size_t)((check ^ check >> 32) * 0x9e3779b97f4a7c15 >> keys->shift);
}

/* The key's slot, or else the free one for it. */
ALWAYS_INLINE Slot *find_slot(const Keys *keys, const uint8_t *string, uint64_t check) {
    size_t size = check & 0xff, mask = 2 * keys->capacity - 1;
    for (size_t index = home_of(keys, check);; index = (index + 1) & mask) {
        Slot *slot = &keys->slots[index];
        if (slot->check == check ? size < 8 || shared_size(keys->text + slot->start, string, size) == size
                                 : !slot->check)
            return slot;
    }
}

static void settle(Keys *keys) {
    if (keys->pending.check) *find_slot(keys, keys->text + keys->pending.start, keys->pending.check) = keys->pending;
    keys->pending.check = 0;
}

static void enter(Keys *keys, Place place, uint32_t number) {
    const uint8_t *string = keys->text + place.start;
    keys->longest = larger(keys->longest, place.size);
    if (place.size == 1) {
        keys->single_bytes[*string] = number;
        keys->always = 1 << 1;
        return;
    }
    add_to_filter(keys, string, place.size);
    if (place.size >= LONG_KEY) {
        prefixes_add(&keys->tree, keys->job, place.start, place.size, number);
    } else {
        uint64_t check = check_of(keys, string, place.size);
        PREFETCH(&keys->slots[home_of(keys, check)]);
        settle(keys);
        keys->pending = (Slot){check, place.start, number};
    }
}

/* Makes everything anew from the keys that have not expired, with room for as many again. */
static void renew(Keys *keys) {
    Job *job = keys->job;
    size_t kept = keys->count < keys->span ? keys->count : (size_t)keys->span;
    if (kept > 0) memmove(keys->places, keys->places + keys->count - kept, kept * sizeof *keys->places);
    keys->count = kept;
    if (2 * kept > keys->capacity || keys->capacity < 2 * FEWEST_KEPT) {
        keys->capacity = keys->capacity ? 2 * keys->capacity : FIRST_CAPACITY;
        keys->shift = leading_zeros(2 * keys->capacity - 1);
        keys->places = job_resize(job, keys->places, keys->capacity, sizeof *keys->places);
        job_free(job, keys->slots);
        keys->slots = job_allocate(job, 2 * keys->capacity, sizeof *keys->slots + 1);
        keys->filter = (uint8_t *)(keys->slots + 2 * keys->capacity);
    } else {
        memset(keys->slots, 0, 2 * keys->capacity * (sizeof *keys->slots + 1));
    }
    keys->pending.check = 0;
    prefixes_clear(&keys->tree);
    keys->longest = 0;
    for (size_t index = 0; index < kept; index++) {
        if (index + AHEAD < kept) {
            Place next = keys->places[index + AHEAD];
            PREFETCH(
                &keys->slots[home_of(keys, check_of(keys, keys->text + next.start, smaller(next.size, LONG_KEY)))]);
        }
        enter(keys, keys->places[index], (uint32_t)(keys->added - kept + index + 1));
    }
}

void keys_start(Keys *keys, Job *job, const uint8_t *text, uint64_t span) {
    *keys = (Keys){.job = job, .text = text, .span = span, .least_number = 1};
    prefixes_start(&keys->tree, job, text);
    keys->seed = (uint64_t)keys->tree.edges.seed * 0x9e3779b97f4a7c15;
    renew(keys);
}

void keys_add(Keys *keys, uint32_t start, uint32_t size) {
    if (keys->count == keys->capacity) renew(keys);
    enter(keys, keys->places[keys->count++] = (Place){start, size}, ++keys->added);
    if (keys->added > keys->span) {
        keys->least_number++;
        prefixes_expire(&keys->tree, keys->least_number);
    }
}

static Key long_key(const Keys *keys, uint32_t node) {
    return (Key){keys->tree.nodes[node].size, keys->added - keys->tree.nodes[node].number, node};
}

void keys_prefetch(const Keys *keys, const uint8_t *string, Sizes sizes) {
    for (sizes &= ~sizes_from(LONG_KEY) & sizes_from(2); sizes != 0; sizes &= sizes - 1) {
        PREFETCH(&keys->slots[home_of(keys, check_of(keys, string, trailing_zeros(sizes)))]);
    }
}

static uint32_t number_of_short(Keys *keys, const uint8_t *string, size_t size) {
    if (size == 1) return keys->single_bytes[*string];
    uint64_t check = check_of(keys, string, size);
    if (check == keys->pending.check) settle(keys);
    return find_slot(keys, string, check)->number;
}

Key keys_look_up(Keys *keys, const uint8_t *string, Sizes sizes, size_t least, size_t most) {
    if (least > keys->longest) return NO_KEY;
    while (sizes != 0) {
        uint32_t size = 63 - leading_zeros(sizes);
        sizes ^= (Sizes)1 << size;
        if (size == LONG_KEY) {
            if (!(ask_filter(keys, string, LONG_KEY) & 1)) continue;
            Key key = long_key(keys, prefixes_longest(&keys->tree, string, most));
            if (key.size >= least) return key;
        } else {
            uint32_t number = number_of_short(keys, string, size);
            if (number >= keys->least_number) return (Key){size, keys->added - number, 0};
        }
    }
    return NO_KEY;
}

Key keys_shorter(Keys *keys, const uint8_t *string, Sizes guess, size_t least, Key key) {
    uint32_t node = key.node ? prefixes_shorter(&keys->tree, key.node) : 0;
    if (node == 0) return keys_longest(keys, string, guess, least, smaller(key.size, LONG_KEY) - 1);
    return keys->tree.nodes[node].size >= least ? long_key(keys, node) : NO_KEY;
}
