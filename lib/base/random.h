// Numbers that look random, for heuristics. A seed gives the same ones on every machine.

#ifndef WD_BASE_RANDOM_H
#define WD_BASE_RANDOM_H

#include <stdint.h>

/// Returns the next number of Knuth's MMIX generator, and advances `state`.
static inline uint32_t wd_random(uint64_t *state)
{
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (uint32_t)(*state >> 32U);
}

#endif
