#include "base/stream.h"

enum {
  LARGEST_PULL = 1U << 20U,
  BYTES_PER_STEP = 16,
};

static wds_status pull(wds_context *ctx, Stream *stream, char *buffer, size_t size, size_t *length)
{
  size_t got = 0;
  TRY(stream->pull(ctx, stream->state, buffer, MIN(size, LARGEST_PULL), &got));
  stream->ended = !got;
  *length += got;
  return wd_spend(ctx, 1 + got / BYTES_PER_STEP);
}

wds_status wd_stream_peek(wds_context *ctx, Stream *stream, size_t least, Str *bytes)
{
  Buffer *const ahead = &stream->ahead;
  while (ahead->n - stream->used < least && !stream->ended) {
    if (stream->used) {
      ahead->n -= stream->used;
      memmove(ahead->at, ahead->at + stream->used, ahead->n);
      stream->used = 0;
    }
    TRY(VEC_RESERVE(ctx, ahead, least - ahead->n));
    TRY(pull(ctx, stream, ahead->at + ahead->n, ahead->capacity - ahead->n, &ahead->n));
  }
  *bytes = wd_str_slice(wd_buffer_str(ahead), stream->used, ahead->n);
  return WDS_OK;
}

wds_status wd_stream_read(wds_context *ctx, Stream *stream, char *buffer, size_t size,
                          size_t *length)
{
  *length = MIN(size, stream->ahead.n - stream->used);
  if (*length) {
    memcpy(buffer, stream->ahead.at + stream->used, *length);
    stream->used += *length;
  }
  while (*length < size && !stream->ended) {
    TRY(pull(ctx, stream, buffer + *length, size - *length, length));
  }
  return WDS_OK;
}
