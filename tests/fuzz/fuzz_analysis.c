// Analyses and minimises any query that parses, and holds the results to what must be true of them.

#include <wdsparql/width.h>

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/// Returns whether a call succeeded. Only a limit may keep it from that.
static bool succeeded(wds_status status)
{
  if (status && status != WDS_TIME_LIMIT && status != WDS_MEMORY_LIMIT &&
      status != WDS_SIZE_LIMIT) {
    abort();
  }
  return !status;
}

static void require(bool condition)
{
  if (!condition) {
    abort();
  }
}

static void check_forest(wds_context *ctx, const wds_analysis *analysis)
{
  const wds_forest *const forest = wds_analysis_forest(analysis);
  for (wds_width width = WDS_WIDTH_DOMINATION; width < WDS_WIDTH_NODE; ++width) {
    require(wds_analysis_lower_bound(analysis, width) <= wds_analysis_upper_bound(analysis, width));
    require(wds_analysis_upper_bound(analysis, width) <=
            wds_analysis_upper_bound(analysis, width + 1));
  }

  wds_query *query = NULL;
  wds_forest *again = NULL;
  if (succeeded(wds_query_new_forest(ctx, forest, &query)) &&
      succeeded(wds_forest_new_query(ctx, query, &again))) {
    require(wds_forest_node_count(again) == wds_forest_node_count(forest));
  }
  wds_forest_free(again);
  wds_query_free(query);
}

static void check_query(wds_context *ctx, const wds_query *query, wds_output *output)
{
  wds_analysis *analysis = NULL;
  if (!succeeded(wds_analysis_new(ctx, query, &analysis))) {
    return;
  }
  for (wds_drawing drawing = WDS_DRAWING_TEXT; drawing <= WDS_DRAWING_DOT; ++drawing) {
    succeeded(wds_analysis_draw(ctx, analysis, drawing, output));
  }
  if (wds_analysis_forest(analysis)) {
    check_forest(ctx, analysis);
  }

  wds_query *smaller = NULL;
  wds_design *design = NULL;
  if (succeeded(wds_query_minimize(ctx, query, &smaller)) &&
      succeeded(wds_design_new(ctx, smaller, &design))) {
    require(wds_query_variable_count(smaller) == wds_query_variable_count(query));
    require(!wds_analysis_forest(analysis) || wds_design_type(design) == WDS_DESIGN_WELL);
  }
  wds_design_free(design);
  wds_query_free(smaller);
  wds_analysis_free(analysis);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  wds_context *ctx = NULL;
  wds_query *query = NULL;
  wds_output *output = NULL;
  require(!wds_context_new(&ctx) && !wds_output_new_memory(ctx, &output));
  wds_context_set_limit(ctx, WDS_LIMIT_TIME, 500);
  wds_context_set_limit(ctx, WDS_LIMIT_MEMORY, UINT64_C(256) << 20);
  if (!wds_query_parse(ctx, (const char *)data, size, &query)) {
    check_query(ctx, query, output);
  }

  wds_output_free(output);
  wds_query_free(query);
  wds_context_free(ctx);
  return 0;
}
