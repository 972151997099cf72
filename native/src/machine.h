/* All that depends on the compiler or the processor. */
#ifndef MACHINE_H
#define MACHINE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* -DLZSPEC_PORTABLE builds what a compiler with no extensions would. */
#if defined(__GNUC__) && !defined(LZSPEC_PORTABLE)
#define HAS_EXTENSIONS 1
#define NEVER_INLINE static __attribute__((noinline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define PREFETCH(address) __builtin_prefetch(address)
#define VECTORIZED _Pragma("GCC unroll 1") /* A short loop that is unrolled first never gets vector instructions. */
#else
#define HAS_EXTENSIONS 0
#define NEVER_INLINE static
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define PREFETCH(address) ((void)(address))
#define VECTORIZED
#endif

#if defined(__SANITIZE_ADDRESS__)
#define IS_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(undefined_behavior_sanitizer)
#define IS_SANITIZED
#endif
#endif

/* With a sanitizer's checks in every copy, the unrolled code would take many minutes to compile. */
#if HAS_EXTENSIONS && !defined(IS_SANITIZED)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#elif defined(_MSC_VER)
#define ALWAYS_INLINE static __forceinline
#define UNROLLED
#else
#define ALWAYS_INLINE static inline
#define UNROLLED
#endif

#if HAS_EXTENSIONS && !defined(_WIN32)
#define PRINTF_LIKE(place) __attribute__((format(printf, place, place + 1)))
#else
#define PRINTF_LIKE(place)
#endif

/* A function marked AVX2 may be called only if job->avx2 is set. It may use BMI and BMI2 as well. GCC for Windows does
 * not align the stack for such functions. */
#if HAS_EXTENSIONS && defined(__x86_64__) && !defined(_WIN32)
#include <immintrin.h>
#define HAS_AVX2 1
#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
static inline bool processor_has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
}
#else
#define HAS_AVX2 0
#define AVX2
static inline bool processor_has_avx2(void) { return false; }
#endif

#if HAS_EXTENSIONS && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__

static inline uint64_t load_little_endian(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static inline void store_little_endian(uint8_t *bytes, uint64_t word) { memcpy(bytes, &word, sizeof word); }
static inline uint64_t load_big_endian(const uint8_t *bytes) { return __builtin_bswap64(load_little_endian(bytes)); }
static inline void store_big_endian(uint8_t *bytes, uint64_t word) {
    store_little_endian(bytes, __builtin_bswap64(word));
}

#else

static inline uint64_t load_little_endian(const uint8_t *bytes) {
    return (uint64_t)bytes[7] << 56 | (uint64_t)bytes[6] << 48 | (uint64_t)bytes[5] << 40 | (uint64_t)bytes[4] << 32 |
           (uint64_t)bytes[3] << 24 | (uint64_t)bytes[2] << 16 | (uint64_t)bytes[1] << 8 | bytes[0];
}

static inline void store_little_endian(uint8_t *bytes, uint64_t word) {
    for (int index = 0; index < 8; index++) bytes[index] = (uint8_t)(word >> 8 * index);
}

static inline uint64_t load_big_endian(const uint8_t *bytes) {
    return (uint64_t)bytes[0] << 56 | (uint64_t)bytes[1] << 48 | (uint64_t)bytes[2] << 40 | (uint64_t)bytes[3] << 32 |
           (uint64_t)bytes[4] << 24 | (uint64_t)bytes[5] << 16 | (uint64_t)bytes[6] << 8 | bytes[7];
}

static inline void store_big_endian(uint8_t *bytes, uint64_t word) {
    for (int index = 0; index < 8; index++) bytes[index] = (uint8_t)(word >> (56 - 8 * index));
}

#endif

enum { CACHE_LINE = 64 };

/* The first start of a cache line in some memory. */
static inline void *at_cache_line(void *memory) { return (char *)memory + (0 - (uintptr_t)memory) % CACHE_LINE; }

/* The word must not be 0 for the counts of zeros. */
#if HAS_EXTENSIONS

static inline unsigned count_ones(uint64_t word) { return (unsigned)__builtin_popcountll(word); }
static inline unsigned trailing_zeros(uint64_t word) { return (unsigned)__builtin_ctzll(word); }
static inline unsigned leading_zeros(uint64_t word) { return (unsigned)__builtin_clzll(word); }

#else

static inline unsigned count_ones(uint64_t word) {
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    return (unsigned)(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

static inline unsigned trailing_zeros(uint64_t word) { return count_ones((word - 1) & ~word); }

static inline unsigned leading_zeros(uint64_t word) {
    for (int shift = 1; shift < 64; shift *= 2) word |= word >> shift;
    return count_ones(~word);
}

#endif

#endif
