// Positive-instance-driven dynamic programming (Tamaki, 2017) over the recurrence of Bouchitté and
// Todinca (2001). Its time follows the number of subproblems whose answer is yes.
//
// A block is a component of the graph less a minimal separator, its border. It is feasible if it
// can be eliminated within width k, which is so if some bag (a potential maximal clique of at most
// k + 1 vertices) holds its border and cuts it into feasible blocks, the bag's children.
//
// Only inner blocks are needed: those that lack the lowest vertex outside their border. Every
// minimal triangulation has a bag whose components are all inner, and that is taken as the root.
//
// A bag is a vertex with its neighbours; or the union of its children's borders; or that union
// with one of its vertices' neighbours on the side of the rest of the bag. So unions are grown
// one border at a time. A partial union is the wall of a room, a component that all of it touches,
// and the remaining children lie in that room.

#include "treewidth/search.h"

#include "treewidth/sieve.h"
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  uint32_t bag;     ///< The one that shows it feasible, or NOT_FOUND
  uint32_t waiters; ///< The first of those that wait for it, or NOT_FOUND
} Block;

/// A bag that has a child not known to be feasible.
typedef struct {
  uint32_t bag;
  uint32_t outside; ///< Which of its components gives its block's border, or NOT_FOUND at the root
  uint32_t next;
} Waiter;

struct Search {
  wds_context *ctx;
  uint32_t k;
  Matrix matrix;
  Arena arena;
  uint32_t *names; ///< What the graph calls each vertex of the matrix

  TupleSet blocks; ///< Those that are feasible or awaited
  VEC(Block) states;
  VEC(Waiter) waiters;
  VEC(uint64_t) ready; ///< A heap of feasible blocks yet to be used, each under its priority
  TupleSet unions;     ///< Bags, and walls that came of a union
  TupleSet rooms;
  VEC(Word) walls;
  Sieve sieve;
  uint32_t started; ///< Vertices whose neighbourhood has been tried as a bag
  uint32_t grown;   ///< Rooms whose wall has been tried with each vertex's neighbours
  uint32_t root;    ///< The bag that ends the search, or NOT_FOUND

  // Scratch
  Matrix parts;   ///< The components that a set leaves
  Matrix borders; ///< And their borders
  uint32_t part_count;
  uint32_t *frontier;
  uint32_t *members;
  U32Vec matches;
  Word *all, *rest, *fresh, *set, *block, *border, *spare;
};

// The functions that take `words` are compiled once for each common value of it.

KERNEL const Word *set_at(const TupleSet *sets, uint32_t number)
{
  return (const Word *)(const void *)wd_tuples_at(sets, number);
}

KERNEL const uint32_t *as_tuple(const Word *set)
{
  return (const uint32_t *)set;
}

/// Adds the neighbours of `vertices` to `reach`, and returns how many vertices those are.
KERNEL uint32_t add_neighbours(const Search *s, const Word *vertices, Word *reach, size_t words)
{
  const uint32_t count = wd_bits_list(vertices, words, s->frontier);
  for (size_t i = 0; i < words; i += LANE_WORDS) {
    Lane lane = *(Lane *)(reach + i);
    for (uint32_t j = 0; j < count; ++j) {
      lane |= *(const Lane *)(s->matrix.rows + s->frontier[j] * words + i);
    }
    *(Lane *)(reach + i) = lane;
  }
  return count;
}

/// Moves a component of `rest` to the parts, with its border. Returns false if `rest` is empty.
KERNEL bool take_part(Search *s, size_t words)
{
  const uint32_t seed = wd_bits_first(s->rest, words);
  if (seed == NOT_FOUND) {
    return false;
  }

  Word *const part = wd_row(&s->parts, s->part_count);
  Word *const border = wd_row(&s->borders, s->part_count++);
  wd_bits_copy(part, s->rest, words);
  wd_bits_copy(border, wd_row(&s->matrix, seed), words);
  wd_bits_remove(s->rest, seed);
  do {
    wd_bits_and(s->fresh, border, s->rest, words);
    wd_bits_minus(s->rest, s->rest, border, words);
  } while (add_neighbours(s, s->fresh, border, words));
  wd_bits_minus(part, part, s->rest, words);
  wd_bits_minus(border, border, part, words);
  return true;
}

/// Sets the parts to the components of `within` less `set`, by their lowest vertices.
KERNEL wds_status cut(Search *s, const Word *within, const Word *set, size_t words)
{
  s->part_count = 0;
  wd_bits_minus(s->rest, within, set, words);
  while (take_part(s, words)) {
  }
  return wd_spend(s->ctx, 16 + s->matrix.n * words / 16);
}

static wds_status push_ready(Search *s, uint64_t entry)
{
  size_t i = s->ready.n;
  TRY(VEC_PUSH(s->ctx, &s->ready, entry));
  for (; i && s->ready.at[(i - 1) / 2] < entry; i = (i - 1) / 2) {
    s->ready.at[i] = s->ready.at[(i - 1) / 2];
  }
  s->ready.at[i] = entry;
  return WDS_OK;
}

static uint32_t pop_ready(Search *s)
{
  uint64_t *const heap = s->ready.at;
  const uint64_t top = heap[0];
  const uint64_t last = heap[--s->ready.n];
  size_t i = 0;
  for (size_t child = 1; child < s->ready.n; i = child, child = 2 * i + 1) {
    child += child + 1 < s->ready.n && heap[child + 1] > heap[child];
    if (heap[child] < last) {
      break;
    }
    heap[i] = heap[child];
  }
  heap[i] = last;
  return (uint32_t)top;
}

static wds_status find_block(Search *s, const Word *block, uint32_t *number)
{
  TRY(wd_tuples_add(s->ctx, &s->blocks, as_tuple(block), number));
  return *number < s->states.n ? WDS_OK
                               : VEC_PUSH(s->ctx, &s->states, ((Block){NOT_FOUND, NOT_FOUND}));
}

/// With a bag's components in the parts, finds its block feasible, or waits for a child.
KERNEL wds_status settle(Search *s, uint32_t bag, uint32_t outside, size_t words)
{
  const Word *const border = outside == NOT_FOUND ? NULL : wd_row(&s->borders, outside);
  uint32_t number = 0;
  wd_bits_copy(s->spare, set_at(&s->unions, bag), words);
  for (uint32_t i = 0; i < s->part_count; ++i) {
    if (border && wd_bits_within(wd_row(&s->borders, i), border, words)) {
      continue;
    }
    TRY(find_block(s, wd_row(&s->parts, i), &number));
    Block *const child = &s->states.at[number];
    if (child->bag == NOT_FOUND) {
      TRY(VEC_PUSH(s->ctx, &s->waiters, ((Waiter){bag, outside, child->waiters})));
      child->waiters = (uint32_t)s->waiters.n - 1;
      return WDS_OK;
    }
    wd_bits_or(s->spare, s->spare, wd_row(&s->parts, i), words);
  }
  if (!border) {
    s->root = bag;
    return WDS_OK;
  }

  wd_bits_minus(s->spare, s->spare, border, words);
  TRY(find_block(s, s->spare, &number));
  if (s->states.at[number].bag != NOT_FOUND) {
    return WDS_OK;
  }
  s->states.at[number].bag = bag;

  // Large blocks go first, which on a yes reaches the root long before the blocks run out.
  return push_ready(s, (uint64_t)wd_bits_count(s->spare, words) << 32U | number);
}

/// Returns whether each two vertices of `set` are neighbours or lie on the border of one part.
KERNEL bool is_cliquish(Search *s, size_t words)
{
  const uint32_t count = wd_bits_list(s->set, words, s->frontier);
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t v = s->frontier[i];
    wd_bits_minus(s->spare, s->set, wd_row(&s->matrix, v), words);
    for (uint32_t j = 0; j < s->part_count; ++j) {
      if (wd_bits_has(wd_row(&s->borders, j), v)) {
        wd_bits_minus(s->spare, s->spare, wd_row(&s->borders, j), words);
      }
    }
    if (wd_bits_count(s->spare, words) > wd_bits_has(s->spare, v)) {
      return false;
    }
  }
  return true;
}

/// Returns whether the lowest vertex outside a border is in the first part. No other can hold it.
KERNEL bool first_part_leads(Search *s, const Word *border, size_t words)
{
  wd_bits_minus(s->spare, s->all, border, words);
  return wd_bits_has(s->parts.rows, wd_bits_first(s->spare, words));
}

/// Takes `set` as a bag, with its components in the parts.
KERNEL wds_status add_bag(Search *s, size_t words)
{
  uint32_t bag = 0;
  TRY(wd_tuples_add(s->ctx, &s->unions, as_tuple(s->set), &bag));

  for (uint32_t i = 0; i < s->part_count; ++i) {
    const Word *const border = wd_row(&s->borders, i);
    if (wd_bits_within(s->borders.rows, border, words) && first_part_leads(s, border, words)) {
      TRY(settle(s, bag, i, words));
    }
  }
  const bool all_inner = !s->part_count || !first_part_leads(s, s->borders.rows, words);
  return all_inner ? settle(s, bag, NOT_FOUND, words) : WDS_OK;
}

static wds_status add_room(Search *s, const Word *room, const Word *wall, uint32_t wall_size)
{
  const uint32_t known = s->rooms.n;
  uint32_t number = 0;
  TRY(wd_tuples_add(s->ctx, &s->rooms, as_tuple(room), &number));
  if (number < known) {
    return WDS_OK;
  }
  TRY(VEC_APPEND(s->ctx, &s->walls, wall, s->matrix.words));
  return wd_sieve_add(s->ctx, &s->sieve, number, room, wall, s->k + 1 - wall_size);
}

/// Tries `set` as a bag, and as a wall too if it is a union of borders.
KERNEL wds_status try_set(Search *s, bool is_union, size_t words)
{
  const uint32_t size = wd_bits_count(s->set, words);
  if (size > s->k + 1 || wd_tuples_find(&s->unions, as_tuple(s->set)) != NOT_FOUND) {
    return wd_spend(s->ctx, 4);
  }

  TRY(cut(s, s->all, s->set, words));
  bool is_wall = false;
  for (uint32_t i = 0; i < s->part_count; ++i) {
    if (wd_bits_within(s->set, wd_row(&s->borders, i), words)) {
      if (!is_union || size > s->k) {
        return WDS_OK;
      }
      TRY(add_room(s, wd_row(&s->parts, i), s->set, size));
      is_wall = true;
    }
  }

  if (is_wall) {
    uint32_t number = 0;
    return wd_tuples_add(s->ctx, &s->unions, as_tuple(s->set), &number);
  }
  return is_cliquish(s, words) ? add_bag(s, words) : WDS_OK;
}

KERNEL wds_status grow_room(Search *s, uint32_t room, size_t words)
{
  const uint32_t count = wd_bits_list(s->walls.at + room * words, words, s->members);
  for (uint32_t i = 0; i < count; ++i) {
    wd_bits_and(s->set, wd_row(&s->matrix, s->members[i]), set_at(&s->rooms, room), words);
    wd_bits_or(s->set, s->set, s->walls.at + room * words, words);
    TRY(try_set(s, false, words));
  }
  return WDS_OK;
}

KERNEL wds_status use_block(Search *s, uint32_t number, size_t words)
{
  for (uint32_t i = s->states.at[number].waiters; i != NOT_FOUND; i = s->waiters.at[i].next) {
    const Waiter waiter = s->waiters.at[i];
    TRY(cut(s, s->all, set_at(&s->unions, waiter.bag), words));
    TRY(settle(s, waiter.bag, waiter.outside, words));
  }

  wd_bits_copy(s->block, set_at(&s->blocks, number), words);
  wd_bits_copy(s->border, s->block, words);
  add_neighbours(s, s->block, s->border, words);
  wd_bits_minus(s->border, s->border, s->block, words);

  TRY(wd_sieve_find(s->ctx, &s->sieve, s->block, s->border, &s->matches));
  for (size_t i = 0; i < s->matches.n; ++i) {
    const Word *const wall = s->walls.at + s->matches.at[i] * words;
    if (!wd_bits_common(wall, s->block, words) && !wd_bits_within(wall, s->border, words)) {
      wd_bits_or(s->set, wall, s->border, words);
      TRY(try_set(s, true, words));
    }
  }

  wd_bits_minus(s->spare, s->all, s->block, words);
  TRY(cut(s, s->spare, s->border, words));
  for (uint32_t i = 0; i < s->part_count; ++i) {
    if (wd_bits_within(s->border, wd_row(&s->borders, i), words)) {
      TRY(add_room(s, wd_row(&s->parts, i), s->border, wd_bits_count(s->border, words)));
    }
  }
  return WDS_OK;
}

KERNEL wds_status advance(Search *s, uint64_t steps, Verdict *verdict, size_t words)
{
  const uint64_t start = s->ctx->work;
  while (s->root == NOT_FOUND && s->ctx->work - start <= steps) {
    if (s->started < s->matrix.n) {
      wd_bits_copy(s->set, wd_row(&s->matrix, s->started), words);
      wd_bits_add(s->set, s->started++);
      TRY(try_set(s, false, words));
    } else if (s->grown < s->rooms.n) {
      TRY(grow_room(s, s->grown++, words));
    } else if (s->ready.n) {
      TRY(use_block(s, pop_ready(s), words));
    } else {
      *verdict = VERDICT_NO;
      return WDS_OK;
    }
  }
  *verdict = s->root == NOT_FOUND ? VERDICT_OPEN : VERDICT_YES;
  return WDS_OK;
}

FAST static wds_status advance_fast(Search *s, uint64_t steps, Verdict *verdict)
{
  return s->matrix.words == LANE_WORDS ? advance(s, steps, verdict, LANE_WORDS)
                                       : advance(s, steps, verdict, s->matrix.words);
}

/// Fills `order` from its end, walking down from the root.
static wds_status write_order(Search *s, uint32_t *order)
{
  const size_t words = s->matrix.words;
  uint32_t *const stack = s->members;
  uint32_t depth = 0;
  uint32_t unfilled = s->matrix.n;
  const Word *block = s->all;
  for (uint32_t bag = s->root;; bag = s->states.at[stack[depth]].bag) {
    wd_bits_and(s->set, block, set_at(&s->unions, bag), words);
    for (uint32_t i = wd_bits_list(s->set, words, s->frontier); i-- > 0;) {
      order[--unfilled] = s->names[s->frontier[i]];
    }

    TRY(cut(s, block, s->set, words));
    for (uint32_t i = 0; i < s->part_count; ++i) {
      stack[depth++] = wd_tuples_find(&s->blocks, as_tuple(wd_row(&s->parts, i)));
    }
    if (!depth) {
      return WDS_OK;
    }
    block = set_at(&s->blocks, stack[--depth]);
  }
}

wds_status wd_search_run(Search *search, uint64_t steps, Verdict *verdict, uint32_t *order)
{
  TRY(wd_fast_processor() ? advance_fast(search, steps, verdict)
                          : advance(search, steps, verdict, search->matrix.words));
  return *verdict == VERDICT_YES ? write_order(search, order) : WDS_OK;
}

/// Numbers the vertices from the end of the hint, where the graph is hardest to take apart.
static wds_status fill_matrix(Search *s, const wds_ugraph *graph, const uint32_t *hint)
{
  uint32_t *const numbers = s->members;
  for (uint32_t v = 0; v < graph->n; ++v) {
    s->names[v] = hint[graph->n - 1 - v];
    numbers[s->names[v]] = v;
    wd_bits_add(s->all, v);
  }
  for (uint32_t v = 0; v < graph->n; ++v) {
    TRY(wd_spend(s->ctx, 1 + wd_degree(graph, v)));
    for (uint32_t i = 0; i < wd_degree(graph, v); ++i) {
      wd_bits_add(wd_row(&s->matrix, numbers[v]), numbers[wd_neighbours(graph, v)[i]]);
    }
  }
  return WDS_OK;
}

wds_status wd_search_new(wds_context *ctx, const wds_ugraph *graph, uint32_t k,
                         const uint32_t *hint, Search **search)
{
  Search *const s = *search = NEW(ctx, Search);
  if (!s) {
    return wd_no_memory(ctx);
  }

  const uint32_t n = graph->n;
  *s = (Search){.ctx = ctx, .k = k, .root = NOT_FOUND};
  TRY(wd_matrix_init(ctx, &s->arena, n, &s->matrix));
  TRY(wd_matrix_init(ctx, &s->arena, n, &s->parts));
  TRY(wd_matrix_init(ctx, &s->arena, n, &s->borders));
  TRY_ALLOC(ctx, &s->arena, s->names, n);
  TRY_ALLOC(ctx, &s->arena, s->frontier, n);
  TRY_ALLOC(ctx, &s->arena, s->members, n);

  const size_t words = s->matrix.words;
  Word **const sets[] = {&s->all, &s->rest, &s->fresh, &s->set, &s->block, &s->border, &s->spare};
  for (size_t i = 0; i < COUNT_OF(sets); ++i) {
    TRY_ALLOC(ctx, &s->arena, *sets[i], words);
  }
  s->blocks.width = s->unions.width = s->rooms.width = 2 * words;
  s->sieve = (Sieve){.n = n, .words = words};
  return fill_matrix(s, graph, hint);
}

void wd_search_free(Search *search)
{
  if (search) {
    wd_tuples_free(&search->blocks);
    wd_tuples_free(&search->unions);
    wd_tuples_free(&search->rooms);
    wd_vec_free(&search->states);
    wd_vec_free(&search->waiters);
    wd_vec_free(&search->ready);
    wd_vec_free(&search->walls);
    wd_vec_free(&search->matches);
    wd_sieve_free(&search->sieve);
    wd_arena_free(&search->arena);
    wd_free(search);
  }
}
