#include "request.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define FIELD(name) #name, offsetof(lzspec_options, name)

enum { MAX_FILE_SIZE = 256 << 20 };

static const char *const FORMATS[] = {"lzp", "lzd", "lzpw", "lz77", "huffman"};

typedef enum { NUMBER, SWITCH, CHOICE, PATH, UNITS } Kind;

typedef struct {
    lzspec_format format;
    const char *name;
    size_t field;
    Kind kind;
    const char *values; /* For the usage. Words are in the order of their numbers. */
} Parameter;

static const Parameter PARAMETERS[] = {
    {LZSPEC_LZP, FIELD(shift), NUMBER, "0..24"},
    {LZSPEC_LZP, FIELD(bits), NUMBER, "1..24"},
    {LZSPEC_LZP, FIELD(model), PATH, "FILE"},
    {LZSPEC_LZD, FIELD(diction), NUMBER, "1..4"},
    {LZSPEC_LZD, FIELD(offset), NUMBER, "1..4"},
    {LZSPEC_LZD, FIELD(length), NUMBER, "1..4"},
    {LZSPEC_LZD, FIELD(history), NUMBER, "1..4"},
    {LZSPEC_LZD, FIELD(header), SWITCH, "false|true"},
    {LZSPEC_LZD, FIELD(dictionary), PATH, "FILE"},
    {LZSPEC_LZPW, FIELD(promote), CHOICE, "symbol|none|family"},
    {LZSPEC_LZPW, FIELD(max_symbols), NUMBER, "1..4294967295"},
    {LZSPEC_LZPW, FIELD(unit), CHOICE, "byte|utf8"},
    {LZSPEC_LZPW, FIELD(alphabet), UNITS, "TEXT|hex:DIGITS"},
    {LZSPEC_LZ77, FIELD(layout), CHOICE, "deployed|prose"},
};

_Static_assert(sizeof(lzspec_layout) == sizeof(unsigned), "A choice is stored as an unsigned.");

static void refuse(Request *request, Status status, const char *message, ...) {
    va_list arguments;
    va_start(arguments, message);
    vsnprintf(request->message, sizeof request->message, message, arguments);
    va_end(arguments);
    for (char *each = request->message; *each; each++) {
        if (iscntrl((unsigned char)*each)) *each = '?';
    }
    request->status = status;
}

bool parse_number(const char *text, uint64_t greatest, uint64_t *number) {
    *number = 0;
    do {
        if (*text < '0' || *text > '9') return false;
        unsigned digit = (unsigned)(*text - '0');
        if (digit > greatest || *number > (greatest - digit) / 10) return false;
        *number = *number * 10 + digit;
    } while (*++text);
    return true;
}

static bool parse_word(const char *text, const char *words, unsigned *number) {
    for (*number = 0;; ++*number) {
        size_t size = strcspn(words, "|");
        if (strlen(text) == size && memcmp(text, words, size) == 0) return true;
        if (!words[size]) return false;
        words += size + 1;
    }
}

static bool resize_content(Request *request, size_t size) {
    uint8_t *content = realloc(request->content, size);
    if (content) request->content = content;
    else refuse(request, FAILED, "there is not enough memory");
    return content;
}

static lzspec_bytes read_file(Request *request, const char *name, const char *path) {
    FILE *file = fopen(path, "rb");
    size_t size = 0;
    for (size_t wanted = 1 << 16; file && size <= MAX_FILE_SIZE && resize_content(request, wanted + 1); wanted *= 2) {
        size += fread(request->content + size, 1, wanted + 1 - size, file);
        if (size <= wanted) break;
    }
    if (!file || ferror(file)) {
        refuse(request, BAD_USAGE, "cannot read the %s file '%s': %s", name, path, strerror(errno));
    } else if (size > MAX_FILE_SIZE) {
        refuse(request, BAD_USAGE, "the %s file '%s' is over the limit of 256 MiB", name, path);
    }
    if (file) fclose(file);
    return (lzspec_bytes){request->content, size};
}

static bool parse_units(Request *request, const char *text, lzspec_bytes *units) {
    if (!resize_content(request, strlen(text) + 1)) return true;
    *units = (lzspec_bytes){request->content, 0};
    if (strncmp(text, "hex:", 4) != 0) {
        memcpy(request->content, text, units->size = strlen(text));
        return true;
    }
    for (text += 4; *(text += strspn(text, " \t\n\v\f\r")); text += 2) {
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1])) return false;
        request->content[units->size++] = (uint8_t)strtoul((char[]){text[0], text[1], '\0'}, NULL, 16);
    }
    return true;
}

/* The library checks the ranges. */
static bool set_value(Request *request, const Parameter *parameter, const char *text) {
    void *field = (char *)&request->options + parameter->field;
    uint64_t number;
    unsigned word;
    switch (parameter->kind) {
    case NUMBER:
        if (!parse_number(text, UINT32_MAX, &number)) return false;
        *(uint32_t *)field = (uint32_t)number;
        return true;
    case SWITCH:
    case CHOICE:
        if (!parse_word(text, parameter->values, &word)) return false;
        if (parameter->kind == SWITCH) *(bool *)field = word;
        else memcpy(field, &word, sizeof word);
        return true;
    case PATH: *(lzspec_bytes *)field = read_file(request, parameter->name, text); return true;
    default: return parse_units(request, text, field);
    }
}

void request_start(Request *request, const lzspec_options *options, const char *direction, const char *format) {
    *request = (Request){.encode = strcmp(direction, "encode") == 0, .options = *options};
    if (!request->encode && strcmp(direction, "decode") != 0) {
        refuse(request, BAD_USAGE, "unknown direction '%s'", direction);
        return;
    }
    for (size_t index = 0; index < COUNT_OF(FORMATS); index++) {
        request->format = (lzspec_format)index;
        if (strcmp(format, FORMATS[index]) == 0) return;
    }
    refuse(request, BAD_USAGE, "unknown format '%s'", format);
}

void request_set(Request *request, const char *setting) {
    if (request->status != OK) return;
    for (const Parameter *each = PARAMETERS; each < PARAMETERS + COUNT_OF(PARAMETERS); each++) {
        size_t size = strlen(each->name);
        if (each->format != request->format) continue;
        if (strncmp(setting, each->name, size) != 0 || setting[size] != '=') continue;
        if (!set_value(request, each, setting + size + 1)) {
            refuse(request, BAD_USAGE, "%.80s is not allowed; write %s=%s", setting, each->name, each->values);
        }
        return;
    }
    refuse(request, BAD_USAGE, "'%s' is not name=value for a parameter of %s", setting, FORMATS[request->format]);
}

void request_finish(Request *request, lzspec_status status, const lzspec_result *result) {
    int error = errno;
    free(request->content);
    if (status == LZSPEC_OK) return;
    if (status == LZSPEC_BAD_PARAMETER) {
        refuse(request, BAD_USAGE, "%s", result->reason);
    } else if (!*result->requirement) {
        refuse(request, FAILED, status == LZSPEC_IO_FAILED && error ? "%s: %s" : "%s", result->reason, strerror(error));
    } else if (request->encode) {
        refuse(request, REJECTED, "%s: %s", result->requirement, result->reason);
    } else {
        refuse(request, REJECTED, "%s at bit %llu: %s", result->requirement, (unsigned long long)result->bit,
               result->reason);
    }
}

void print_formats(FILE *file) {
    for (size_t index = 0; index < COUNT_OF(FORMATS); index++) {
        fprintf(file, "  %s", FORMATS[index]);
        for (const Parameter *each = PARAMETERS; each < PARAMETERS + COUNT_OF(PARAMETERS); each++) {
            if ((size_t)each->format == index) fprintf(file, " %s=%s", each->name, each->values);
        }
        fputc('\n', file);
    }
}
