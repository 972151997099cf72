/* Comparing strings. */
#ifndef SHARED_H
#define SHARED_H

#include "job.h"

/* How many of their first `limit` bytes two strings share. Up to 8 more bytes of each are read. */
ALWAYS_INLINE size_t shared_size(const uint8_t *first, const uint8_t *second, size_t limit) {
    enum { STRIDE = 128 };
    for (size_t size = 0;;) {
        uint64_t difference = load_little_endian(first + size) ^ load_little_endian(second + size);
        if (difference != 0) return smaller(size + trailing_zeros(difference) / 8, limit);
        size += 8;
        if (size >= limit) return limit;
        if (size == 16) {
            while (limit - size > STRIDE && memcmp(first + size, second + size, STRIDE) == 0) size += STRIDE;
        }
    }
}

#endif
