// Steps that yield at most one row: FILTER, BIND, negation, and making two slots agree.

#include "exec/machine.h"

typedef struct {
  Step step;
  Undo undo;
  Slot bound;
} Single;

static wds_status single_init(Step *step)
{
  Single *const single = (Single *)step;
  single->undo.at = &single->bound;
  return WDS_OK;
}

static void single_abandon(Step *step)
{
  wd_unbind(step->row, &((Single *)step)->undo);
}

static Program *program_of(const Step *step)
{
  Machine *const m = step->m;
  if (m->plan->query->is_volatile && !step->op->same_solution) {
    wd_evaluator_next_solution(m->evaluator);
  }
  return m->programs[step->op->expression];
}

static bool filter_first(Step *step)
{
  Machine *const m = step->m;
  bool passed = false;
  TRY_STEP(step, wd_expr_test(m->ctx, m->evaluator, program_of(step), step->row, &passed));
  return passed;
}

const StepType wd_filter_step = {sizeof(Step), filter_first, wd_no_more, wd_bound_nothing};

static bool bind_first(Step *step)
{
  Machine *const m = step->m;
  Id value = UNBOUND;
  TRY_STEP(step, wd_expr_value(m->ctx, m->evaluator, program_of(step), step->row, &value));
  return wd_unify(step->row, step->op->at[0], value, &((Single *)step)->undo);
}

const StepType wd_bind_step = {sizeof(Single), bind_first, wd_no_more, single_abandon, single_init};

static bool same_first(Step *step)
{
  const Slot *const at = step->op->at;
  const bool forwards = step->row[at[1]];
  return wd_unify(step->row, at[!forwards], step->row[at[forwards]], &((Single *)step)->undo);
}

const StepType wd_same_step = {sizeof(Single), same_first, wd_no_more, single_abandon, single_init};

static bool absent_first(Step *step)
{
  return !wd_has_match(step->children[0]) && !step->m->status;
}

const StepType wd_absent_step = {sizeof(Step), absent_first, wd_no_more, wd_bound_nothing};
