// Small graphs and queries, with so few names that they meet all the time.
//
// The choice zero is always the simplest, so generation ends when the bytes do. A function that
// writes a pattern returns the variables that are in scope after it.

#include "trial.h"

#include "base/random.h"

/// A set of the variables ?a to ?z.
typedef uint32_t Variables;

enum {
  LETTERS = 26,
  BULK_NODES = 600,
  SEED_BYTES = 2048,
};

typedef struct {
  wds_context *ctx;
  wds_status status;
  Buffer *out;
  Str bytes;
  Style style;
  unsigned nodes;      ///< How many IRIs are subjects and objects
  unsigned predicates; ///< Likewise
  bool named;          ///< Whether there are named graphs
  Variables pool;      ///< What patterns draw on
  unsigned unused;     ///< The first variable that a tree or a join has not taken
  unsigned fuel;       ///< How many more groups may be nested
} Generator;

static Variables put_group(Generator *g);
static Variables put_select(Generator *g, Variables (*put_where)(Generator *), bool outermost);

static unsigned pick(Generator *g, unsigned bound)
{
  if (!g->bytes.n) {
    return 0;
  }
  --g->bytes.n;
  return (unsigned char)*g->bytes.at++ % bound;
}

static bool one_in(Generator *g, unsigned count)
{
  return pick(g, count) == count - 1;
}

#define PUT(g, ...) \
  ((g)->status = (g)->status ? (g)->status : wd_buffer_printf((g)->ctx, (g)->out, __VA_ARGS__))

static void put(Generator *g, const char *words)
{
  PUT(g, "%s ", words);
}

#define PUT_ONE_OF(g, ...)                         \
  do {                                             \
    static const char *const of[] = {__VA_ARGS__}; \
    put(g, of[pick(g, COUNT_OF(of))]);             \
  } while (0)

/// Returns one of a set that is not empty.
static Variables choose(Generator *g, Variables among)
{
  for (unsigned skip = pick(g, (unsigned)__builtin_popcount(among)); skip; --skip) {
    among &= among - 1;
  }
  return among & -among;
}

static Variables put_variable(Generator *g, Variables among)
{
  const Variables variable = choose(g, among ? among : g->pool);
  PUT(g, "?%c ", 'a' + __builtin_ctz(variable));
  return variable;
}

static Variables take_unused(Generator *g)
{
  g->unused += g->unused < LETTERS;
  return 1U << (g->unused - 1);
}

static void put_node(Generator *g)
{
  PUT(g, ":n%u ", pick(g, g->nodes));
}

static void put_predicate(Generator *g)
{
  PUT(g, ":%c ", 'p' + (int)pick(g, g->predicates));
}

static void put_graph_name(Generator *g)
{
  PUT_ONE_OF(g, ":g", ":h", ":g", ":h", ":n0");
}

static void put_term(Generator *g)
{
  if (one_in(g, g->style == STYLE_SCOPES ? 12 : 4)) {
    PUT_ONE_OF(g, "1", "2", "1", "2", "3", "01", "1.0", "'a'", "'a'@en", "true", ":p", ":g");
  } else {
    put_node(g);
  }
}

static void put_constant(Generator *g)
{
  if (one_in(g, 12)) {
    PUT_ONE_OF(g, ":absent", "7");
  } else {
    put_term(g);
  }
}

static void put_data(Generator *g)
{
  const unsigned count = g->nodes * g->predicates * (1 + pick(g, 3)) * (g->named ? 2 : 1);
  for (unsigned i = 0; i < count && g->bytes.n; ++i) {
    const bool named = g->named && pick(g, 2);
    if (named) {
      put_graph_name(g);
      put(g, "{");
    }
    if (one_in(g, 24)) {
      PUT_ONE_OF(g, "_:x", ":p", ":g");
    } else {
      put_node(g);
    }
    put_predicate(g);
    if (g->style == STYLE_JOINS && !one_in(g, 4)) {
      put_node(g);
    } else {
      put_term(g);
    }
    put(g, named ? "}" : ".");
  }
}

/// Adds a sparse graph with lists long enough to be shared among threads.
static void put_bulk(Generator *g)
{
  const unsigned stride = 1 + pick(g, 50);
  for (unsigned i = 0; i < BULK_NODES; ++i) {
    PUT(g, ":n%u :p :n%u ; :q :n%u . ", i, (i * stride + 1) % BULK_NODES, i * i % BULK_NODES);
  }
}

static void put_expr(Generator *g, Variables about, unsigned depth);
static void put_condition(Generator *g, Variables about, unsigned depth);

/// Writes a form in which e is an expression, c a condition, v a variable and k a constant.
static void put_form(Generator *g, const char *form, Variables about, unsigned depth)
{
  for (; *form; ++form) {
    if (*form == 'e' || *form == 'c') {
      (*form == 'e' ? put_expr : put_condition)(g, about, depth ? depth - 1 : 0);
    } else if (*form == 'v') {
      put_variable(g, one_in(g, 6) ? g->pool : about);
    } else if (*form == 'k') {
      put_constant(g);
    } else {
      PUT(g, "%c", *form);
    }
  }
}

static void put_expr(Generator *g, Variables about, unsigned depth)
{
  static const char *const forms[] = {
      "v",
      "v",
      "v",
      "k",
      "COALESCE( e, e) ",
      "IF( c, e, e) ",
      "( e+ 1 ) ",
      "( c) ",
      "DATATYPE( e) ",
  };
  put_form(g, forms[pick(g, depth ? COUNT_OF(forms) : 4)], about, depth);
}

static void put_condition(Generator *g, Variables about, unsigned depth)
{
  static const char *const forms[] = {
      "BOUND( v) ",
      "! BOUND( v) ",
      "v= k",
      "v!= k",
      "v= v",
      "v!= v",
      "ISIRI( v) ",
      "SAMETERM( v, v) ",
      "SAMETERM( v, k) ",
      "vIN ( k, k) ",
      "v< 2 ",
      "vNOT IN ( k, v) ",
      "( c|| c) ",
      "( c|| c) ",
      "( c&& c) ",
      "! ( c) ",
      "e= e",
      "e<= e",
  };
  if (g->style >= STYLE_ALGEBRA && g->fuel && one_in(g, 4)) {
    PUT_ONE_OF(g, "EXISTS", "NOT EXISTS");
    put_group(g);
  } else {
    put_form(g, forms[pick(g, depth ? COUNT_OF(forms) : 12)], about, depth);
  }
}

static void put_filter(Generator *g, Variables about)
{
  put_form(g, "FILTER ( c) ", about, 3);
}

static void put_path(Generator *g, unsigned depth)
{
  const unsigned kind = depth ? pick(g, 9) : 0;
  if (kind < 2) {
    put_predicate(g);
  } else if (kind == 2) {
    PUT_ONE_OF(g, "!:p", "!( :p | :q )", "!^:p", "!( :q | ^:p )", ":absent");
  } else {
    static const char *const ends[] = {")", ")", ") )", ")*", ")+", ")?"};
    put(g, kind == 5 ? "( ^(" : "(");
    put_path(g, depth - 1);
    for (unsigned more = kind < 5 ? 1 + one_in(g, 4) : 0; more; --more) {
      put(g, kind == 3 ? "/" : "|");
      put_path(g, depth - 1);
    }
    put(g, ends[kind - 3]);
  }
}

static Variables put_end(Generator *g, Variables among)
{
  if (one_in(g, g->style == STYLE_PATHS ? 4 : 9)) {
    put_constant(g);
    return 0;
  }
  if (g->style != STYLE_PAPER && one_in(g, 16)) {
    put(g, "[]");
    return 0;
  }
  return put_variable(g, among);
}

static Variables put_triple(Generator *g, Variables subjects, Variables objects)
{
  Variables used = put_end(g, subjects);
  if (g->style == STYLE_PATHS ? !one_in(g, 3) : g->style >= STYLE_ALGEBRA && one_in(g, 10)) {
    put_path(g, g->style == STYLE_PATHS ? 3 : 2);
  } else if (one_in(g, 12)) {
    used |= put_variable(g, one_in(g, 4) ? objects : take_unused(g));
  } else {
    put_predicate(g);
  }
  used |= put_end(g, objects & ~used && !one_in(g, 8) ? objects & ~used : objects);
  put(g, ".");
  return used;
}

static Variables put_values(Generator *g, Variables among)
{
  Variables columns = 0;
  put(g, "VALUES (");
  for (unsigned more = one_in(g, 16) ? 0 : 1 + pick(g, 2); more && among & ~columns; --more) {
    columns |= put_variable(g, among & ~columns);
  }
  put(g, ") {");
  for (unsigned rows = one_in(g, 16) ? 0 : 1 + pick(g, one_in(g, 8) ? 16 : 4); rows; --rows) {
    put(g, "(");
    for (int cells = __builtin_popcount(columns); cells; --cells) {
      put_form(g, one_in(g, 4) ? "UNDEF " : "k", 0, 0);
    }
    put(g, ")");
  }
  put(g, "}");
  return columns;
}

/// Writes `AS ?v )`, for a variable that is not in scope.
static Variables put_target(Generator *g, Variables scope)
{
  put(g, "AS");
  const Variables target = put_variable(g, g->pool & ~scope ? g->pool & ~scope : take_unused(g));
  put(g, ")");
  return target;
}

static Variables put_part(Generator *g, Variables scope)
{
  Variables added = 0;
  const bool scopes = g->style == STYLE_SCOPES;
  switch (!g->fuel ? (scopes && pick(g, 2) ? 8 + pick(g, 3) : 0)
          : scopes ? 2 + pick(g, 13)
                   : pick(g, g->style == STYLE_PAPER ? 7 : 15)) {
  case 3:
  case 4:
    put(g, "OPTIONAL");
    return put_group(g);
  case 5:
    added = put_group(g);
    for (unsigned more = 1 + one_in(g, 4); more; --more) {
      put(g, "UNION");
      added |= put_group(g);
    }
    return added;
  case 6:
    if (scopes && one_in(g, 8)) {
      put(g, "SERVICE SILENT :absent { }");
      return 0;
    }
    return put_group(g);
  case 7:
  case 8:
    put_filter(g, scope);
    return 0;
  case 9:
    put_form(g, "BIND ( e", scope, 3);
    return put_target(g, scope);
  case 10:
    return put_values(g, g->pool);
  case 11:
    put(g, "MINUS");
    put_group(g);
    return 0;
  case 12:
    put(g, "{");
    added = put_select(g, put_group, false);
    put(g, "}");
    return added;
  case 13:
  case 14:
    if (g->named) {
      put(g, "GRAPH");
      if (pick(g, 3)) {
        added = put_variable(g, pick(g, 2) ? 1U << 4U : g->pool);
      } else {
        put_graph_name(g);
      }
      return added | put_group(g);
    }
    return put_triple(g, g->pool, g->pool);
  default:
    return put_triple(g, g->pool, g->pool);
  }
}

static Variables put_group(Generator *g)
{
  Variables scope = 0;
  g->fuel -= g->fuel > 0;
  put(g, "{");
  if (g->style == STYLE_SCOPES ? !pick(g, 3) : !one_in(g, 4)) {
    scope = put_triple(g, g->pool, g->pool);
  }
  for (unsigned more = pick(g, 3) + (!scope && !one_in(g, 8)); more; --more) {
    scope |= put_part(g, scope);
  }
  put(g, "}");
  return scope;
}

/// Writes a node that shares only variables of its parent, and its children.
static Variables put_tree(Generator *g, Variables parent)
{
  Variables own = 0;
  g->fuel -= g->fuel > 0;
  put(g, "{");
  for (unsigned more = 1 + pick(g, 3); more; --more) {
    const Variables known = own | parent ? own | parent : take_unused(g);
    const Variables other = one_in(g, 3) ? known : take_unused(g);
    own |= one_in(g, 3) ? put_triple(g, other, known) : put_triple(g, known, other);
  }

  Variables scope = own;
  for (unsigned children = pick(g, 4); children && g->fuel; --children) {
    put(g, "OPTIONAL");
    scope |= put_tree(g, own);
  }
  if (g->style != STYLE_PAPER && one_in(g, 5)) {
    put_filter(g, pick(g, 2) ? own | parent : scope);
  }
  put(g, "}");
  return scope;
}

static Variables put_forest(Generator *g)
{
  Variables scope = 0;
  unsigned unused = 0;
  put(g, "{");
  for (unsigned more = one_in(g, 4) ? 2 : 1; more; --more) {
    g->unused = 0;
    scope |= put_tree(g, 0);
    unused = MAX(unused, g->unused);
    PUT(g, "%s", more > 1 ? "UNION " : "");
  }
  put(g, "}");
  g->unused = MAX(unused, 5);
  return scope;
}

static Variables put_joins(Generator *g)
{
  const unsigned closing = 2 + pick(g, 4); // One triple in so many closes a cycle
  Variables scope = 0;
  Variables last = 0;
  g->unused = 0;
  put(g, "{");
  for (unsigned more = 2 + pick(g, 8); more; --more) {
    const Variables known = !scope || one_in(g, 16) ? take_unused(g) : pick(g, 2) ? last : scope;
    const Variables other = one_in(g, closing) ? scope | known : take_unused(g);
    last = one_in(g, 3) ? put_triple(g, other, known) : put_triple(g, known, other);
    scope |= last;
  }
  g->unused = MAX(g->unused, 5);

  while (one_in(g, 3)) {
    put_filter(g, scope);
  }
  if (one_in(g, 4)) {
    const unsigned kind = pick(g, 4);
    put(g, (const char *[]){"OPTIONAL", "MINUS", "FILTER EXISTS", "FILTER NOT EXISTS"}[kind]);
    g->fuel = 1;
    const Variables inner = put_tree(g, scope);
    scope |= kind ? 0 : inner;
  }
  put(g, "}");
  return scope;
}

static void put_aggregate(Generator *g, Variables scope)
{
  if (!pick(g, 3)) {
    PUT_ONE_OF(g, "COUNT( * )", "COUNT( * )", "COUNT( DISTINCT * )");
    return;
  }
  PUT_ONE_OF(g, "COUNT(", "COUNT(", "COUNT(", "SUM(", "MIN(", "MAX(", "AVG(", "SAMPLE(",
             "GROUP_CONCAT(");
  PUT(g, "%s", one_in(g, 3) ? "DISTINCT " : "");
  put_form(g, one_in(g, 4) ? "e) " : "v) ", scope, 2);
}

/// Writes GROUP BY and HAVING, and returns the keys.
static Variables put_grouping(Generator *g, Variables scope)
{
  Variables keys = 0;
  const unsigned count = pick(g, 3);
  PUT(g, "%s", count ? "GROUP BY " : "");
  for (unsigned i = 0; i < count; ++i) {
    if (one_in(g, 5)) {
      put_form(g, "( e", scope, 2);
      keys |= put_target(g, scope | keys);
    } else {
      keys |= put_variable(g, scope);
    }
  }
  if (one_in(g, 12)) {
    put_form(g, "HAVING ( c) ", keys, 2);
  } else if (one_in(g, 5)) {
    put(g, "HAVING (");
    put_aggregate(g, scope);
    PUT_ONE_OF(g, "> 1 )", "< 3 )", "!= 2 )");
  }
  return keys;
}

/// Writes the columns, and returns them. After grouping, `visible` are the keys.
static Variables put_columns(Generator *g, Variables scope, Variables visible, bool grouped)
{
  Variables columns = 0;
  for (unsigned more = grouped ? pick(g, 3) : 1 + pick(g, 3); more; --more) {
    const Variables among =
        (!grouped && (!visible || one_in(g, 10)) ? g->pool : visible) & ~columns;
    columns |= among ? put_variable(g, among) : 0;
  }
  for (unsigned more = grouped ? 1 + one_in(g, 3) : one_in(g, 5); more; --more) {
    put(g, "(");
    if (grouped) {
      put_aggregate(g, scope);
    } else {
      put_expr(g, visible, 2);
    }
    columns |= put_target(g, (grouped && one_in(g, 4) ? 0 : scope) | visible | columns);
  }
  return columns;
}

static void put_order_and_slice(Generator *g, Variables visible, Variables columns, bool outermost)
{
  const bool sliced = one_in(g, 5);
  const bool total = sliced && !outermost && columns;
  const unsigned keys = one_in(g, sliced ? 2 : 6) ? 1 + pick(g, 2) : 0;
  PUT(g, "%s", keys || total ? "ORDER BY " : "");
  for (unsigned i = 0; i < keys; ++i) {
    put_form(g, (const char *[]){"v", "DESC( v) ", "ASC( e) "}[pick(g, 3)], visible | columns, 2);
  }
  for (Variables rest = total ? columns : 0; rest;) {
    rest &= ~put_variable(g, rest);
  }
  if (sliced) {
    PUT_ONE_OF(g, "LIMIT 1", "LIMIT 2", "LIMIT 5", "LIMIT 3 OFFSET 1", "OFFSET 2", "LIMIT 0");
  }
}

/// The columns depend on the pattern but stand before it, so the pattern is written aside.
static Variables put_select(Generator *g, Variables (*put_where)(Generator *), bool outermost)
{
  Buffer *const out = g->out;
  Buffer body = {0};
  g->out = &body;
  const bool grouped = one_in(g, g->style == STYLE_JOINS ? 2 : 4);
  const Variables scope = put_where(g);
  const Variables visible = grouped ? put_grouping(g, scope) : scope;

  g->out = out;
  const bool star = !grouped && !pick(g, g->style == STYLE_JOINS ? 8 : 3);
  put(g, one_in(g, g->style == STYLE_JOINS ? 2 : 3) ? "SELECT DISTINCT"
         : outermost && one_in(g, 16)               ? "SELECT REDUCED"
                                                    : "SELECT");
  PUT(g, "%s", star ? "* " : "");
  const Variables columns = star ? scope : put_columns(g, scope, visible, grouped);
  while (outermost && g->named && one_in(g, 4)) {
    PUT_ONE_OF(g, "FROM", "FROM NAMED");
    put_graph_name(g);
  }
  PUT(g, "%.*s", (int)body.n, wd_buffer_str(&body).at);
  wd_vec_free(&body);

  put_order_and_slice(g, visible, columns, outermost);
  const Variables assigned = columns & ~visible;
  const Variables more = one_in(g, 8) ? put_values(g, g->pool & ~assigned) : 0;
  return star ? columns | more : columns;
}

static void put_query(Generator *g)
{
  Variables (*const put_where)(Generator *) =
      g->style == STYLE_JOINS                                               ? put_joins
      : g->style == STYLE_FOREST || (g->style == STYLE_PAPER && pick(g, 2)) ? put_forest
                                                                            : put_group;
  const unsigned form = pick(g, 16);
  if (g->style == STYLE_PAPER || form > 13) {
    put(g, g->style == STYLE_PAPER ? "SELECT *"
           : form == 14            ? "ASK"
                                   : "CONSTRUCT { ?a :p ?b . ?b ?c :n0 . }");
    put_where(g);
  } else {
    put_select(g, put_where, true);
  }
}

static void put_script(Generator *g)
{
  Variables variable = choose(g, g->pool);
  for (unsigned runs = one_in(g, 3) ? 3 : 0; runs; --runs) {
    variable = one_in(g, 3) ? choose(g, g->pool) : variable;
    PUT(g, "%c=", 'a' + __builtin_ctz(variable));
    put_form(g, one_in(g, 6) ? " ; " : "k; ", 0, 0);
  }
}

wds_status trial_from_bytes(wds_context *ctx, Style style, Str bytes, Trial *trial)
{
  Generator generator = {ctx, .out = &trial->query, .bytes = bytes, .style = style, .unused = 5};
  Generator *const g = &generator;
  *trial = (Trial){0};
  g->nodes = one_in(g, 12) ? 10 + pick(g, 20) : 2 + pick(g, style == STYLE_JOINS ? 6 : 4);
  g->predicates = style == STYLE_JOINS ? 1 + pick(g, 3) : 2U + one_in(g, 3);
  g->named = style >= STYLE_PATHS && one_in(g, 3);
  g->pool = (1U << (3 + pick(g, 3))) - 1;
  g->fuel = style == STYLE_PATHS ? 1 + pick(g, 2) : 2 + pick(g, 6);

  if (style == STYLE_SCOPES) {
    g->nodes = 2 + pick(g, 2);
    g->predicates = 1 + pick(g, 2);
    g->pool = 7;
    g->fuel += 2;
  }

  const bool bulky = one_in(g, 128);
  put_query(g);
  g->out = &trial->script;
  put_script(g);
  g->out = &trial->data;
  put_data(g);
  if (bulky) {
    put_bulk(g);
  }
  return g->status;
}

wds_status trial_from_seed(wds_context *ctx, Style style, uint64_t seed, Trial *trial)
{
  char bytes[SEED_BYTES];
  uint64_t state = (seed * STYLE_COUNT + style) * 0x9E3779B97F4A7C15U;
  for (size_t i = 0; i < sizeof bytes; ++i) {
    bytes[i] = (char)(wd_random(&state) >> 24U);
  }
  return trial_from_bytes(ctx, style, (Str){bytes, sizeof bytes}, trial);
}
