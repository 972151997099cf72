#include "model.h"

#include <stdio.h>

#include "text.h"

enum { SHOWN_CHARACTERS = 20 };

/* A comma, or Unicode's white space with the four ASCII separators. */
static bool is_separator(uint32_t character) {
    if (character < 0x80) {
        return character == ',' || (character >= '\t' && character <= '\r') || (character >= 0x1c && character <= ' ');
    }
    return character == 0x85 || character == 0xa0 || character == 0x1680 ||
           (character >= 0x2000 && character <= 0x200a) || character == 0x2028 || character == 0x2029 ||
           character == 0x202f || character == 0x205f || character == 0x3000;
}

/* Takes the separators, or else the word, from the start of the text. */
static lzspec_bytes take_run(lzspec_bytes *text, bool separators) {
    lzspec_bytes run = {text->data, 0};
    uint32_t character;
    for (size_t length; (length = utf8_read(text->data, text->size, &character)) > 0; run.size += length) {
        if (is_separator(character) != separators) break;
        *text = (lzspec_bytes){text->data + length, text->size - length};
    }
    return run;
}

/* Gives more than 255 for a word that is no entry. */
static unsigned value_of(lzspec_bytes word) {
    unsigned value = 0;
    for (size_t index = 0; index < word.size && value <= 255; index++) {
        unsigned digit = word.data[index] - (unsigned)'0';
        value = digit <= 9 ? value * 10 + digit : 256;
    }
    return value;
}

static _Noreturn void refuse_word(Job *job, const char *preface, const uint8_t *text, lzspec_bytes word) {
    char quoted[10 * SHOWN_CHARACTERS + 3];
    size_t line = 1;
    for (; text < word.data; text++) line += *text == '\n';
    job_fail(job, LZSPEC_BAD_PARAMETER, "%s line %zu has %s, which is not a number from 0 to 255", preface, line,
             text_quote(quoted, word, SHOWN_CHARACTERS));
}

void model_read(Job *job, lzspec_bytes file, uint8_t *model, size_t size) {
    if (file.size == size) {
        memcpy(model, file.data, size);
        return;
    }
    char preface[160];
    snprintf(preface, sizeof preface,
             "the model file has %zu byte%s, not the %zu of a raw model for these bits, and as text", file.size,
             plural(file.size), size);
    lzspec_bytes text = text_of_file(job, file, preface), rest = text;
    size_t count = 0;
    for (take_run(&rest, true); rest.size > 0; take_run(&rest, true)) {
        lzspec_bytes word = take_run(&rest, false);
        unsigned value = value_of(word);
        if (value > 255) refuse_word(job, preface, text.data, word);
        if (count == size) job_fail(job, LZSPEC_BAD_PARAMETER, "%s it has more than %zu numbers", preface, size);
        model[count++] = (uint8_t)value;
    }
    if (count < size) job_fail(job, LZSPEC_BAD_PARAMETER, "%s it has only %zu number%s", preface, count, plural(count));
    job_free(job, (void *)text.data);
}
