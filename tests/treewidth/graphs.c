#include "treewidth/graphs.h"

wds_ugraph *graph_from(uint32_t n, U32Vec *ends)
{
  wds_ugraph *graph = NULL;
  ASSERT_OK(wds_ugraph_new(test_ctx, n, ends->at, ends->n / 2, &graph));
  wd_vec_free(ends);
  return graph;
}

wds_ugraph *random_graph(uint64_t *seed, uint32_t n, uint32_t percent)
{
  U32Vec ends = {0};
  for (uint32_t u = 0; u < n; ++u) {
    for (uint32_t v = 0; v < u; ++v) {
      if (test_random(seed, 100) < percent) {
        ASSERT_OK(wd_push_edge(test_ctx, &ends, u, v));
      }
    }
  }
  return graph_from(n, &ends);
}

wds_ugraph *grid_graph(uint32_t rows, uint32_t columns)
{
  U32Vec ends = {0};
  for (uint32_t v = 0; v < rows * columns; ++v) {
    if (v % columns) {
      ASSERT_OK(wd_push_edge(test_ctx, &ends, v - 1, v));
    }
    if (v >= columns) {
      ASSERT_OK(wd_push_edge(test_ctx, &ends, v - columns, v));
    }
  }
  return graph_from(rows * columns, &ends);
}

wds_ugraph *chain_of(wds_ugraph *graph, uint32_t count, uint32_t shared)
{
  const uint32_t step = graph->n - shared;
  U32Vec ends = {0};
  for (uint32_t base = 0; base < count * step; base += step) {
    for (uint32_t v = 0; v < graph->n; ++v) {
      for (uint32_t i = 0; i < wd_degree(graph, v); ++i) {
        ASSERT_OK(wd_push_edge(test_ctx, &ends, base + v, base + wd_neighbours(graph, v)[i]));
      }
    }
  }
  wds_ugraph_free(graph);
  return graph_from(count * step + shared, &ends);
}

// The width needed to eliminate a set first follows from that of the set less its last vertex.
uint32_t plain_treewidth(const wds_ugraph *graph)
{
  static uint8_t widths[1U << 16U];
  static uint16_t around[1U << 16U];
  ASSERT(graph->n <= 16);
  const uint32_t all = (1U << graph->n) - 1;
  for (uint32_t set = 1; set <= all; ++set) {
    const uint32_t lowest = (uint32_t)__builtin_ctz(set);
    around[set] = around[set & (set - 1)];
    for (uint32_t i = 0; i < wd_degree(graph, lowest); ++i) {
      around[set] |= (uint16_t)(1U << wd_neighbours(graph, lowest)[i]);
    }

    widths[set] = UINT8_MAX;
    for (uint32_t rest = set; rest; rest &= rest - 1) {
      const uint32_t last = rest & -rest;
      uint32_t part = last;
      while (around[part] & set & ~part) {
        part |= around[part] & set;
      }
      const uint32_t degree = (uint32_t)__builtin_popcount(around[part] & ~set);
      const uint32_t width = MAX(degree, widths[set ^ last]);
      widths[set] = (uint8_t)MIN(width, widths[set]);
    }
  }
  return widths[all];
}

uint32_t checked_width(const wds_ugraph *graph, wds_decomposition *tree)
{
  bool valid = false;
  ASSERT_OK(wds_decomposition_verify(test_ctx, tree, graph, &valid));
  ASSERT(valid);
  const uint32_t width = wds_decomposition_width(tree);
  wds_decomposition_free(tree);
  return width;
}

uint32_t order_width(const wds_ugraph *graph, const uint32_t *order)
{
  wds_decomposition *tree = NULL;
  ASSERT_OK(wds_decomposition_new(test_ctx, graph, order, graph->n, &tree));
  return checked_width(graph, tree);
}
