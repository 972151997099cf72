/* Moving a family one symbol at a time takes quadratic time. So a symbol that is used heads a *group*: itself, then its
 * descendants. A group stays in one piece until a member is used, and moves as one. Groups nest: each lies in that of
 * its head's nearest ancestor that was used later. A use moves only those groups that have come loose since the last
 * one, and each symbol that is made or used comes loose once for each ancestor. So the moves number no more than the
 * units of output.
 *
 * Within a group, and outside all groups, the order is the same: used symbols, the latest first, then unused ones, the
 * oldest first. The groups within a group are a row in that order, and the outermost have places in a tally. */
#include "symbols.h"

#include <stdlib.h>

enum { NONE = 0, AHEAD = 16, FEW = 16, MOST_SYMBOLS = 1 << 29 }; /* The tally's places must fit 32 bits. */

typedef struct Symbol {
    /* Times are twice the number of a phrase for its use, and one more for the symbol that is made after it. */
    uint32_t moved;  /* When it was last made or used. */
    uint32_t latest; /* Nothing in its family has been made or used since. */
    uint32_t origin;

    uint32_t parent, first_child, previous_sibling, next_sibling; /* Siblings are in order of `latest`. */
    uint32_t older, newer; /* In the queue for pruning, a ring through NONE. Outside it, both are the symbol itself. */

    uint32_t weight;  /* The symbols in its group, as far as its owner knows. */
    uint32_t inside;  /* The weight of the groups in its group. */
    uint32_t row;     /* Of those groups, or 0. */
    uint32_t owner;   /* The head of the group that its group is in. */
    uint32_t place;   /* In the owner's row, or in the tally if it has no owner. */
    uint32_t fill[2]; /* Up to a cache line. */
} Symbol;

typedef struct Visit {
    uint32_t symbol;
    uint32_t gathered; /* The latest use of it or an ancestor, up to the symbol whose family is moving. */
} Visit;

void symbols_start(Symbols *symbols, Job *job, lzspec_promote promote, uint32_t max_symbols) {
    *symbols = (Symbols){.job = job, .promote = promote, .max_symbols = max_symbols};
}

uint32_t symbols_origin(const Symbols *symbols, uint32_t symbol) { return symbols->nodes[symbol].origin; }

/* ---- The outermost groups ---- */

/* Closes the gaps, and leaves free places at both ends. */
static void renew_places(Symbols *symbols) {
    size_t margin = symbols->count + 256, places = symbols->count + 2 * margin, back = margin;
    uint32_t *at_place = job_allocate(symbols->job, places, sizeof *at_place);
    int32_t *weights = tally_reset(&symbols->tally, symbols->job, places);
    for (size_t place = symbols->front; place < symbols->back; place++) {
        uint32_t symbol = symbols->at_place[place];
        PREFETCH(&symbols->nodes[symbols->at_place[smaller(place + AHEAD, symbols->back - 1)]]);
        if (symbol == NONE) continue;
        symbols->nodes[symbol].place = (uint32_t)back;
        weights[back] = (int32_t)symbols->nodes[symbol].weight;
        at_place[back++] = symbol;
    }
    tally_sum_up(&symbols->tally, places);
    job_free(symbols->job, symbols->at_place);
    symbols->at_place = at_place;
    symbols->front = margin;
    symbols->back = back;
    symbols->places = places;
}

static void give_place(Symbols *symbols, uint32_t symbol, bool at_front) {
    if (symbols->front == 0 || symbols->back == symbols->places) renew_places(symbols);
    size_t place = at_front ? --symbols->front : symbols->back++;
    Symbol *node = &symbols->nodes[symbol];
    node->owner = NONE;
    node->place = (uint32_t)place;
    symbols->at_place[place] = symbol;
    tally_add(&symbols->tally, place, (int32_t)node->weight);
}

/* ---- The groups within a group ---- */

static void put_at(Symbol *nodes, Row *row, uint32_t place, uint32_t symbol) {
    nodes[symbol].place = place;
    row_members(row)[place] = symbol;
    row_add(row, place, nodes[symbol].weight);
    row->count++;
}

/* Makes sure that a symbol's row has so many free places at its ends. */
static Row *make_room(Symbols *symbols, uint32_t head, size_t at_front, size_t at_back) {
    Rows *rows = &symbols->rows;
    uint32_t old = symbols->nodes[head].row;
    size_t count = 0;
    if (old != 0) {
        Row *row = row_at(rows, old);
        if (row->front >= at_front && row->capacity - row->back >= at_back) return row;
        count = row->count;
    }
    size_t needed = at_front + count + at_back;
    Row *row = row_at(rows, symbols->nodes[head].row = rows_make(rows, symbols->job, needed + count / 2));
    row->front = row->back = (uint32_t)(at_front + (row->capacity - needed) / 2);
    if (old != 0) {
        Row *former = row_at(rows, old);
        const uint32_t *members = row_members(former);
        for (uint32_t place = former->front; place < former->back; place++) PREFETCH(&symbols->nodes[members[place]]);
        for (uint32_t place = former->front; place < former->back; place++) {
            if (members[place] != NONE) put_at(symbols->nodes, row, row->back++, members[place]);
        }
        rows_free(rows, old);
    }
    return row;
}

/* ---- Any group. Changing one leaves its owner's weight behind, until reweigh() is called for that. ---- */

static void add_weight(Symbols *symbols, const Symbol *node, uint32_t change) {
    if (node->owner == NONE) {
        tally_add(&symbols->tally, node->place, (int32_t)change);
    } else {
        Symbol *owner = &symbols->nodes[node->owner];
        row_add(row_at(&symbols->rows, owner->row), node->place, change);
        owner->inside += change;
    }
}

static void reweigh(Symbols *symbols, uint32_t symbol) {
    Symbol *node = &symbols->nodes[symbol];
    if (node->weight != 1 + node->inside) add_weight(symbols, node, 1 + node->inside - node->weight);
    node->weight = 1 + node->inside;
}

static void take_out(Symbols *symbols, uint32_t symbol) {
    const Symbol *node = &symbols->nodes[symbol];
    add_weight(symbols, node, 0 - node->weight);
    if (node->owner == NONE) {
        symbols->at_place[node->place] = NONE;
    } else {
        Row *row = row_at(&symbols->rows, symbols->nodes[node->owner].row);
        row_members(row)[node->place] = NONE;
        row->count--;
    }
}

uint32_t symbols_at_rank(const Symbols *symbols, uint32_t rank) {
    uint32_t before = rank - 1, symbol = symbols->at_place[tally_find(&symbols->tally, &before)];
    while (before-- > 0) symbol = row_find(row_at(&symbols->rows, symbols->nodes[symbol].row), &before);
    return symbol;
}

uint32_t symbols_rank_of(const Symbols *symbols, uint32_t symbol) {
    const Symbol *node = &symbols->nodes[symbol];
    uint32_t rank = 1;
    PREFETCH(&symbols->nodes[node->parent]); /* For symbols_follow(). */
    PREFETCH(&symbols->nodes[node->first_child]);
    for (; node->owner != NONE; node = &symbols->nodes[node->owner]) {
        rank += 1 + row_before(row_at(&symbols->rows, symbols->nodes[node->owner].row), node->place);
    }
    return rank + tally_before(&symbols->tally, node->place);
}

/* ---- Families ---- */

static void join_siblings(Symbol *nodes, uint32_t symbol) {
    Symbol *node = &nodes[symbol], *parent = &nodes[node->parent];
    node->previous_sibling = NONE;
    node->next_sibling = parent->first_child;
    nodes[parent->first_child].previous_sibling = symbol;
    parent->first_child = symbol;
}

static void leave_siblings(Symbol *nodes, uint32_t symbol) {
    Symbol *node = &nodes[symbol];
    if (node->previous_sibling == NONE) nodes[node->parent].first_child = node->next_sibling;
    else nodes[node->previous_sibling].next_sibling = node->next_sibling;
    nodes[node->next_sibling].previous_sibling = node->previous_sibling;
}

/* A descendant is loose if it has moved since every symbol above it in the family was used. This lists them, each under
 * the time when it moved, and returns how many there are. */
static size_t find_loose(Symbols *symbols, uint32_t head) {
    Job *job = symbols->job;
    const Symbol *nodes = symbols->nodes;
    size_t waiting = 0, count = 0;
    for (Visit visit = {head, nodes[head].moved};; visit = symbols->visits[--waiting]) {
        uint32_t child = nodes[visit.symbol].first_child;
        for (; child != NONE && nodes[child].latest > visit.gathered; child = nodes[child].next_sibling) {
            const Symbol *node = &nodes[child];
            PREFETCH(&nodes[node->first_child]);
            if (node->moved > visit.gathered) {
                if (node->owner == NONE) PREFETCH(&symbols->tally.levels[0][node->place]);
                symbols->loose = job_grow(job, symbols->loose, &symbols->loose_capacity, count + 1, sizeof(uint64_t));
                symbols->loose[count++] = (uint64_t)node->moved << 32 | child;
            }
            if (node->first_child == NONE) continue;
            symbols->visits = job_grow(job, symbols->visits, &symbols->visit_capacity, waiting + 1, sizeof visit);
            symbols->visits[waiting++] = (Visit){child, (uint32_t)larger(visit.gathered, node->moved)};
        }
        if (waiting == 0) return count;
    }
}

static int compare(const void *first, const void *second) {
    return (*(const uint64_t *)first > *(const uint64_t *)second) -
           (*(const uint64_t *)first < *(const uint64_t *)second);
}

static void sort(uint64_t *items, size_t count) {
    if (count > FEW) qsort(items, count, sizeof *items, compare);
    for (size_t next = 1; next < count; next++) {
        uint64_t item = items[next];
        size_t place = next;
        for (; place > 0 && items[place - 1] > item; place--) items[place] = items[place - 1];
        items[place] = item;
    }
}

static void gather(Symbols *symbols, uint32_t head) {
    size_t count = find_loose(symbols, head), unused = 0;
    if (count == 0) return;
    sort(symbols->loose, count);
    for (size_t index = 0; index < count; index++) {
        take_out(symbols, (uint32_t)symbols->loose[index]);
        unused += symbols->loose[index] >> 32 & 1;
    }
    Row *row = make_room(symbols, head, count - unused, unused);
    for (size_t index = 0; index < count; index++) {
        uint32_t symbol = (uint32_t)symbols->loose[index];
        Symbol *node = &symbols->nodes[symbol];
        put_at(symbols->nodes, row, node->moved % 2 ? row->back++ : --row->front, symbol);
        node->owner = head;
        symbols->nodes[head].inside += node->weight;
    }
}

/* LZPW-promote-family */
static void promote_family(Symbols *symbols, uint32_t head, uint32_t now) {
    Symbol *nodes = symbols->nodes;
    gather(symbols, head);
    take_out(symbols, head);
    nodes[head].weight = 1 + nodes[head].inside;
    give_place(symbols, head, true);
    for (uint32_t symbol = head; symbol != NONE; symbol = nodes[symbol].parent) {
        reweigh(symbols, symbol);
        nodes[symbol].latest = now + 1; /* The head is about to have a child. */
        if (nodes[symbol].parent == NONE || nodes[symbol].previous_sibling == NONE) continue;
        leave_siblings(nodes, symbol);
        join_siblings(nodes, symbol);
    }
}

/* ---- Pruning ---- */

static void leave_queue(Symbol *nodes, uint32_t symbol) {
    Symbol *node = &nodes[symbol];
    nodes[node->older].newer = node->newer;
    nodes[node->newer].older = node->older;
    node->older = node->newer = symbol;
}

static void join_queue(Symbol *nodes, uint32_t symbol, uint32_t older) {
    uint32_t newer = nodes[older].newer;
    nodes[symbol].older = older;
    nodes[symbol].newer = newer;
    nodes[older].newer = nodes[newer].older = symbol;
}

/* LZPW-prune. A symbol with children leaves the queue when it is the oldest there. If it then loses its last child, it
 * is older than all in the queue. Returns the pruned symbol, or NONE (LZPW-prune-none). */
static uint32_t prune(Symbols *symbols, uint32_t phrase) {
    Symbol *nodes = symbols->nodes;
    uint32_t oldest;
    do {
        oldest = nodes[NONE].newer;
        if (oldest == phrase) return NONE;
        leave_queue(nodes, oldest);
    } while (nodes[oldest].first_child != NONE);

    uint32_t parent = nodes[oldest].parent;
    if (parent != NONE) {
        leave_siblings(nodes, oldest);
        if (nodes[parent].first_child == NONE && nodes[parent].older == parent) join_queue(nodes, parent, NONE);
    }
    take_out(symbols, oldest);
    rows_free(&symbols->rows, nodes[oldest].row);
    for (uint32_t owner = nodes[oldest].owner; owner != NONE; owner = nodes[owner].owner) reweigh(symbols, owner);
    return oldest;
}

static uint32_t add_node(Symbols *symbols) {
    if (symbols->count == MOST_SYMBOLS)
        job_fail(symbols->job, LZSPEC_NO_MEMORY, "the table cannot hold so many symbols");
    if (symbols->count + 3 > symbols->capacity) {
        size_t skipped = symbols->memory ? (size_t)((char *)symbols->nodes - (char *)symbols->memory) : 0;
        symbols->memory =
            job_grow(symbols->job, symbols->memory, &symbols->capacity, symbols->count + 64, sizeof(Symbol));
        symbols->nodes = at_cache_line(symbols->memory);
        char *moved = (char *)symbols->memory + skipped;
        if (symbols->count == 0) symbols->nodes[NONE] = (Symbol){0};
        else if (moved != (char *)symbols->nodes) memmove(symbols->nodes, moved, (symbols->count + 1) * sizeof(Symbol));
    }
    return ++symbols->count;
}

uint32_t symbols_follow(Symbols *symbols, uint32_t phrase) {
    uint32_t origin = symbols->phrases++, now = 2 * origin;
    bool bounded = symbols->max_symbols != UINT32_MAX;
    if (phrase != NONE) {
        if (symbols->promote == LZSPEC_PROMOTE_FAMILY) {
            promote_family(symbols, phrase, now);
        } else if (symbols->promote == LZSPEC_PROMOTE_SYMBOL) { /* LZPW-promote */
            take_out(symbols, phrase);
            give_place(symbols, phrase, true);
        }
        symbols->nodes[phrase].moved = now;
        if (bounded) {
            leave_queue(symbols->nodes, phrase);
            join_queue(symbols->nodes, phrase, symbols->nodes[NONE].older);
        }
    }
    uint32_t symbol = symbols->count == symbols->max_symbols ? prune(symbols, phrase) : add_node(symbols);
    if (symbol == NONE) return NONE;

    Symbol *nodes = symbols->nodes; /* LZPW-append */
    nodes[symbol] = (Symbol){.moved = now + 1, .latest = now + 1, .origin = origin, .parent = phrase, .weight = 1};
    if (phrase != NONE) join_siblings(nodes, symbol);
    if (bounded) join_queue(nodes, symbol, nodes[NONE].older);
    give_place(symbols, symbol, false);
    return symbol;
}
