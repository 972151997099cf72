#include "rows.h"

uint32_t rows_make(Rows *rows, Job *job, size_t count) {
    unsigned bits = 64 - leading_zeros(larger(count, 4) - 1);
    uint64_t size = sizeof(Row) / sizeof *rows->pool + ((uint64_t)2 << bits);
    uint32_t row = rows->spare[bits];
    if (row != 0) {
        rows->spare[bits] = row_at(rows, row)->count;
    } else {
        row = (uint32_t)larger(rows->size, 1);
        if (row + size > INT32_MAX) job_fail(job, LZSPEC_NO_MEMORY, "the table cannot hold so many symbols");
        rows->size = row + (size_t)size;
        rows->pool = job_grow(job, rows->pool, &rows->capacity, rows->size, sizeof *rows->pool);
    }
    memset(rows->pool + row, 0, (size_t)size * sizeof *rows->pool);
    row_at(rows, row)->capacity = (uint32_t)1 << bits;
    return row;
}

void rows_free(Rows *rows, uint32_t row) {
    if (row == 0) return;
    uint32_t *spare = &rows->spare[trailing_zeros(row_at(rows, row)->capacity)];
    row_at(rows, row)->count = *spare;
    *spare = row;
}
