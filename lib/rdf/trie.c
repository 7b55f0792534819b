// A trie is made in two passes over tuples that are in order under each root, though the roots may
// be mixed. The first counts each root's keys and values, and the second writes them. Each thread
// takes a slice of the roots, so the result does not depend on how many there are.

#include "rdf/trie.h"

#include "base/sort.h"
#include "rdf/slices.h"

enum {
  FEW = 64,      ///< Up to this many rows are sorted by insertion
  STRIDE = 4096, ///< Steps of a tight loop between two polls
};

/// A root's counts in the first pass, and its next positions in the second.
typedef struct {
  uint32_t key;
  uint32_t value;
  Id last_key;
} Tally;

typedef struct {
  Tally *tallies; ///< By root
  Id *keys;       ///< NULL in the first pass
  uint32_t *starts;
  Id *values;
  Id *extras;
} Writer;

static inline void put(const Writer *w, Id root, Id key, Id value, Id extra)
{
  Tally *const tally = &w->tallies[root];
  const Tally next = *tally;
  const bool new_key = next.last_key != key;
  *tally = (Tally){next.key + new_key, next.value + 1, key};
  if (w->keys) {
    if (new_key) {
      w->keys[next.key] = key;
      w->starts[next.key] = next.value;
    }
    w->values[next.value] = value;
    if (w->extras) {
      w->extras[next.value] = extra;
    }
  }
}

/// Turns the counts of the first pass into positions.
static wds_status place_roots(wds_context *ctx, Tally *tallies, Trie *trie)
{
  for (Id root = 0; root < trie->root_end; ++root) {
    TRY(wd_poll(ctx));
    const Tally counts = tallies[root];
    tallies[root] = (Tally){trie->key_count, trie->count, UNBOUND};
    trie->key_count += counts.key;
    trie->count += counts.value;
  }
  return WDS_OK;
}

static wds_status allocate(wds_context *ctx, Writer *w, bool quads, Trie *trie, void **block)
{
  const size_t words = (size_t)trie->root_end + 1 + 2 * (size_t)trie->key_count + 1 +
                       (quads ? 2 : 1) * (size_t)trie->count;
  uint32_t *const roots = wd_realloc(ctx, NULL, words, sizeof *roots);
  *block = roots;
  if (!roots) {
    return wd_no_memory(ctx);
  }

  trie->roots = roots;
  trie->keys = w->keys = roots + trie->root_end + 1;
  trie->starts = w->starts = w->keys + trie->key_count;
  trie->values = w->values = w->starts + trie->key_count + 1;
  trie->extras = w->extras = quads ? w->values + trie->count : NULL;

  for (Id root = 0; root < trie->root_end; ++root) {
    TRY(wd_poll(ctx));
    roots[root] = w->tallies[root].key;
  }
  roots[trie->root_end] = trie->key_count;
  w->starts[trie->key_count] = trie->count;
  return WDS_OK;
}

/// Where a trie's tuples come from. Each kind of source starts with this.
typedef struct {
  Writer writer;
  SliceTask pass; ///< Puts every tuple whose root is in the slice
  Id root_end;
  size_t count;
  bool quads;
} Source;

static wds_status write_trie(wds_context *ctx, Source *s, Trie *trie, void **block)
{
  *trie = (Trie){s->root_end};
  s->writer.tallies = NEW_ARRAY(ctx, Tally, s->root_end);
  if (!s->writer.tallies) {
    return wd_no_memory(ctx);
  }

  wds_status status = wd_slices(ctx, s->root_end, s->count, s->pass, s);
  status = status ? status : place_roots(ctx, s->writer.tallies, trie);
  status = status ? status : allocate(ctx, &s->writer, s->quads, trie, block);
  status = status ? status : wd_slices(ctx, s->root_end, s->count, s->pass, s);
  wd_free(s->writer.tallies);
  return status;
}

/// Sets `end` to one more than the greatest of `count` ids that lie `step` apart, or to zero.
static wds_status find_end(wds_context *ctx, const Id *ids, size_t count, size_t step, Id *end)
{
  Id most = 0;
  for (size_t i = 0; i < count;) {
    TRY(wd_spend(ctx, STRIDE));
    for (const size_t stop = MIN(count, i + STRIDE); i < stop; ++i) {
      most = MAX(most, ids[i * step]);
    }
  }
  *end = count ? most + 1 : 0;
  return WDS_OK;
}

/// A tuple without its root.
typedef struct {
  Id key;
  Id value;
  Id extra;
} Row;

typedef struct {
  Source source;
  const Id *tuples;
  uint32_t *firsts; ///< The rows of root r are from firsts[r] to firsts[r + 1]
  Row *rows;
} Sorting;

static inline bool precedes(const Row *a, const Row *b)
{
  const uint64_t x = (uint64_t)a->key << 32U | a->value;
  const uint64_t y = (uint64_t)b->key << 32U | b->value;
  return x == y ? a->extra < b->extra : x < y;
}

static int compare_rows(const void *a, const void *b, void *payload)
{
  (void)payload;
  return precedes(b, a) - precedes(a, b);
}

static wds_status sort_rows(wds_context *ctx, Row *rows, size_t count)
{
  if (count > FEW) {
    return wd_sort(ctx, rows, count, sizeof *rows, compare_rows, NULL);
  }

  for (size_t i = 1; i < count; ++i) {
    const Row row = rows[i];
    size_t j = i;
    for (; j > 0 && precedes(&row, &rows[j - 1]); --j) {
      rows[j] = rows[j - 1];
    }
    rows[j] = row;
  }
  return wd_spend(ctx, count + 1);
}

static wds_status put_rows(wds_context *ctx, Id begin, Id end, void *payload)
{
  const Sorting *const s = payload;
  const Writer writer = s->source.writer;
  for (Id root = begin; root < end; ++root) {
    Row *const rows = s->rows + s->firsts[root];
    const size_t count = s->firsts[root + 1] - s->firsts[root];
    TRY(writer.keys ? wd_poll(ctx) : sort_rows(ctx, rows, count));
    for (size_t i = 0; i < count; ++i) {
      TRY(wd_poll(ctx));
      if (!i || precedes(&rows[i - 1], &rows[i])) {
        put(&writer, root, rows[i].key, rows[i].value, rows[i].extra);
      }
    }
  }
  return WDS_OK;
}

static wds_status group_rows(wds_context *ctx, const Sorting *s, size_t width)
{
  // Counted one place late, each root's start moves up to its own place as its rows arrive.
  uint32_t *const next = s->firsts + 1;
  for (size_t i = 0; i < s->source.count; ++i) {
    TRY(wd_poll(ctx));
    ++next[s->tuples[i * width] + 1];
  }
  TRY(wd_running_totals(ctx, next, s->source.root_end));
  for (size_t i = 0; i < s->source.count; ++i) {
    TRY(wd_poll(ctx));
    const Id *const tuple = s->tuples + i * width;
    s->rows[next[tuple[0]]++] = (Row){tuple[1], tuple[2], width > 3 ? tuple[3] : UNBOUND};
  }
  return WDS_OK;
}

wds_status wd_trie_sort(wds_context *ctx, const U32Vec *tuples, size_t width, Trie *trie,
                        void **block)
{
  const size_t count = tuples->n / width;
  if (count >= UINT32_MAX) {
    return wd_fail(ctx, WDS_SIZE_LIMIT, "a graph cannot hold 2^32 triples");
  }

  Sorting s = {{.pass = put_rows, .count = count, .quads = width > 3}, tuples->at};
  TRY(find_end(ctx, tuples->at, count, width, &s.source.root_end));
  s.firsts = NEW_ARRAY(ctx, uint32_t, (size_t)s.source.root_end + 2);
  s.rows = s.firsts ? wd_realloc(ctx, NULL, count, sizeof *s.rows) : NULL;

  wds_status status = s.rows ? group_rows(ctx, &s, width) : wd_no_memory(ctx);
  status = status ? status : write_trie(ctx, &s.source, trie, block);
  wd_free(s.rows);
  wd_free(s.firsts);
  return status;
}

typedef struct {
  Source source;
  const Trie *from;
  size_t level;
} Rotation;

/// Puts the tuples under (a, b) that lie from `at` to `stop` and whose new root is in `slice`.
static inline void put_run(const Rotation *r, Range slice, Id a, Id b, size_t at, size_t stop)
{
  const Id *const values = r->from->values;
  const Id *const extras = r->from->extras;
  const Writer *const w = &r->source.writer;
  for (; at < stop; ++at) {
    const Id c = values[at];
    const Id d = extras ? extras[at] : UNBOUND;
    const Id root = r->level == 1 ? b : r->level == 2 ? c : d;
    if (root - slice.begin < slice.end - slice.begin) {
      put(w, root, a, r->level == 1 ? c : b, r->level == 3 ? c : d);
    }
  }
}

static wds_status put_rotated(wds_context *ctx, Id begin, Id end, void *payload)
{
  const Rotation r = *(const Rotation *)payload;
  const Trie from = *r.from;
  for (Id a = 0; a < from.root_end; ++a) {
    TRY(wd_poll(ctx));
    for (size_t k = from.roots[a]; k < from.roots[a + 1]; ++k) {
      for (size_t at = from.starts[k]; at < from.starts[k + 1]; at += STRIDE) {
        const size_t stop = MIN(from.starts[k + 1], at + STRIDE);
        TRY(wd_spend(ctx, stop - at));
        put_run(&r, (Range){begin, end}, a, from.keys[k], at, stop);
      }
    }
  }
  return WDS_OK;
}

wds_status wd_trie_rotate(wds_context *ctx, const Trie *source, size_t level, Trie *trie,
                          void **block)
{
  Rotation r = {
      {.pass = put_rotated, .count = source->count, .quads = source->extras}, source, level};
  const Id *const ids = level == 1 ? source->keys : level == 2 ? source->values : source->extras;
  TRY(find_end(ctx, ids, level == 1 ? source->key_count : source->count, 1, &r.source.root_end));
  return write_trie(ctx, &r.source, trie, block);
}
