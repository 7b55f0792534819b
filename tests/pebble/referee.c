#include "pebble/referee.h"

/// A position is a number with a digit for each free variable: zero for no pebble, else 1 + a term.
typedef struct {
  AtomId variables[MODEL_VARIABLES];
  size_t units[MODEL_VARIABLES + 1]; ///< What each digit is worth, and then how many positions
  size_t variable_count;
  AtomId terms[8];
  size_t base;
  uint32_t pebbles;
  bool *alive;
} Positions;

static size_t digit(const Positions *p, size_t position, size_t variable)
{
  return position / p->units[variable] % p->base;
}

static size_t pebbles_in(const Positions *p, size_t position)
{
  size_t count = 0;
  for (size_t v = 0; v < p->variable_count; ++v) {
    count += digit(p, position, v) > 0;
  }
  return count;
}

/// Returns whether Duplicator survives any one move: a pebble lifted, or a spare one placed.
static bool holds(const Positions *p, size_t position)
{
  const bool spare = pebbles_in(p, position) < p->pebbles;
  for (size_t v = 0; v < p->variable_count; ++v) {
    const size_t now = digit(p, position, v);
    bool answered = now ? p->alive[position - now * p->units[v]] : !spare;
    for (size_t term = 1; !now && !answered && term < p->base; ++term) {
      answered = p->alive[position + term * p->units[v]];
    }
    if (!answered) {
      return false;
    }
  }
  return true;
}

static Positions lay_out(const Model *source, const Model *data, Values mu, uint32_t pebbles)
{
  Positions p = {.units = {1}, .base = 1, .pebbles = pebbles};
  for (AtomId i = 0; i < COUNT_OF(p.terms); ++i) {
    if (model_uses(data, IRI(i))) {
      p.terms[p.base++ - 1] = IRI(i);
    }
  }
  for (AtomId v = 0; v < MODEL_VARIABLES; ++v) {
    if (mu.of[v] == NO_ATOM && model_uses(source, v)) {
      p.units[p.variable_count + 1] = p.units[p.variable_count] * p.base;
      p.variables[p.variable_count++] = v;
    }
  }

  p.alive = NEW_ARRAY(test_ctx, bool, p.units[p.variable_count]);
  ASSERT(p.alive);
  for (size_t position = 0; position < p.units[p.variable_count]; ++position) {
    uint32_t count = 0;
    for (size_t v = 0, rest = position; v < p.variable_count; ++v, rest /= p.base) {
      mu.of[p.variables[v]] = rest % p.base ? p.terms[rest % p.base - 1] : NO_ATOM;
      count += rest % p.base > 0;
    }
    p.alive[position] = count <= pebbles && model_allows(source, data, &mu);
  }
  return p;
}

Ruling referee(const Model *source, const Model *data, Values mu, uint32_t pebbles)
{
  const Positions p = lay_out(source, data, mu, pebbles);
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t position = 0; position < p.units[p.variable_count]; ++position) {
      if (p.alive[position] && !holds(&p, position)) {
        p.alive[position] = false;
        changed = true;
      }
    }
  }

  Ruling ruling = {p.alive[0], {0}};
  for (size_t v = 0; v < p.variable_count; ++v) {
    for (size_t term = 1; term < p.base; ++term) {
      ruling.survivors[p.variables[v]] |= (uint32_t)p.alive[term * p.units[v]]
                                          << (p.terms[term - 1] - IRI(0));
    }
  }
  wd_free(p.alive);
  return ruling;
}
