/* Moving a family one symbol at a time takes quadratic time. So a symbol that is used heads a *group*: itself, then its
 * descendants. A group stays in one piece until a member is used, and moves as one. Groups nest: each lies in that of
 * its head's nearest ancestor that was used later. A use moves only those groups that have come loose since the last
 * one, and each symbol that is made or used comes loose once for each ancestor. So the moves number no more than the
 * units of output.
 *
 * Within a group, and outside all groups, the order is the same: used symbols, the latest first, then unused ones, the
 * oldest first. The groups within a group are a treap in that order, and the outermost have places in a tally. */
#include "symbols.h"

enum { NONE = 0, MOST_SYMBOLS = 1 << 29 }; /* The tally's places must fit 32 bits. */

typedef struct Symbol {
    /* Times are twice the number of a phrase for its use, and one more for the symbol that is made after it. */
    uint32_t moved;  /* When it was last made or used. */
    uint32_t latest; /* Nothing in its family has been made or used since. */
    uint32_t origin;

    uint32_t parent, first_child, previous_sibling, next_sibling; /* Siblings are in order of `latest`. */
    uint32_t older, newer; /* In the queue for pruning, a ring through NONE. Outside it, both are the symbol itself. */

    uint32_t weight; /* The symbols in its group. */
    uint32_t inside; /* The root of the treap of the groups in its group. */
    uint32_t owner;  /* The head of the group that its group is in. */
    uint32_t above;  /* Its parent in the owner's treap, or its place if it has no owner. */
    uint32_t below[2], total;
} Symbol;

typedef struct Visit {
    uint32_t symbol;
    uint32_t gathered; /* The latest use of it or an ancestor, up to the symbol whose family is moving. */
} Visit;

void symbols_start(Symbols *symbols, Job *job, lzspec_promote promote, uint32_t max_symbols) {
    *symbols = (Symbols){.job = job, .promote = promote, .max_symbols = max_symbols, .capacity = 1};
    symbols->nodes = job_allocate(job, 1, sizeof(Symbol));
    symbols->seed = (uint32_t)(uintptr_t)symbols->nodes; /* So that no stream always makes a deep treap. */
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
        if (symbol == NONE) continue;
        symbols->nodes[symbol].above = (uint32_t)back;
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
    node->above = (uint32_t)place;
    symbols->at_place[place] = symbol;
    tally_add(&symbols->tally, place, (int32_t)node->weight);
}

/* ---- The groups within a group ---- */

static uint32_t priority(const Symbols *symbols, uint32_t symbol) {
    uint32_t hash = (symbol ^ symbols->seed) * 0x9e3779b1u;
    return (hash ^ hash >> 15) * 0x85ebca6bu;
}

static int64_t order_of(const Symbol *node) { return node->moved % 2 ? node->moved : -(int64_t)node->moved; }

static uint32_t *link_to(Symbol *nodes, uint32_t symbol) {
    Symbol *above = &nodes[nodes[symbol].above];
    return above == nodes ? &nodes[nodes[symbol].owner].inside : &above->below[above->below[1] == symbol];
}

/* Swaps a node with its parent in the treap. */
static void rotate_up(Symbol *nodes, uint32_t symbol) {
    Symbol *node = &nodes[symbol];
    uint32_t parent = node->above;
    Symbol *lowered = &nodes[parent];
    int side = lowered->below[1] == symbol;
    uint32_t between = node->below[!side], total = lowered->total;
    *link_to(nodes, parent) = symbol;
    node->above = lowered->above;
    node->below[!side] = parent;
    lowered->above = symbol;
    lowered->below[side] = between;
    if (between != NONE) nodes[between].above = parent;
    lowered->total += nodes[between].total - node->total;
    node->total = total;
}

static void put_inside(Symbols *symbols, uint32_t symbol, uint32_t owner) {
    Symbol *nodes = symbols->nodes, *node = &nodes[symbol];
    uint32_t *link = &nodes[owner].inside, above = NONE;
    for (; *link != NONE; link = &nodes[above].below[order_of(node) > order_of(&nodes[above])]) {
        above = *link;
        nodes[above].total += node->weight;
    }
    *link = symbol;
    node->owner = owner;
    node->above = above;
    node->below[0] = node->below[1] = NONE;
    node->total = node->weight;
    while (node->above != NONE && priority(symbols, symbol) > priority(symbols, node->above)) rotate_up(nodes, symbol);
}

/* ---- Any group. Changing one leaves its owner's weight behind, until reweigh() is called for that. ---- */

static void add_weight(Symbols *symbols, uint32_t symbol, uint32_t change) {
    Symbol *nodes = symbols->nodes;
    if (nodes[symbol].owner == NONE) tally_add(&symbols->tally, nodes[symbol].above, (int32_t)change);
    else
        for (; symbol != NONE; symbol = nodes[symbol].above) nodes[symbol].total += change;
}

static void reweigh(Symbols *symbols, uint32_t symbol) {
    Symbol *node = &symbols->nodes[symbol];
    uint32_t weight = 1 + symbols->nodes[node->inside].total;
    if (weight != node->weight) add_weight(symbols, symbol, weight - node->weight);
    node->weight = weight;
}

static void take_out(Symbols *symbols, uint32_t symbol) {
    Symbol *nodes = symbols->nodes, *node = &nodes[symbol];
    if (node->owner == NONE) {
        add_weight(symbols, symbol, 0 - node->weight);
        symbols->at_place[node->above] = NONE;
        return;
    }
    while (node->below[0] != NONE && node->below[1] != NONE) {
        rotate_up(nodes, node->below[priority(symbols, node->below[1]) > priority(symbols, node->below[0])]);
    }
    add_weight(symbols, symbol, 0 - node->weight);
    uint32_t heir = node->below[0] | node->below[1];
    *link_to(nodes, symbol) = heir;
    if (heir != NONE) nodes[heir].above = node->above;
}

uint32_t symbols_at_rank(const Symbols *symbols, uint32_t rank) {
    const Symbol *nodes = symbols->nodes;
    uint32_t before = rank - 1, symbol = symbols->at_place[tally_find(&symbols->tally, &before)];
    while (before > 0) {
        before--;
        for (symbol = nodes[symbol].inside;;) {
            const Symbol *node = &nodes[symbol];
            uint32_t left = nodes[node->below[0]].total;
            if (before >= left) {
                before -= left;
                if (before < node->weight) break;
                before -= node->weight;
                symbol = node->below[1];
            } else {
                symbol = node->below[0];
            }
        }
    }
    return symbol;
}

uint32_t symbols_rank_of(const Symbols *symbols, uint32_t symbol) {
    const Symbol *nodes = symbols->nodes;
    uint32_t rank = 1;
    for (; nodes[symbol].owner != NONE; symbol = nodes[symbol].owner) {
        rank += 1 + nodes[nodes[symbol].below[0]].total;
        for (uint32_t above; (above = nodes[symbol].above) != NONE; symbol = above) {
            if (nodes[above].below[1] == symbol) rank += nodes[above].total - nodes[symbol].total;
        }
    }
    return rank + tally_before(&symbols->tally, nodes[symbol].above);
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

/* A descendant is loose if it has moved since every symbol above it in the family was used. */
static void gather(Symbols *symbols, uint32_t head) {
    Symbol *nodes = symbols->nodes;
    size_t waiting = 0;
    for (Visit visit = {head, nodes[head].moved};; visit = symbols->visits[--waiting]) {
        uint32_t child = nodes[visit.symbol].first_child;
        for (; child != NONE && nodes[child].latest > visit.gathered; child = nodes[child].next_sibling) {
            if (nodes[child].moved > visit.gathered) {
                take_out(symbols, child);
                put_inside(symbols, child, head);
            }
            if (waiting == symbols->visit_capacity) {
                symbols->visits =
                    job_grow(symbols->job, symbols->visits, &symbols->visit_capacity, waiting + 16, sizeof visit);
            }
            symbols->visits[waiting++] = (Visit){child, (uint32_t)larger(visit.gathered, nodes[child].moved)};
        }
        if (waiting == 0) return;
    }
}

/* LZPW-promote-family */
static void promote_family(Symbols *symbols, uint32_t head, uint32_t now) {
    Symbol *nodes = symbols->nodes;
    gather(symbols, head);
    take_out(symbols, head);
    nodes[head].weight = 1 + nodes[nodes[head].inside].total;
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
    for (uint32_t owner = nodes[oldest].owner; owner != NONE; owner = nodes[owner].owner) reweigh(symbols, owner);
    return oldest;
}

static uint32_t add_node(Symbols *symbols) {
    if (symbols->count == MOST_SYMBOLS)
        job_fail(symbols->job, LZSPEC_NO_MEMORY, "the table cannot hold so many symbols");
    symbols->nodes = job_grow(symbols->job, symbols->nodes, &symbols->capacity, symbols->count + 2, sizeof(Symbol));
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
