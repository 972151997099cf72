/* lzc: the library as a program. This file has the command line and the plain protocol (docs/protocol.md). */
#include <errno.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "serve.h"

static void print_usage(FILE *file) {
    fputs("usage: lzc [OPTIONS] encode|decode FORMAT [name=value ...] < input > output\n"
          "       lzc [OPTIONS] serve\n"
          "formats and their parameters:\n",
          file);
    print_formats(file);
    fprintf(file, "options:\n  --max-size N  limit input and output to N bytes each (default %ld, at most %ld)\n",
            (long)LZSPEC_DEFAULT_MAX_SIZE, (long)LZSPEC_GREATEST_MAX_SIZE);
    fputs("  --strict      reject streams of class either\n"
          "  --portable    use no vector instructions\n"
          "exit status:\n"
          "  0  success\n"
          "  1  the input is rejected: it is invalid, or it or its output is over --max-size\n"
          "  2  bad usage, a bad parameter, or a malformed request to serve; no verdict on the input\n"
          "  3  reading, writing or getting memory failed; no verdict on the input\n",
          file);
}

static Status refuse_usage(const char *message) {
    fprintf(stderr, "lzc: %s\n", message);
    print_usage(stderr);
    return BAD_USAGE;
}

/* COMMON-binary. -DLZC_TEXT_STDIO makes the mistake of leaving this out, to show that the runner finds it. */
static void use_binary_stdio(void) {
#if defined(_WIN32) && !defined(LZC_TEXT_STDIO)
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
#endif
}

static bool read_stdin(void *origin, uint8_t *buffer, size_t *size) {
    (void)origin;
    *size = fread(buffer, 1, *size, stdin);
    return !ferror(stdin);
}

static bool rewind_stdin(void *origin) { return fsetpos(stdin, origin) == 0; }

static bool write_stdout(void *origin, const uint8_t *bytes, size_t size) {
    (void)origin;
    return fwrite(bytes, 1, size, stdout) == size;
}

/* A pipe cannot be read twice, and Windows does not own up to one. */
static bool can_rewind(fpos_t *origin) {
#ifdef _WIN32
    (void)origin;
    return false;
#else
    return fgetpos(stdin, origin) == 0;
#endif
}

static Status run_plain(char **words, int count, const lzspec_options *options) {
    Request request;
    request_start(&request, options, words[0], words[1]);
    if (request.status != OK) return refuse_usage(request.message);
    for (int index = 2; index < count; index++) request_set(&request, words[index]);

    setvbuf(stdout, NULL, _IONBF, 0); /* The library has its own buffer. */
    fpos_t origin;
    lzspec_io io = {read_stdin, can_rewind(&origin) ? rewind_stdin : NULL, write_stdout, &origin};
    lzspec_result result;
    lzspec_status status = LZSPEC_OK;
    errno = 0;
    if (request.status == OK) {
        status = (request.encode ? lzspec_encode_io : lzspec_decode_io)(request.format, &request.options, &io, &result);
    }
    request_finish(&request, status, &result);
    if (request.status != OK) fprintf(stderr, "lzc: %s\n", request.message);
    return request.status;
}

int main(int argument_count, char **arguments) {
    lzspec_options options = lzspec_defaults();
    char **words = arguments; /* The arguments that are not options, gathered in place. */
    int count = 0;
    for (int index = 1; index < argument_count; index++) {
        char *argument = arguments[index];
        if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
            print_usage(stdout);
            return OK;
        }
        if (strcmp(argument, "--max-size") == 0) {
            uint64_t max_size;
            if (++index == argument_count || !parse_number(arguments[index], LZSPEC_GREATEST_MAX_SIZE, &max_size)) {
                return refuse_usage("--max-size needs a number of bytes within its range");
            }
            options.max_size = (size_t)max_size;
        } else if (strcmp(argument, "--strict") == 0) {
            options.strict = true;
        } else if (strcmp(argument, "--portable") == 0) {
            options.portable = true;
        } else if (argument[0] == '-') {
            return refuse_usage("there is no such option");
        } else {
            words[count++] = argument;
        }
    }
    use_binary_stdio();
    if (count == 1 && strcmp(words[0], "serve") == 0) return serve(&options);
    if (count < 2) return refuse_usage("expected a direction and a format, or serve");
    return run_plain(words, count, &options);
}
