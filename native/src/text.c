#include "text.h"

#include <stdio.h>

static bool is_scalar(uint32_t code_point) { return code_point <= 0x10ffff && code_point >> 11 != 0xd800 >> 11; }

size_t utf8_read(const uint8_t *bytes, size_t size, uint32_t *code_point) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (size == 0) return 0;
    *code_point = bytes[0];
    if (bytes[0] < 0x80) return 1;
    size_t length = 2u + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || length > size) return 0;
    *code_point &= 0x7fu >> length;
    for (size_t index = 1; index < length; index++) {
        if (bytes[index] >> 6 != 2) return 0;
        *code_point = *code_point << 6 | (bytes[index] & 0x3f);
    }
    return *code_point >= LEAST[length] && is_scalar(*code_point) ? length : 0;
}

size_t utf8_write(uint8_t *bytes, uint32_t code_point) {
    size_t length = 1u + (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    for (size_t index = length - 1; index > 0; index--, code_point >>= 6) bytes[index] = 0x80 | (code_point & 0x3f);
    bytes[0] = (uint8_t)(length == 1 ? code_point : 0xff00u >> length | code_point);
    return length;
}

typedef struct {
    const char *name, *mark;
    size_t mark_size, unit_size;
    bool big_endian;
} Encoding;

static Encoding encoding_of(lzspec_bytes file) {
    static const Encoding MARKED[] = {
        {"UTF-32", "\xff\xfe\0\0", 4, 4, false}, /* First, since its mark starts with that of UTF-16. */
        {"UTF-32", "\0\0\xfe\xff", 4, 4, true},  {"UTF-16", "\xff\xfe", 2, 2, false},
        {"UTF-16", "\xfe\xff", 2, 2, true},      {"UTF-8", "\xef\xbb\xbf", 3, 1, false},
    };
    for (const Encoding *each = MARKED; each < MARKED + sizeof MARKED / sizeof *MARKED; each++) {
        if (file.size >= each->mark_size && memcmp(file.data, each->mark, each->mark_size) == 0) return *each;
    }
    /* These files start with an ASCII character, so a zero byte beside it means UTF-16 without a mark. */
    if (file.size > 1 && !file.data[0] != !file.data[1]) {
        return (Encoding){file.data[0] ? "UTF-16-LE" : "UTF-16-BE", "", 0, 2, !file.data[0]};
    }
    return (Encoding){"UTF-8", "", 0, 1, false};
}

static uint32_t read_unit(const Encoding *encoding, const uint8_t *bytes) {
    uint32_t unit = 0;
    for (size_t index = 0; index < encoding->unit_size; index++) {
        unit = unit << 8 | bytes[encoding->big_endian ? index : encoding->unit_size - 1 - index];
    }
    return unit;
}

/* As utf8_read(), for any encoding. */
static size_t read_character(const Encoding *encoding, const uint8_t *bytes, size_t size, uint32_t *code_point) {
    if (encoding->unit_size == 1) return utf8_read(bytes, size, code_point);
    if (size < encoding->unit_size) return 0;
    *code_point = read_unit(encoding, bytes);
    if (is_scalar(*code_point)) return encoding->unit_size;
    if (encoding->unit_size == 4 || size < 4 || *code_point >= 0xdc00) return 0;
    uint32_t low = read_unit(encoding, bytes + 2) - 0xdc00;
    *code_point = 0x10000 + ((*code_point - 0xd800) << 10) + low;
    return low < 0x400 ? 4 : 0;
}

lzspec_bytes text_of_file(Job *job, lzspec_bytes file, const char *preface) {
    Encoding encoding = encoding_of(file);
    uint8_t *text = job_resize(job, NULL, file.size + (encoding.unit_size == 2 ? file.size / 2 : 0), 1);
    size_t size = 0, line = 1;
    uint32_t character = 0;
    for (size_t place = encoding.mark_size, length; place < file.size; place += length) {
        bool after_return = character == '\r';
        length = read_character(&encoding, file.data + place, file.size - place, &character);
        if (length == 0) {
            job_fail(job, LZSPEC_BAD_PARAMETER, "%s line %zu is not %s text; save the file as UTF-8", preface, line,
                     encoding.name);
        }
        if (after_return && character == '\n') continue;
        bool ends_line = character == '\r' || character == '\n';
        size += utf8_write(text + size, ends_line ? '\n' : character);
        line += ends_line;
    }
    return (lzspec_bytes){text, size};
}

static int write_escaped(char *next, uint32_t character, char quote) {
    unsigned long code = character;
    if (character == '\\' || character == (uint32_t)quote) return snprintf(next, 3, "\\%c", (char)character);
    if (character >= ' ' && character <= '~') return snprintf(next, 2, "%c", (char)character);
    if (character == '\t' || character == '\n' || character == '\r') {
        return snprintf(next, 3, "\\%c", "tn..r"[character - '\t']);
    }
    if (character < 0x100) return snprintf(next, 5, "\\x%02lx", code);
    return character < 0x10000 ? snprintf(next, 7, "\\u%04lx", code) : snprintf(next, 11, "\\U%08lx", code);
}

const char *text_quote(char *quoted, lzspec_bytes text, size_t limit) {
    uint32_t character;
    size_t size = 0;
    for (; size < text.size && limit > 0; limit--) {
        size += larger(utf8_read(text.data + size, text.size - size, &character), 1);
    }
    bool only_apostrophes = size > 0 && memchr(text.data, '\'', size) && !memchr(text.data, '"', size);
    char *next = quoted, quote = only_apostrophes ? '"' : '\'';
    *next++ = quote;
    for (size_t place = 0, length; place < size; place += larger(length, 1)) {
        length = utf8_read(text.data + place, size - place, &character);
        next += length ? write_escaped(next, character, quote) : snprintf(next, 6, "\\\\x%02x", text.data[place]);
    }
    *next++ = quote;
    *next = '\0';
    return quoted;
}
