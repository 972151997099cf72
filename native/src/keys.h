/* The latest so many byte strings of a series, for finding those that some data starts with.
 *
 * A search in a tree waits for memory at each step. So short keys, which are most, are in a hash table, and a filter
 * that fits the cache first guesses which sizes are worth looking up. */
#ifndef KEYS_H
#define KEYS_H

#include "prefixes.h"

/* The filter is asked about a class of sizes at once, by the bytes that all of them have. The classes start at 2, 4, 8
 * and GATE_KEY. The last size of the third says whether to ask about the fourth, in which two sizes share each bit and
 * the last bit stands for all long keys. */
enum { GATE_KEY = 15, LONG_KEY = 29 };

/* One bit for each size, up to LONG_KEY. */
typedef uint32_t Sizes;

typedef struct {
    uint32_t size; /* 0 if there is no such key. */
    uint32_t age;  /* How many keys have been added since the latest one with these bytes. */
    uint32_t node; /* For a long key, in the tree. */
} Key;

typedef struct {
    uint64_t check; /* The key's size, with its bytes if they fit and else their hash. 0 in a free slot. */
    uint32_t start, number;
} Slot;

typedef struct {
    Job *job;
    const uint8_t *text;
    uint64_t span;
    uint32_t added, least_number; /* Keys are numbered from 1. Those below the least have expired. */
    size_t longest;
    struct Place *places; /* Of all keys that the rest holds. */
    size_t count, capacity;

    uint32_t single_bytes[256];
    Sizes always; /* The size 1, once there is such a key. */
    Slot *slots;  /* The short keys, by hash. */
    Slot pending; /* The latest of them, until its slot has reached the cache. */
    uint8_t *filter;
    unsigned shift; /* From a hash to an index into either. */
    uint64_t seed;
    Prefixes tree; /* The long keys. */
} Keys;

/* Keys lie in `text`. It, and the one array that holds all strings to be searched for, have SLACK after them. */
void keys_start(Keys *keys, Job *job, const uint8_t *text, uint64_t span);
void keys_add(Keys *keys, uint32_t start, uint32_t size);

/* These two serve the functions below. */
void keys_prefetch(const Keys *keys, const uint8_t *string, Sizes sizes);
Key keys_look_up(Keys *keys, const uint8_t *string, Sizes sizes, size_t least, size_t most);

/* Of the first 8 and the last 8 bytes, or fewer. */
ALWAYS_INLINE uint64_t class_hash(const uint8_t *string, size_t size) {
    uint64_t bytes = load_little_endian(string);
    if (size > 8) bytes += load_little_endian(string + size - 8) * 0xc2b2ae3d27d4eb4f;
    else bytes = bytes << (64 - 8 * size) >> (64 - 8 * size);
    return bytes * 0x9e3779b97f4a7c15;
}

/* A class has two bytes of the filter, in one cache line. A size has the same bit in both. */
ALWAYS_INLINE size_t second_byte(size_t first_byte, uint64_t hash) { return first_byte ^ (hash >> 28 & 63); }

ALWAYS_INLINE Sizes ask_filter(const Keys *keys, const uint8_t *string, size_t size) {
    uint64_t hash = class_hash(string, size);
    size_t index = (size_t)(hash >> keys->shift);
    return keys->filter[index] & keys->filter[second_byte(index, hash)];
}

ALWAYS_INLINE Sizes sizes_from(size_t least) { return ~(Sizes)0 << smaller(least, LONG_KEY); }

/* The sizes from `least` up that a key at the string may have. It asks for the memory that keys_longest() will need. */
ALWAYS_INLINE Sizes keys_guess(const Keys *keys, const uint8_t *string, size_t least) {
    if (least > keys->longest) return 0;
    if (keys->longest == 1) return keys->always;
    Sizes sizes = keys->always | ask_filter(keys, string, 8) << 8;
    if (least < 8) sizes |= ask_filter(keys, string, 4) & 0xf0;
    if (least < 4) sizes |= ask_filter(keys, string, 2) & 0x0c;
    if (sizes >> GATE_KEY) {
        Sizes beyond = ask_filter(keys, string, GATE_KEY);
        sizes ^= (1 ^ ((beyond & 0x7f) | beyond << 7)) << GATE_KEY;
    }
    sizes &= sizes_from(least);
    if (sizes != 0) keys_prefetch(keys, string, sizes);
    return sizes;
}

/* The longest key of `least` to `most` bytes that the string starts with, given the guess for that string. */
ALWAYS_INLINE Key keys_longest(Keys *keys, const uint8_t *string, Sizes guess, size_t least, size_t most) {
    guess &= sizes_from(least) & ~(sizes_from(most) << 1);
    return guess != 0 ? keys_look_up(keys, string, guess, least, most) : (Key){0, 0, 0};
}

/* The next shorter one. */
Key keys_shorter(Keys *keys, const uint8_t *string, Sizes guess, size_t least, Key key);

#endif
