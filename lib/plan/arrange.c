// Making use of what a query does not look at.
//
// One pass from the last operator to the first knows, at each, the slots that are live after it and
// the mode of its consumer. Where multiplicity cannot be seen, or need only be counted, matches
// that differ in dead slots alone are not listed.

#include "plan/tree.h"

enum {
  WIDEST_DEDUPE = 16,    ///< Past this many slots, rows seldom agree and are dear to compare
  SHORTEST_SHARED = 512, ///< A shorter list is not worth dividing among threads
};

typedef struct {
  Slot slot;
  uint32_t old;
} Revival;

typedef struct {
  Planner *p;
  uint32_t *live; ///< By slot: `consumer` if it is live
  uint32_t consumer;
  uint32_t consumers;
  VEC(Revival) trail;
  uint32_t *scratch;
} Arranger;

static wds_status arrange(Arranger *a, Op *op, Mode mode);

static bool is_live(const Arranger *a, Slot slot)
{
  return a->live[slot] == a->consumer;
}

static bool binds_live(const Arranger *a, const Op *op)
{
  for (size_t i = 0; i < op->binds.n; ++i) {
    if (is_live(a, op->binds.at[i])) {
      return true;
    }
  }
  return false;
}

static wds_status revive(Arranger *a, const Slots *slots)
{
  for (size_t i = 0; i < slots->n; ++i) {
    const Slot slot = slots->at[i];
    if (!is_live(a, slot)) {
      TRY(VEC_PUSH(a->p->ctx, &a->trail, ((Revival){slot, a->live[slot]})));
      a->live[slot] = a->consumer;
    }
  }
  return wd_spend(a->p->ctx, slots->n + 1);
}

static void restore(Arranger *a, size_t trail)
{
  while (a->trail.n > trail) {
    const Revival *const revival = &a->trail.at[--a->trail.n];
    a->live[revival->slot] = revival->old;
  }
}

/// Returns whether an operator yields a row whatever it is given.
static bool never_fails(const Planner *p, const Op *op)
{
  if (op->kind != OP_BIND) {
    return op->kind == OP_OPTIONAL;
  }

  for (size_t i = 0; i < op->uses.n; ++i) {
    if (op->uses.at[i] == op->at[0]) {
      return false;
    }
  }
  return !p->slots.at[op->at[0]].constant;
}

/// Puts in an operator's place one that has it as its body, and stores its live slots.
static wds_status wrap(Arranger *a, OpKind kind, Op *op)
{
  Op *const body = wd_op_new(a->p, kind);
  if (!body) {
    return wd_no_memory(a->p->ctx);
  }

  const Op wrapper = *body;
  *body = *op;
  *op = wrapper;
  op->uses = body->uses;
  op->binds = body->binds;
  op->estimate = body->estimate;
  for (size_t i = 0; i < op->binds.n; ++i) {
    TRY(is_live(a, op->binds.at[i]) ? VEC_PUSH(a->p->ctx, &op->columns, op->binds.at[i]) : WDS_OK);
  }
  return VEC_PUSH(a->p->ctx, &op->children, body);
}

/// Makes an OPTIONAL of one lookup that lookup, and lets others reuse what they found before.
static wds_status tune_optional(Arranger *a, Op **step)
{
  Op *const optional = *step;
  const OpVec *const body = &optional->children.at[0]->children;
  if (body->n == 1 && body->at[0]->kind == OP_EXTEND && !body->at[0]->optional) {
    *step = body->at[0];
    (*step)->optional = true;
    (*step)->estimate = optional->estimate;
    return WDS_OK;
  }

  return wrap(a, OP_CACHE, optional);
}

/// Arranges the steps of a sequence, and drops those that can make no difference.
static wds_status arrange_steps(Arranger *a, Op *sequence)
{
  OpVec *const steps = &sequence->children;
  const size_t trail = a->trail.n;
  size_t first = steps->n;
  for (size_t i = steps->n; i--;) {
    Op *step = steps->at[i];
    if (sequence->mode == MODE_SET && never_fails(a->p, step) && !binds_live(a, step)) {
      continue;
    }

    TRY(arrange(a, step, sequence->mode));
    TRY(step->kind == OP_OPTIONAL && !step->is_volatile ? tune_optional(a, &step) : WDS_OK);
    TRY(revive(a, &step->uses));
    steps->at[--first] = step;
  }

  restore(a, trail);
  if (first) {
    steps->at += first;
    steps->capacity = steps->n -= first;
  }
  return WDS_OK;
}

static void fold_dead_subtrees(const Arranger *a, const Op *sequence)
{
  for (size_t i = 0; i < sequence->children.n; ++i) {
    sequence->branches[i].folded = !binds_live(a, sequence->children.at[i]);
  }
  for (size_t i = sequence->children.n; i--;) {
    const Branch *const branch = &sequence->branches[i];
    if (!branch->folded && branch->parent != NO_STEP) {
      sequence->branches[branch->parent].folded = false;
    }
  }
}

/// Returns the step after `i`, where a folded subtree counts as one step.
static uint32_t step_after(const Op *sequence, uint32_t i)
{
  return sequence->branches[i].folded ? sequence->branches[i].end : i + 1;
}

static const Slots *inputs_of(const Op *sequence, uint32_t i)
{
  return sequence->branches[i].folded ? &sequence->branches[i].context
                                      : &sequence->children.at[i]->uses;
}

/// The slots that a sequence has bound so far, as its steps are walked in order.
typedef struct {
  Slots slots;     ///< With dead ones among them
  size_t count;    ///< Of those that are not dead
  uint32_t *until; ///< By slot: one more than the last step that uses it
} Bound;

static wds_status set_dedupe(Arranger *a, Bound *bound, Branch *branch)
{
  size_t kept = 0;
  for (size_t i = 0; i < bound->slots.n; ++i) {
    bound->slots.at[kept] = bound->slots.at[i];
    kept += a->p->slots.at[bound->slots.at[i]].stamp == a->p->stamp;
  }
  bound->slots.n = kept;

  branch->dedupes = true;
  branch->alive.arena = a->p->arena;
  return wd_slots_append(a->p->ctx, &branch->alive, &bound->slots);
}

/// Accounts for one step, and sets `died` if it is the last to use a slot that the sequence bound.
static wds_status pass_step(Arranger *a, const Op *sequence, uint32_t i, Bound *bound, bool *died)
{
  Planner *const p = a->p;
  const Slots *const inputs = inputs_of(sequence, i);
  for (size_t j = 0; j < inputs->n; ++j) {
    const Slot slot = inputs->at[j];
    if (p->slots.at[slot].stamp == p->stamp && bound->until[slot] == i + 1 && !is_live(a, slot)) {
      p->slots.at[slot].stamp = 0;
      --bound->count;
      *died = true;
    }
  }

  const Slots *const binds = &sequence->children.at[i]->binds;
  for (size_t j = 0; !sequence->branches[i].folded && j < binds->n; ++j) {
    const Slot slot = binds->at[j];
    if (p->slots.at[slot].stamp != p->stamp && (bound->until[slot] > i + 1 || is_live(a, slot))) {
      p->slots.at[slot].stamp = p->stamp;
      ++bound->count;
      TRY(VEC_PUSH(p->ctx, &bound->slots, slot));
    }
  }
  return WDS_OK;
}

static void note_last_uses(const Op *sequence, uint32_t *until, bool clear)
{
  for (uint32_t i = 0; i < sequence->children.n; i = step_after(sequence, i)) {
    const Slots *const inputs = inputs_of(sequence, i);
    for (size_t j = 0; j < inputs->n; ++j) {
      until[inputs->at[j]] = clear ? 0 : i + 1;
    }
  }
}

/// Hidden variables on the way to a visible one cannot be folded. Dropping repeats wherever one of
/// them dies keeps the paths through them from multiplying.
static wds_status add_dedupes(Arranger *a, const Op *sequence)
{
  Bound bound = {{.arena = a->p->arena}, 0, a->scratch};
  note_last_uses(sequence, bound.until, false);
  ++a->p->stamp;
  for (uint32_t i = 0; i < sequence->children.n; i = step_after(sequence, i)) {
    bool died = false;
    TRY(pass_step(a, sequence, i, &bound, &died));
    if (died && bound.count <= WIDEST_DEDUPE && step_after(sequence, i) < sequence->children.n) {
      TRY(set_dedupe(a, &bound, &sequence->branches[i]));
    }
  }
  note_last_uses(sequence, bound.until, true);
  return WDS_OK;
}

static bool is_divisible(const Op *sequence)
{
  const Op *const lead = sequence->children.n > 1 ? sequence->children.at[0] : NULL;
  return lead && lead->kind == OP_EXTEND && !lead->optional && !lead->uses.n &&
         lead->estimate >= SHORTEST_SHARED && sequence->once && !sequence->serial &&
         !sequence->is_volatile;
}

static wds_status arrange_sequence(Arranger *a, Op *sequence)
{
  bool grown = false;
  TRY(arrange_steps(a, sequence));
  TRY(wd_grow_tree(a->p, sequence, a->scratch, &grown));
  if (grown && sequence->mode != MODE_LIST) {
    fold_dead_subtrees(a, sequence);
    TRY(sequence->mode == MODE_SET ? add_dedupes(a, sequence) : WDS_OK);
  }
  if (!is_divisible(sequence)) {
    return WDS_OK;
  }

  // Its first step will run on one part of its list after another, with other outcomes.
  sequence->branches[0].remembers = false;
  return wrap(a, OP_PARALLEL, sequence);
}

/// Returns the mode in which an operator reads its children.
static Mode mode_within(const Op *op, Mode mode)
{
  switch (op->kind) {
  case OP_FILTER:
  case OP_BIND:
  case OP_ABSENT:
  case OP_DISTINCT:
  case OP_DESCRIBE:
    return MODE_SET;
  case OP_CONSTRUCT:
    return op->keys.n ? MODE_LIST : MODE_SET;
  case OP_GROUP:
    return op->mode;
  case OP_SLICE:
    return MODE_LIST;
  case OP_TABLE:
  case OP_ORDER:
    return mode == MODE_SET ? MODE_SET : MODE_LIST;
  default:
    return mode;
  }
}

/// Returns whether the bindings of an operator's children go on to its own consumer.
static bool is_transparent(const Op *op)
{
  return op->kind == OP_UNION || op->kind == OP_OPTIONAL || op->kind == OP_ISOLATE ||
         op->kind == OP_SLICE;
}

static wds_status revive_own(Arranger *a, const Op *op)
{
  TRY(revive(a, &op->columns));
  TRY(revive(a, &op->keys));
  TRY(op->kind == OP_TABLE ? WDS_OK : revive(a, &op->cells));
  for (size_t i = 0; i < op->totals.n; ++i) {
    TRY(revive(a, &op->totals.at[i].arguments));
  }
  for (size_t i = 0; op->kind == OP_ISOLATE && i < op->hidden.n; ++i) {
    TRY(revive(a, &(Slots){&op->hidden.at[i].slot, 1}));
  }
  return WDS_OK;
}

/// Returns the slot that an operator's rows are sorted by, or NO_SLOT.
static Slot leader_of(const Op *op)
{
  while ((op->kind == OP_SEQUENCE || op->kind == OP_PARALLEL) && op->children.n) {
    op = op->children.at[0];
  }
  return op->kind == OP_EXTEND && !op->optional ? op->at[0] : NO_SLOT;
}

static wds_status arrange_children(Arranger *a, Op *op)
{
  const size_t trail = a->trail.n;
  const uint32_t consumer = a->consumer;
  a->consumer = is_transparent(op) ? consumer : ++a->consumers;
  TRY(revive_own(a, op));
  for (size_t i = 0; i < op->children.n; ++i) {
    TRY(arrange(a, op->children.at[i], op->mode));
  }

  restore(a, trail);
  a->consumer = consumer;
  op->leader = leader_of(op->children.at[0]);
  return WDS_OK;
}

static wds_status arrange(Arranger *a, Op *op, Mode mode)
{
  // Each row that reaches a volatile expression may become a different one.
  op->mode = op->is_volatile ? MODE_LIST : mode_within(op, mode);
  op->counted = op->kind == OP_EXTEND && mode != MODE_LIST && !binds_live(a, op);
  if (op->kind == OP_SEQUENCE) {
    return arrange_sequence(a, op);
  }
  return op->children.n ? arrange_children(a, op) : WDS_OK;
}

/// Marks the lookups after which nothing is left to do, whose lists can be copied out whole.
static void mark_last(Op *op)
{
  op->last = op->kind == OP_EXTEND;
  if (op->kind == OP_SEQUENCE && op->children.n) {
    mark_last(op->children.at[op->children.n - 1]);
  }
  for (size_t i = 0; (op->kind == OP_UNION || op->kind == OP_PARALLEL) && i < op->children.n; ++i) {
    mark_last(op->children.at[i]);
  }
}

wds_status wd_arrange(Planner *p)
{
  Arranger a = {p, .consumer = 1, .consumers = 1, .trail.arena = p->arena};
  TRY_ALLOC(p->ctx, p->arena, a.live, p->slots.n);
  TRY_ALLOC(p->ctx, p->arena, a.scratch, p->slots.n);
  TRY(revive(&a, &p->plan->columns));
  TRY(arrange(&a, p->plan->root, MODE_LIST));
  mark_last(p->plan->root);
  return WDS_OK;
}
