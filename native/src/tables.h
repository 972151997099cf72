/* Move-to-front tables of the 256 bytes. Ranks are as often far as near, so each move costs the same and has no branch.
 */
#ifndef TABLES_H
#define TABLES_H

#include "job.h"

/* ---- For encoders: the rank of each byte ---- */

typedef struct {
    int8_t of[256]; /* Less 128, since vector instructions compare signed bytes. */
} Ranks;

static inline void ranks_start(Ranks *ranks) {
    for (int byte = 0; byte < 256; byte++) ranks->of[byte] = (int8_t)(byte - 128);
}

/* Moves a byte to the front, and returns the rank that it had. */
ALWAYS_INLINE unsigned ranks_move(Ranks *ranks, uint8_t byte) {
    int8_t rank = ranks->of[byte];
    for (int index = 0; index < 256; index++) ranks->of[index] = (int8_t)(ranks->of[index] + (ranks->of[index] < rank));
    ranks->of[byte] = -128;
    return (unsigned)(rank + 128);
}

/* What the low `count` bytes would cost by their ranks if each moved in turn, the highest first. Nothing moves. */
ALWAYS_INLINE unsigned ranks_price(const Ranks *ranks, uint64_t bytes, unsigned count, const uint8_t costs[256]) {
    unsigned waiting[8], price = 0;
    for (unsigned index = 0; index < count; index++)
        waiting[index] = (unsigned)(ranks->of[bytes >> 8 * index & 0xff] + 128);
    while (count-- > 0) {
        unsigned rank = waiting[count];
        price += costs[rank];
        for (unsigned index = 0; index < count; index++) {
            waiting[index] = waiting[index] == rank ? 0 : waiting[index] + (waiting[index] < rank);
        }
    }
    return price;
}

/* ---- For decoders: the byte at each rank ---- */

enum { TABLE_ROWS = 8, TABLE_COLUMNS = 32 };

/* For vector instructions, ranks run down the columns: a move then takes each row from the one above. */
typedef struct {
    _Alignas(64) uint8_t bytes[256];
} Table;

static inline unsigned table_cell(unsigned rank) { return rank % TABLE_ROWS * TABLE_COLUMNS + rank / TABLE_ROWS; }

static inline void table_start(Table *table, bool avx2) {
    for (unsigned rank = 0; rank < 256; rank++) table->bytes[avx2 ? table_cell(rank) : rank] = (uint8_t)rank;
}

#if HAS_AVX2
AVX2 static inline uint8_t table_move_avx2(Table *table, unsigned rank) {
    uint8_t byte = table->bytes[table_cell(rank)];
    __m256i *rows = (__m256i *)table->bytes, above = rows[TABLE_ROWS - 1];
    above = _mm256_alignr_epi8(above, _mm256_permute2x128_si256(above, _mm256_set1_epi8((char)byte), 0x02), 15);
    /* Ranks are less 128, since the comparison is signed. */
    __m256i last = _mm256_set1_epi8((char)(rank - 128));
    __m256i top = _mm256_setr_epi8(-128, -120, -112, -104, -96, -88, -80, -72, -64, -56, -48, -40, -32, -24, -16, -8, 0,
                                   8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120);
    UNROLLED for (int row = 0; row < TABLE_ROWS; row++) {
        __m256i old = rows[row], stays = _mm256_cmpgt_epi8(_mm256_add_epi8(top, _mm256_set1_epi8((char)row)), last);
        rows[row] = _mm256_blendv_epi8(above, old, stays);
        above = old;
    }
    return byte;
}
#endif

/* Moves the byte at a rank to the front, and returns it. */
ALWAYS_INLINE uint8_t table_move(Table *table, unsigned rank, bool avx2) {
#if HAS_AVX2
    if (avx2) return table_move_avx2(table, rank);
#endif
    (void)avx2;
    uint8_t byte = table->bytes[rank];
    memmove(table->bytes + 1, table->bytes, rank);
    return table->bytes[0] = byte;
}

#endif
