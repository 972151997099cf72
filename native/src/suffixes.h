/* Suffix sorting, in linear time. */
#ifndef SUFFIXES_H
#define SUFFIXES_H

#include "job.h"

/* Fills `order` with the starts of the `size` suffixes, in sorted order. `done` is for job_progress(). */
void suffixes_sort(Job *job, size_t done, const uint8_t *text, int32_t size, int32_t *order);

#endif
