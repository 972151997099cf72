/* UTF-8, and the files that people write (COMMON-text-files). */
#ifndef TEXT_H
#define TEXT_H

#include "job.h"

/* Reads the code point at the start of `size` bytes, and returns its length, or 0 if it is not well-formed. */
size_t utf8_read(const uint8_t *bytes, size_t size, uint32_t *code_point);
/* Writes up to 4 bytes, and returns how many. */
size_t utf8_write(uint8_t *bytes, uint32_t code_point);

/* Gives a file's text in the job's memory: well-formed UTF-8, with no byte-order mark and with LF line ends. If the
 * file is not text, that is a bad parameter, whose reason starts with `preface` and a space. */
lzspec_bytes text_of_file(Job *job, lzspec_bytes file, const char *preface);

/* Writes up to `limit` characters of UTF-8 as Python's ascii() does, in quotes. A byte that is not UTF-8 is taken for
 * the four characters \xNN. `quoted` needs room for 10 bytes a character or 5 a byte, and 3 more. Returns `quoted`. */
const char *text_quote(char *quoted, lzspec_bytes text, size_t limit);

#endif
