/* LZD's dictionaries. */
#ifndef DICTIONARY_H
#define DICTIONARY_H

#include "job.h"

enum { DICTIONARY_NAME_SIZE = 256 };

/* Gives the dictionary that the options name, or the preset. One that is not allowed is a bad parameter. */
lzspec_dictionary dictionary_load(Job *job, const lzspec_options *options);
/* The width `diction` has to be able to index every entry. */
void dictionary_check_width(Job *job, const lzspec_dictionary *dictionary, uint32_t diction);

#endif
