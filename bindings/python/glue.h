// The two loops that would be slow in Python, since each turn would take or drop the GIL.

#ifndef WD_PYTHON_GLUE_H
#define WD_PYTHON_GLUE_H

#include <wdsparql/wdsparql.h>

/// A progress callback, and when it is next to be called.
typedef struct {
  wds_progress_callback callback;
  void *payload;
  uint64_t due; ///< In milliseconds on the monotonic clock
} Throttle;

/// Makes the context call the throttle's callback at most every 20 ms.
void throttle_progress(wds_context *context, Throttle *throttle);

/// Writes the text of each id and a newline, which no text holds. Returns the bytes that this
/// takes, and has written them all unless that is more than `size`.
size_t join_id_texts(const wds_statement *statement, const uint32_t *ids, size_t count,
                     char *buffer, size_t size);

#endif
