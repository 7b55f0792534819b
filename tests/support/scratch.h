// Files and packed bytes for the tests of input, output and loading.

#ifndef WD_TESTS_SCRATCH_H
#define WD_TESTS_SCRATCH_H

#include "base/vec.h"

/// Makes a new folder the working directory.
void scratch_enter(void);

/// Removes that folder and its files, and returns how many it held.
size_t scratch_leave(void);

void scratch_write(const char *path, Str bytes);

/// Returns whether a small file holds exactly `text`.
bool scratch_holds(const char *path, Str text);

/// Appends a gzip member. Only a build with zlib has this.
void scratch_gzip(Buffer *out, Str bytes);

/// A read callback's payload: it gives `bytes`, `step` at a time, and then ends or fails.
typedef struct {
  Str bytes;
  size_t step;
  bool fails;
} Trickle;

bool scratch_trickle(void *trickle, char *buffer, size_t size, size_t *length);

#endif
