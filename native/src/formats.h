/* The codecs. Each reads the job's input and writes its output. Numbers and choices among the options are in range. */
#ifndef FORMATS_H
#define FORMATS_H

#include "job.h"

typedef void Codec(Job *job, const lzspec_options *options);

Codec lzp_encode, lzp_decode;
Codec lzd_encode, lzd_decode;
Codec lzpw_encode, lzpw_decode;
Codec lz77_encode, lz77_decode;
Codec huffman_encode, huffman_decode;

#endif
