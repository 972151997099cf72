/* The hash that the tries of LZD and LZPW find their edges by. */
#ifndef HASH_H
#define HASH_H

#include <stddef.h>
#include <stdint.h>

/* Gives a number below `bucket_count`, which need not be a power of 2. */
static inline size_t hash_edge(uint32_t parent, uint8_t byte, size_t bucket_count) {
    uint64_t hash = ((uint64_t)parent << 8 | byte) * UINT64_C(0x9e3779b97f4a7c15) >> 32;
    return (size_t)(hash * bucket_count >> 32);
}

#endif
