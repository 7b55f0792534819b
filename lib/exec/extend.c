// Binding a slot to the intersection of sorted index ranges.

#include "exec/machine.h"

/// A lookup, with its last result: for a sibling's rows it is found once.
typedef struct {
  const Trie *trie;
  const Id *term; ///< In the row, or NULL for all subjects
  const Id *predicate;
  Id last_term;
  Id last_predicate;
  IdSpan ids;
} List;

typedef struct {
  Step step;
  Rest rest;
  Id *target;
  bool bound; ///< Whether this step has bound the target
  bool stale; ///< Whether `common` is of other lists than the present ones
  size_t list_count;
  List *lists;
  IdSpan common;
  U32Vec buffer;

  size_t begin; ///< Of the part to be yielded
  size_t end;   ///< Of that part, or zero for all
  size_t length;
} Extend;

static wds_status extend_init(Step *step)
{
  Extend *const e = (Extend *)step;
  const Index *const index = &step->m->plan->graph->triples;
  e->target = &step->row[step->op->at[0]];
  e->rest.step = step;
  e->list_count = step->op->lookups.n;
  TRY_ALLOC(step->m->ctx, &step->m->arena, e->lists, e->list_count);

  for (size_t i = 0; i < e->list_count; ++i) {
    const Lookup lookup = step->op->lookups.at[i];
    const bool all = lookup.kind == LOOKUP_ALL_SUBJECTS;
    e->lists[i].trie = all                             ? &index->pso
                       : lookup.kind == LOOKUP_OBJECTS ? &index->spo
                                                       : &index->ops;
    e->lists[i].term = all ? NULL : &step->row[lookup.term];
    e->lists[i].predicate = &step->row[lookup.predicate];
  }
  return WDS_OK;
}

static void extend_free(Step *step)
{
  wd_vec_free(&((Extend *)step)->buffer);
}

/// Brings a list up to date with the row. Returns whether that changed it.
static inline bool refresh(List *list)
{
  const Id term = list->term ? *list->term : UNBOUND;
  const Id predicate = *list->predicate;
  if (term == list->last_term && predicate == list->last_predicate) {
    return false;
  }

  list->last_term = term;
  list->last_predicate = predicate;
  if (term) {
    list->ids = wd_trie_values(list->trie, term, predicate);
  } else {
    const Range keys = wd_trie_keys(list->trie, predicate);
    list->ids = (IdSpan){list->trie->keys + keys.begin, keys.end - keys.begin};
  }
  return true;
}

/// Intersects from the shortest list, so that the cost follows that one.
static wds_status intersect(Extend *e, const List *shortest)
{
  wds_context *const ctx = e->step.m->ctx;
  TRY(VEC_RESERVE(ctx, &e->buffer, shortest->ids.n + INTERSECT_SLACK));

  e->common = shortest->ids;
  for (size_t i = 0; e->common.n && i < e->list_count; ++i) {
    if (&e->lists[i] != shortest) {
      TRY(wd_spend(ctx, e->common.n));
      e->common = (IdSpan){e->buffer.at, wd_intersect(e->common, e->lists[i].ids, e->buffer.at)};
    }
  }
  e->stale = false;
  return WDS_OK;
}

static IdSpan find_common(Extend *e)
{
  const List *shortest = e->lists;
  for (size_t i = 0; i < e->list_count; ++i) {
    e->stale |= refresh(&e->lists[i]);
    shortest = e->lists[i].ids.n < shortest->ids.n ? &e->lists[i] : shortest;
    if (!shortest->ids.n) {
      return shortest->ids;
    }
  }
  return !e->stale || wd_ok(e->step.m, intersect(e, shortest)) ? e->common : (IdSpan){0};
}

static bool is_in_all(Extend *e, Id id)
{
  for (size_t i = 0; i < e->list_count; ++i) {
    e->stale |= refresh(&e->lists[i]);
    if (!wd_span_has(e->lists[i].ids, id)) {
      return false;
    }
  }
  return true;
}

static bool extend_first(Step *step)
{
  Extend *const e = (Extend *)step;
  const Op *const op = step->op;
  step->weight = 1;
  if (*e->target) {
    return op->optional || is_in_all(e, *e->target);
  }

  IdSpan ids;
  if (e->list_count == 1) {
    refresh(e->lists);
    ids = e->lists->ids;
  } else {
    ids = find_common(e);
  }

  if (UNLIKELY(e->end)) {
    e->length = ids.n;
    ids =
        e->begin < ids.n ? (IdSpan){ids.at + e->begin, MIN(e->end, ids.n) - e->begin} : (IdSpan){0};
  }
  if (!ids.n) {
    return op->optional && !step->m->status;
  }
  if (op->counted) {
    step->weight = ids.n;
    return true;
  }

  e->bound = true;
  *e->target = ids.at[0];
  e->rest.at = ids.at + 1;
  e->rest.end = ids.at + ids.n;
  if (op->last) {
    step->m->rest = &e->rest;
  }
  return true;
}

static void extend_abandon(Step *step)
{
  Extend *const e = (Extend *)step;
  *e->target = e->bound ? UNBOUND : *e->target;
  e->bound = false;
  e->rest.at = e->rest.end;
}

static bool extend_next(Step *step)
{
  Extend *const e = (Extend *)step;
  if (e->rest.at == e->rest.end) {
    extend_abandon(step);
    return false;
  }

  *e->target = *e->rest.at++;
  return true;
}

void wd_extend_restrict(Step *step, size_t begin, size_t end)
{
  ((Extend *)step)->begin = begin;
  ((Extend *)step)->end = end;
}

size_t wd_extend_length(const Step *step)
{
  return ((const Extend *)step)->length;
}

const StepType wd_extend_step = {sizeof(Extend), extend_first, extend_next,
                                 extend_abandon, extend_init,  extend_free};
