/* The five lzspec formats in C11. The library has no global state, never exits and never prints, so any number of
 * threads may call it at once. Every encoder is canonical (COMMON-canonical). See docs/native.md. */
#ifndef LZSPEC_H
#define LZSPEC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LZSPEC_DEFAULT_MAX_SIZE 268435456
#define LZSPEC_GREATEST_MAX_SIZE 2000000000 /* So that positions fit 32 bits, even after LZD's leading zeros. */
#define LZSPEC_REASON_SIZE 3072             /* Enough for two dictionary names with every byte escaped. */

typedef enum { LZSPEC_LZP, LZSPEC_LZD, LZSPEC_LZPW, LZSPEC_LZ77, LZSPEC_HUFFMAN } lzspec_format;
typedef enum { LZSPEC_PROMOTE_SYMBOL, LZSPEC_PROMOTE_NONE, LZSPEC_PROMOTE_FAMILY } lzspec_promote;
typedef enum { LZSPEC_UNIT_BYTE, LZSPEC_UNIT_UTF8 } lzspec_unit;
typedef enum { LZSPEC_LAYOUT_DEPLOYED, LZSPEC_LAYOUT_PROSE } lzspec_layout;

/* A parameter is absent if `data` is NULL. */
typedef struct {
    const uint8_t *data;
    size_t size;
} lzspec_bytes;

/* An LZD dictionary that is in no file. Entry i is the bytes from bounds[i] up to bounds[i + 1]. */
typedef struct {
    lzspec_bytes name;
    size_t count;
    const uint32_t *bounds; /* count + 1 of them. */
    const uint8_t *bytes;
} lzspec_dictionary;

/* Start from lzspec_defaults(). Parameters have the names that the specs give them; a format reads only its own. */
typedef struct {
    /* LZP */
    uint32_t shift, bits;
    lzspec_bytes model; /* The content of a model file, raw or text. */

    /* LZD */
    uint32_t diction, offset, length, history;
    bool header;
    lzspec_bytes dictionary;          /* The content of a dictionary file, */
    const lzspec_dictionary *entries; /* or, in its place, the dictionary itself. */

    /* LZPW */
    lzspec_promote promote;
    uint32_t max_symbols; /* The default, UINT32_MAX, is more than any table can reach. */
    lzspec_unit unit;
    lzspec_bytes alphabet; /* The units themselves, with no "hex:". */

    /* LZ77 */
    lzspec_layout layout;

    size_t max_size; /* The limit on the input, and on the output (COMMON-size-limit). */
    bool strict;     /* Reject streams of class either (COMMON-either). */
    bool portable;   /* Use no vector instructions. The result is the same. */

    /* If set, it is told many times a second how many bytes of the input are done. False cancels the call. */
    bool (*progress)(void *context, size_t done);
    void *context;
} lzspec_options;

typedef enum {
    LZSPEC_OK,
    LZSPEC_REJECTED,      /* The stream is invalid, or the data has no encoding. */
    LZSPEC_TOO_LARGE,     /* The input or the output is over max_size. This too is a rejection. */
    LZSPEC_BAD_PARAMETER, /* This and the rest say nothing about the input. */
    LZSPEC_NO_MEMORY,
    LZSPEC_IO_FAILED,
    LZSPEC_CANCELLED
} lzspec_status;

typedef struct {
    uint8_t *data; /* The output of a call that succeeded in memory, for lzspec_free(). Otherwise NULL. */
    size_t size;
    const char *requirement;         /* For a rejection, the ID of the rule that is broken. Otherwise "". */
    uint64_t bit;                    /* For a rejected stream, where the field at fault starts. */
    char reason[LZSPEC_REASON_SIZE]; /* For any failure, its cause in printable ASCII. */
} lzspec_result;

lzspec_options lzspec_defaults(void);

/* From memory to memory. `options` may be NULL for the defaults. The input must not change during the call. */
lzspec_status lzspec_encode(lzspec_format format, const lzspec_options *options, const void *data, size_t size,
                            lzspec_result *result);
lzspec_status lzspec_decode(lzspec_format format, const lzspec_options *options, const void *stream, size_t size,
                            lzspec_result *result);
void lzspec_free(lzspec_result *result);

/* Input and output in pieces. Each function returns false if it fails. */
typedef struct {
    bool (*read)(void *context, uint8_t *buffer, size_t *size); /* Lowers *size to what it read: 0 at the end. */
    bool (*rewind)(void *context); /* May be NULL. It spares the Huffman encoder holding its input. */
    bool (*write)(void *context, const uint8_t *bytes, size_t size);
    void *context;
} lzspec_io;

/* LZP, LZ77 and Huffman run in a few megabytes this way. A long stream can be rejected after some output. */
lzspec_status lzspec_encode_io(lzspec_format format, const lzspec_options *options, const lzspec_io *io,
                               lzspec_result *result);
lzspec_status lzspec_decode_io(lzspec_format format, const lzspec_options *options, const lzspec_io *io,
                               lzspec_result *result);

#ifdef __cplusplus
}
#endif

#endif
