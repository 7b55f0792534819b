#include "support/texts.h"

void repeat(Buffer *text, const char *part, size_t count)
{
  for (const Str str = wd_str(part); count; --count) {
    ASSERT_OK(wd_buffer_add(test_ctx, text, str));
  }
}

const char *text_of(Buffer *text)
{
  ASSERT_OK(VEC_RESERVE(test_ctx, text, 1));
  text->at[text->n] = '\0';
  return text->at;
}

wds_status load_text(wds_context *ctx, wds_graph_builder *builder, wds_syntax syntax, Str text)
{
  wds_input *input = NULL;
  wds_status status = wds_input_new_memory(ctx, text.at, text.n, &input);
  status = status ? status : wds_input_set_name(ctx, input, "data", 4);
  status = status ? status : wds_graph_builder_load(ctx, builder, input, syntax, NULL);
  wds_input_free(input);
  return status;
}

wds_graph *graph_from_text(wds_syntax syntax, Str text)
{
  wds_graph_builder *builder = NULL;
  wds_graph *graph = NULL;
  ASSERT_OK(wds_graph_builder_new(test_ctx, &builder));
  ASSERT_OK(load_text(test_ctx, builder, syntax, text));
  ASSERT_OK(wds_graph_builder_finish(test_ctx, builder, &graph));
  wds_graph_builder_free(builder);
  return graph;
}

wds_query *query_from_text(Str text)
{
  wds_query *query = NULL;
  if (wds_query_parse(test_ctx, text.at, text.n, &query)) {
    ck_abort_msg("%s in %.*s", test_ctx->error.message, (int)MIN(text.n, 2000), text.at);
  }
  return query;
}
