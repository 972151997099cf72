/* LZP's model files. */
#ifndef MODEL_H
#define MODEL_H

#include "job.h"

/* Fills the `size` entries of a model from a file's content (LZP-model-file). */
void model_read(Job *job, lzspec_bytes file, uint8_t *model, size_t size);

#endif
