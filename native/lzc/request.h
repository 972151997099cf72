/* What both protocols ask for: a direction, a format and parameters. */
#ifndef REQUEST_H
#define REQUEST_H

#include <stdio.h>

#include "../lzspec.h"

/* The exit statuses. FAILED is a fault of the machine, and says nothing about the input. */
typedef enum { OK = 0, REJECTED = 1, BAD_USAGE = 2, FAILED = 3 } Status;

typedef struct {
    bool encode;
    lzspec_format format;
    lzspec_options options;
    uint8_t *content; /* The model, dictionary or alphabet. No format has two of them. */
    Status status;
    char message[LZSPEC_REASON_SIZE + 100];
} Request;

void request_start(Request *request, const lzspec_options *options, const char *direction, const char *format);
/* Takes one `name=value`. */
void request_set(Request *request, const char *setting);
/* Sets the status and the message from what the library answered, and frees the parameters. */
void request_finish(Request *request, lzspec_status status, const lzspec_result *result);
/* Lists the formats and their parameters. */
void print_formats(FILE *file);
/* Takes decimal digits and nothing else. */
bool parse_number(const char *text, uint64_t greatest, uint64_t *number);

#endif
