#include "base/memory.h"

#include <stdalign.h>

enum {
  FIRST_CHUNK = 2048,
  LARGEST_CHUNK = 1U << 20U,
  ALIGNMENT = alignof(max_align_t),
};

typedef struct ArenaChunk {
  struct ArenaChunk *older;
  size_t size;
  alignas(max_align_t) char bytes[];
} ArenaChunk;

static bool add_chunk(wds_context *ctx, Arena *arena, size_t need)
{
  const size_t usual = arena->chunk ? MIN(arena->chunk->size * 2, LARGEST_CHUNK) : FIRST_CHUNK;
  const size_t size = MAX(usual, need);
  ArenaChunk *const chunk = wd_realloc(ctx, NULL, 1, sizeof(ArenaChunk) + size);
  if (chunk) {
    chunk->older = arena->chunk;
    chunk->size = size;
    *arena = (Arena){chunk, 0};
  }
  return chunk;
}

void *wd_arena_alloc(wds_context *ctx, Arena *arena, size_t count, size_t size)
{
  size_t need = 0;
  if (__builtin_mul_overflow(count, size, &need) || need > PTRDIFF_MAX) {
    need = PTRDIFF_MAX; // Which the heap refuses
  }

  const size_t padded = (need + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if ((!arena->chunk || arena->chunk->size - arena->used < padded) &&
      !add_chunk(ctx, arena, padded)) {
    return NULL;
  }

  char *const block = arena->chunk->bytes + arena->used;
  arena->used += padded;
  return memset(block, 0, need);
}

wds_status wd_arena_str(wds_context *ctx, Arena *arena, Str str, Str *copy)
{
  char *bytes = NULL;
  TRY_ALLOC(ctx, arena, bytes, str.n + 1);
  *copy = (Str){str.n ? memcpy(bytes, str.at, str.n) : bytes, str.n};
  return WDS_OK;
}

static void free_chunks(ArenaChunk *chunk)
{
  while (chunk) {
    ArenaChunk *const older = chunk->older;
    wd_free(chunk);
    chunk = older;
  }
}

void wd_arena_clear(Arena *arena)
{
  if (arena->chunk) {
    free_chunks(arena->chunk->older);
    arena->chunk->older = NULL;
    arena->used = 0;
  }
}

void wd_arena_free(Arena *arena)
{
  // The arena itself may live in one of its chunks.
  ArenaChunk *const chunk = arena->chunk;
  *arena = (Arena){0};
  free_chunks(chunk);
}
