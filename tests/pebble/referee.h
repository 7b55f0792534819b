// The pebble game as the paper defines it, on all positions.

#ifndef WD_TESTS_REFEREE_H
#define WD_TESTS_REFEREE_H

#include "tgraph/models.h"

typedef struct {
  bool duplicator_wins;
  uint32_t survivors[MODEL_VARIABLES]; ///< Bit i is set if IRI(i) survives
} Ruling;

/// Plays on data whose IRIs are below 8. The variables without a value in `mu` are free.
Ruling referee(const Model *source, const Model *data, Values mu, uint32_t pebbles);

#endif
