/* The persistent protocol (docs/protocol.md). */
#ifndef SERVE_H
#define SERVE_H

#include "request.h"

/* Answers requests until standard input ends. */
Status serve(const lzspec_options *options);

#endif
