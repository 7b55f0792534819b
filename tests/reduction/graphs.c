#include "reduction/graphs.h"

static void add_path(U32Vec *ends, uint32_t from, uint32_t to, uint32_t inner, uint32_t *n)
{
  for (; inner; --inner, from = (*n)++) {
    ASSERT_OK(wd_push_edge(test_ctx, ends, from, *n));
  }
  ASSERT_OK(wd_push_edge(test_ctx, ends, from, to));
}

wds_ugraph *subdivided_grid(uint32_t rows, uint32_t columns, uint32_t inner, bool wall)
{
  U32Vec ends = {0};
  uint32_t n = rows * columns;
  for (uint32_t v = 0; v < rows * columns; ++v) {
    if (v >= rows) {
      add_path(&ends, v - rows, v, inner, &n);
    }
    if (v % rows && (!wall || (v % rows + v / rows) % 2)) {
      add_path(&ends, v - 1, v, inner, &n);
    }
  }
  return graph_from(n, &ends);
}

wds_ugraph *shuffled(uint64_t *seed, wds_ugraph *graph)
{
  const uint32_t n = graph->n;
  uint32_t *const names = NEW_ARRAY(test_ctx, uint32_t, n);
  for (uint32_t v = 0; v < n; ++v) {
    const uint32_t other = test_random(seed, v + 1);
    names[v] = names[other];
    names[other] = v;
  }
  U32Vec ends = {0};
  for (uint32_t v = 0; v < n; ++v) {
    for (uint32_t i = 0; i < wd_degree(graph, v); ++i) {
      ASSERT_OK(wd_push_edge(test_ctx, &ends, names[v], names[wd_neighbours(graph, v)[i]]));
    }
  }
  wd_free(names);
  wds_ugraph_free(graph);
  return graph_from(n, &ends);
}

bool has_clique(const wds_ugraph *graph, uint32_t k)
{
  for (uint32_t set = 0; set < 1U << graph->n; ++set) {
    bool clique = (uint32_t)__builtin_popcount(set) == k;
    for (uint32_t v = 0; clique && v < graph->n; ++v) {
      for (uint32_t u = 0; u < v; ++u) {
        clique &= !(set >> u & set >> v & 1U) || wds_ugraph_has_edge(graph, u, v);
      }
    }
    if (clique) {
      return true;
    }
  }
  return false;
}
