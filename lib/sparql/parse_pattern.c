// Groups, and what stands in them.

#include "sparql/parser.h"

wds_status wd_new_pattern(Parser *p, PatternKind kind, Pattern **pattern)
{
  TRY_ALLOC(p->ctx, &p->query->arena, *pattern, 1);
  (*pattern)->kind = kind;
  (*pattern)->offset = wd_here(p);
  (*pattern)->number = p->query->pattern_count++;
  return WDS_OK;
}

/// Makes the pattern of the keyword at hand, and moves past that.
static wds_status start_pattern(Parser *p, PatternKind kind, Pattern **pattern)
{
  TRY(wd_new_pattern(p, kind, pattern));
  return wd_advance(p);
}

static wds_status parse_column(Parser *p, Pattern *values, size_t height)
{
  Atom column = {0};
  TRY(wd_parse_variable(p, &column));
  if (wd_declared_since(p, column.index, height)) {
    return PARSE_ERROR(p, column.offset, "VALUES lists ?%.*s twice",
                       STR_ARG(p->query->variables.at[column.index].name));
  }
  TRY(wd_declare(p, column.index));
  return ADD(p, &values->columns, column);
}

static wds_status parse_cells(Parser *p, Pattern *values)
{
  while (wd_at_iri(p) || wd_at_literal(p) || wd_at(p, KEYWORD_UNDEF)) {
    Atom cell = {.offset = wd_here(p)};
    TRY(wd_at(p, KEYWORD_UNDEF) ? wd_advance(p) : wd_parse_constant(p, &cell));
    TRY(ADD(p, &values->cells, cell));
  }
  return WDS_OK;
}

static wds_status parse_row(Parser *p, Pattern *values)
{
  const uint32_t offset = wd_here(p);
  const size_t before = values->cells.n;
  TRY(wd_advance(p));
  TRY(parse_cells(p, values));
  TRY(wd_expect(p, ')', "an IRI, a literal, UNDEF or ')'"));

  const size_t count = values->cells.n - before;
  if (count != values->columns.n) {
    return PARSE_ERROR(p, offset, "expected %zu value%s in this row, found %zu", values->columns.n,
                       values->columns.n == 1 ? "" : "s", count);
  }
  ++values->row_count;
  return WDS_OK;
}

wds_status wd_parse_values(Parser *p, Pattern **values)
{
  const size_t height = p->declarations.n;
  TRY(start_pattern(p, PATTERN_VALUES, values));
  if (wd_at(p, TOKEN_VARIABLE)) {
    TRY(parse_column(p, *values, height));
    TRY(wd_expect(p, '{', "'{'"));
    TRY(parse_cells(p, *values));
    (*values)->row_count = (*values)->cells.n;
    return wd_expect(p, '}', "an IRI, a literal, UNDEF or '}'");
  }

  TRY(wd_expect(p, '(', "a variable or '('"));
  while (wd_at(p, TOKEN_VARIABLE)) {
    TRY(parse_column(p, *values, height));
  }
  TRY(wd_expect(p, ')', "a variable or ')'"));
  TRY(wd_expect(p, '{', "'{'"));
  while (wd_at(p, '(')) {
    TRY(parse_row(p, *values));
  }
  return wd_expect(p, '}', "'(' or '}'");
}

static wds_status parse_bind(Parser *p, size_t height, Pattern **bind)
{
  Expr *expr = NULL;
  TRY(start_pattern(p, PATTERN_BIND, bind));
  TRY(wd_expect(p, '(', "'('"));
  TRY(wd_parse_expr(p, &expr));
  (*bind)->expr = expr;
  TRY(wd_expect(p, KEYWORD_AS, "AS"));
  TRY(wd_parse_variable(p, &(*bind)->atom));
  TRY(wd_declare_assigned(p, (*bind)->atom, height));
  return wd_expect(p, ')', "')'");
}

/// Parses OPTIONAL, MINUS, GRAPH or SERVICE.
static wds_status parse_with_body(Parser *p, PatternKind kind, Pattern **pattern)
{
  const size_t height = p->declarations.n;
  TRY(start_pattern(p, kind, pattern));
  if (kind == PATTERN_SERVICE) {
    TRY(wd_accept(p, KEYWORD_SILENT, &(*pattern)->silent));
  }
  if (kind == PATTERN_SERVICE || kind == PATTERN_GRAPH) {
    TRY(wd_parse_variable_or_iri(p, &(*pattern)->atom));
  }

  TRY(wd_parse_group(p, &(*pattern)->body));
  if (kind == PATTERN_MINUS) {
    wd_undeclare(p, height);
  }
  return WDS_OK;
}

static wds_status parse_group(Parser *p, Pattern **group);

static wds_status parse_group_or_union(Parser *p, Pattern **pattern)
{
  Pattern *branch = NULL;
  TRY(parse_group(p, &branch));
  if (!wd_at(p, KEYWORD_UNION)) {
    *pattern = branch;
    return WDS_OK;
  }

  TRY(wd_new_pattern(p, PATTERN_UNION, pattern));
  TRY(ADD(p, &(*pattern)->parts, branch));
  while (wd_at(p, KEYWORD_UNION)) {
    TRY(wd_advance(p));
    TRY(parse_group(p, &branch));
    TRY(ADD(p, &(*pattern)->parts, branch));
  }
  return WDS_OK;
}

/// Parses a part that is not triples, of a group whose declarations are above `height`. It leaves
/// `part` as it was if there is none.
static wds_status parse_part(Parser *p, size_t height, Pattern **part)
{
  switch (p->lexer.token.kind) {
  case '{':
    return parse_group_or_union(p, part);
  case KEYWORD_OPTIONAL:
    return parse_with_body(p, PATTERN_OPTIONAL, part);
  case KEYWORD_MINUS:
    return parse_with_body(p, PATTERN_MINUS, part);
  case KEYWORD_GRAPH:
    return parse_with_body(p, PATTERN_GRAPH, part);
  case KEYWORD_SERVICE:
    return parse_with_body(p, PATTERN_SERVICE, part);
  case KEYWORD_BIND:
    return parse_bind(p, height, part);
  case KEYWORD_VALUES:
    return wd_parse_values(p, part);
  default:
    return WDS_OK;
  }
}

/// Parses triples with dots between and perhaps after them, into `block`.
static wds_status parse_block(Parser *p, Pattern *block)
{
  p->block = block;
  for (bool dot = true; wd_at_triples(p);) {
    TRY(dot ? wd_parse_triples(p) : wd_expected(p, "'.', ';', ',' or '}'"));
    TRY(wd_accept(p, '.', &dot));
  }
  return WDS_OK;
}

/// Filters are kept aside, so triples that only they separate come to be in one block.
static wds_status parse_group_triples(Parser *p, Pattern *group)
{
  Pattern *block = group->parts.n ? group->parts.at[group->parts.n - 1] : NULL;
  if (!block || block->kind != PATTERN_TRIPLES) {
    TRY(wd_new_pattern(p, PATTERN_TRIPLES, &block));
    TRY(ADD(p, &group->parts, block));
  }
  return parse_block(p, block);
}

static wds_status parse_parts(Parser *p, Pattern *group)
{
  const size_t height = p->declarations.n;
  for (;;) {
    if (wd_at_triples(p)) {
      TRY(parse_group_triples(p, group));
    }

    if (wd_at(p, KEYWORD_FILTER)) {
      Expr *filter = NULL;
      TRY(wd_advance(p));
      TRY(wd_parse_constraint(p, &filter));
      TRY(ADD(p, &group->filters, filter));
    } else {
      Pattern *part = NULL;
      TRY(parse_part(p, height, &part));
      if (!part) {
        return wd_expect(p, '}', "a pattern or '}'");
      }
      TRY(ADD(p, &group->parts, part));
    }
    TRY(wd_accept(p, '.', &(bool){false}));
  }
}

static wds_status parse_select_part(Parser *p, Pattern *group)
{
  Pattern *part = NULL;
  Select *select = NULL;
  TRY_ALLOC(p->ctx, &p->query->arena, select, 1);
  TRY(wd_new_pattern(p, PATTERN_SELECT, &part));
  part->select = select;
  TRY(ADD(p, &group->parts, part));
  TRY(wd_parse_subquery(p, select));
  return wd_expect(p, '}', "'}' after the subquery");
}

static wds_status parse_group(Parser *p, Pattern **group)
{
  const Aggregation *const aggregation = p->aggregation;
  p->aggregation = NULL;
  TRY(wd_new_pattern(p, PATTERN_GROUP, group));
  TRY(wd_expect(p, '{', "'{'"));
  TRY(wd_at(p, KEYWORD_SELECT) ? parse_select_part(p, *group) : parse_parts(p, *group));
  p->aggregation = aggregation;
  return WDS_OK;
}

wds_status wd_parse_group(Parser *p, const Pattern **group)
{
  Pattern *parsed = NULL;
  TRY(parse_group(p, &parsed));
  *group = parsed;
  return WDS_OK;
}

wds_status wd_parse_template(Parser *p, Pattern **block)
{
  TRY(wd_expect(p, '{', "'{'"));
  TRY(wd_new_pattern(p, PATTERN_TRIPLES, block));
  p->no_paths = true;
  TRY(parse_block(p, *block));
  p->no_paths = false;
  return wd_expect(p, '}', "a triple or '}'");
}
