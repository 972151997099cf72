#include "serve.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 1 << 24 }; /* An alphabet of every code point fits, in hex. Unused pages cost nothing. */

static bool read_line(char *line) {
    size_t size = 0;
    for (int byte = getchar(); byte != '\n'; byte = getchar()) {
        if (byte == EOF || byte == '\0' || size == LINE_SIZE - 1) return false;
        line[size++] = (char)byte;
    }
    line[size] = '\0';
    return true;
}

/* Reads all of a request but its input. */
static bool read_request(Request *request, const lzspec_options *options, char *line, uint64_t *input_size) {
    char *words[5];
    uint64_t count;
    if (!read_line(line)) return false;
    for (int index = 0; index < 5; index++) words[index] = strtok(index == 0 ? line : NULL, " ");
    if (!words[3] || words[4]) return false;
    if (!parse_number(words[2], UINT64_MAX, &count) || !parse_number(words[3], UINT64_MAX, input_size)) return false;
    request_start(request, options, words[0], words[1]);
    for (; count > 0; count--) {
        if (!read_line(line)) return false;
        request_set(request, line);
    }
    return true;
}

static bool skip_input(uint64_t size) {
    char piece[4096];
    for (size_t count; size > 0; size -= count) {
        count = size < sizeof piece ? (size_t)size : sizeof piece;
        if (fread(piece, 1, count, stdin) != count) return false;
    }
    return true;
}

static Status send(const char *status, const void *bytes, size_t size) {
    printf("%s %zu\n", status, size);
    fwrite(bytes, 1, size, stdout);
    if (fflush(stdout) == 0 && !ferror(stdout)) return OK;
    perror("lzc: cannot write the output");
    return FAILED;
}

static Status stop(Status status, const char *message) {
    fprintf(stderr, "lzc: %s\n", message);
    return status;
}

static Status respond(const Request *request, const lzspec_result *result) {
    if (request->status == OK) return send("ok", result->data, result->size);
    /* The protocol has no status for a failure, and "rejected" would blame the input. */
    if (request->status == FAILED) return stop(FAILED, request->message);
    return send(request->status == REJECTED ? "rejected" : "unsupported", request->message, strlen(request->message));
}

static Status answer(Request *request, uint64_t input_size) {
    size_t limit = request->options.max_size, size = input_size > limit ? limit + 1 : (size_t)input_size;
    uint8_t *input = malloc(size + 1);
    bool whole = input && fread(input, 1, size, stdin) == size && skip_input(input_size - size);
    const char *fault = input ? "cannot read the input: it ends inside a request" : "there is not enough memory";
    lzspec_result result = {0};
    lzspec_status status = LZSPEC_OK;
    if (whole && request->status == OK) {
        status = (request->encode ? lzspec_encode : lzspec_decode)(request->format, &request->options, input, size,
                                                                   &result);
    }
    free(input);
    request_finish(request, status, &result);
    Status answered = whole ? respond(request, &result) : stop(FAILED, fault);
    lzspec_free(&result);
    return answered;
}

Status serve(const lzspec_options *options) {
    char *line = malloc(LINE_SIZE);
    Status status = line ? OK : stop(FAILED, "there is not enough memory");
    for (int byte; status == OK && (byte = getchar()) != EOF;) {
        ungetc(byte, stdin);
        Request request = {0};
        uint64_t input_size;
        if (read_request(&request, options, line, &input_size)) {
            status = answer(&request, input_size);
        } else {
            request_finish(&request, LZSPEC_OK, NULL);
            status = stop(BAD_USAGE, "expected the line DIRECTION FORMAT PARAMETER_COUNT INPUT_SIZE, then one for each "
                                     "parameter");
        }
    }
    free(line);
    return status == OK && ferror(stdin) ? stop(FAILED, "cannot read the input") : status;
}
