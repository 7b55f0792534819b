// The library reports progress far more often than the GIL could be taken.

#ifndef WD_PYTHON_THROTTLE_H
#define WD_PYTHON_THROTTLE_H

#include <wdsparql/wdsparql.h>

/// A progress callback, and when it is next to be called.
typedef struct {
  wds_progress_callback callback;
  void *payload;
  uint64_t due; ///< In milliseconds on the monotonic clock
} Throttle;

/// Makes the context call the throttle's callback at most every 20 ms.
void throttle_progress(wds_context *context, Throttle *throttle);

#endif
