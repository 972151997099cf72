#include "dictionary.h"

#include "text.h"

enum { SINGLE_BYTES = 256, MOST_ENTRIES = 1 << 24, MAX_FILE_SIZE = 256 << 20, QUOTED_CHARACTERS = 40 };

typedef struct {
    Job *job;
    uint8_t *bytes;
    uint32_t *bounds;
    size_t size, count, byte_capacity, bound_capacity;
} Entries;

/* Makes room for `count` more entries, of `size` bytes in all. */
static void reserve(Entries *entries, size_t count, size_t size) {
    Job *job = entries->job;
    entries->bytes = job_grow(job, entries->bytes, &entries->byte_capacity, entries->size + size, 1);
    entries->bounds =
        job_grow(job, entries->bounds, &entries->bound_capacity, entries->count + count + 1, sizeof(uint32_t));
    entries->bounds[0] = 0;
}

static void end_entry(Entries *entries) { entries->bounds[++entries->count] = (uint32_t)entries->size; }

static void add_single_bytes(Entries *entries) {
    reserve(entries, SINGLE_BYTES, SINGLE_BYTES);
    for (int value = 0; value < SINGLE_BYTES; value++) {
        entries->bytes[entries->size++] = (uint8_t)value;
        end_entry(entries);
    }
}

/* ---- LZD-dictionary-file ---- */

static bool is_blank(uint8_t character) { return character == ' ' || character == '\t'; }

static lzspec_bytes trimmed(const uint8_t *start, const uint8_t *end) {
    while (start < end && is_blank(*start)) start++;
    while (start < end && is_blank(end[-1])) end--;
    return (lzspec_bytes){start, (size_t)(end - start)};
}

static int hex_digit(uint8_t character) {
    if (character >= '0' && character <= '9') return character - '0';
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'f' ? (character | 0x20) - 'a' + 10 : -1;
}

/* Returns false if the line is no entry. */
static bool add_line(Entries *entries, lzspec_bytes line) {
    if (line.size == 5 && memcmp(line.data, "bytes", 5) == 0) {
        add_single_bytes(entries);
        return true;
    }
    reserve(entries, 1, line.size);
    const uint8_t *next = line.data, *end = next + line.size;
    if (line.size > 2 && *next == '"' && end[-1] == '"') {
        memcpy(entries->bytes + entries->size, next + 1, line.size - 2);
        entries->size += line.size - 2;
    } else {
        while (next < end) {
            if (end - next < 2 || hex_digit(next[0]) < 0 || hex_digit(next[1]) < 0) return false;
            entries->bytes[entries->size++] = (uint8_t)(hex_digit(next[0]) << 4 | hex_digit(next[1]));
            for (next += 2; next < end && *next == ' ';) next++;
        }
    }
    end_entry(entries);
    return true;
}

static _Noreturn void refuse_line(Job *job, lzspec_bytes line, size_t number, const char *expected) {
    char quoted[QUOTED_CHARACTERS * 10 + 3];
    job_fail(job, LZSPEC_BAD_PARAMETER, "line %zu of the dictionary file is %s, but %s", number,
             text_quote(quoted, line, QUOTED_CHARACTERS), expected);
}

/* Returns the dictionary's name. */
static lzspec_bytes read_file(Entries *entries, lzspec_bytes file) {
    Job *job = entries->job;
    if (file.size > MAX_FILE_SIZE)
        job_fail(job, LZSPEC_BAD_PARAMETER, "the dictionary file is over the limit of 256 MiB");
    lzspec_bytes text = text_of_file(job, file, "in the dictionary file,"), name = {NULL, 0};
    for (size_t start = 0, end, number = 1; start < text.size; start = end + 1, number++) {
        for (end = start; end < text.size && text.data[end] != '\n';) end++;
        lzspec_bytes line = trimmed(text.data + start, text.data + end);
        if (line.size == 0 || line.data[0] == '#') continue;
        if (name.size == 0) {
            if (line.size < 5 || memcmp(line.data, "name", 4) != 0 || !is_blank(line.data[4])) {
                refuse_line(job, line, number, "the file has to start with 'name', a space and the dictionary's name");
            }
            name = trimmed(line.data + 4, line.data + line.size);
        } else if (!add_line(entries, line)) {
            refuse_line(job, line, number,
                        "an entry is \"text\" in straight double quotes, pairs of hex digits, or 'bytes'");
        }
        if (entries->count > MOST_ENTRIES) {
            job_fail(job, LZSPEC_BAD_PARAMETER, "the dictionary file is over the limit of %d entries", MOST_ENTRIES);
        }
    }
    if (name.size == 0) {
        job_fail(job, LZSPEC_BAD_PARAMETER,
                 "the dictionary file is empty; it needs the lines 'name NAME' and 'bytes' at least");
    }
    return name;
}

/* ---- Any dictionary ---- */

static bool is_preset(const lzspec_dictionary *dictionary) {
    if (dictionary->count != SINGLE_BYTES) return false;
    for (int value = 0; value < SINGLE_BYTES; value++) {
        const uint32_t *bounds = dictionary->bounds + value;
        if (bounds[1] != (uint64_t)bounds[0] + 1 || dictionary->bytes[bounds[0]] != value) return false;
    }
    return true;
}

static void check(Job *job, const lzspec_dictionary *dictionary) {
    lzspec_bytes name = dictionary->name;
    if (name.size >= DICTIONARY_NAME_SIZE || (name.size > 0 && memchr(name.data, 0, name.size))) {
        job_fail(job, LZSPEC_BAD_PARAMETER, "a dictionary's name has at most 255 bytes, none of them zero");
    }
    if (name.size == 0 && !is_preset(dictionary)) {
        job_fail(job, LZSPEC_BAD_PARAMETER, "a dictionary other than the preset needs a name");
    }
    bool present[SINGLE_BYTES] = {false};
    for (size_t index = 0; index < dictionary->count; index++) {
        const uint32_t *bounds = dictionary->bounds + index;
        if (bounds[1] <= bounds[0]) job_fail(job, LZSPEC_BAD_PARAMETER, "a dictionary cannot have an empty entry");
        if (bounds[1] - bounds[0] == 1) present[dictionary->bytes[bounds[0]]] = true;
    }
    int missing = 0, first = 0;
    for (int value = SINGLE_BYTES; value-- > 0;) {
        if (!present[value]) missing++, first = value;
    }
    if (missing > 0) {
        job_fail(job, LZSPEC_BAD_PARAMETER,
                 "the dictionary lacks %d of the 256 single bytes, first %02x; the line 'bytes' adds them all", missing,
                 first);
    }
}

lzspec_dictionary dictionary_load(Job *job, const lzspec_options *options) {
    lzspec_dictionary dictionary = {{NULL, 0}, 0, NULL, NULL};
    if (options->entries) {
        dictionary = *options->entries;
    } else {
        Entries entries = {.job = job};
        if (options->dictionary.data) dictionary.name = read_file(&entries, options->dictionary);
        else add_single_bytes(&entries);
        dictionary = (lzspec_dictionary){dictionary.name, entries.count, entries.bounds, entries.bytes};
    }
    check(job, &dictionary);
    return dictionary;
}

void dictionary_check_width(Job *job, const lzspec_dictionary *dictionary, uint32_t diction) {
    unsigned needed = (64 - leading_zeros(dictionary->count - 1) + 7) / 8;
    if (diction >= needed) return;
    job_fail(job, LZSPEC_BAD_PARAMETER, "a dictionary of %zu entries needs diction=%u or more", dictionary->count,
             needed);
}
