-- Loads, analyses and queries from LuaJIT, with no C of its own:
--
--   luajit ffi.lua

local ffi = require("ffi")

ffi.cdef([[
typedef struct wds_context wds_context;
typedef struct wds_graph wds_graph;
typedef struct wds_query wds_query;
typedef struct wds_analysis wds_analysis;
typedef struct wds_statement wds_statement;
enum { WDS_WIDTH_DOMINATION = 1 };

int wds_context_new(wds_context **);
const char *wds_context_error_message(const wds_context *, size_t *);
int wds_graph_load(wds_context *, const char *, wds_graph **);
int wds_query_parse(wds_context *, const char *, size_t, wds_query **);
int wds_analysis_new(wds_context *, const wds_query *, wds_analysis **);
uint32_t wds_analysis_upper_bound(const wds_analysis *, int);
int wds_statement_prepare(wds_context *, const wds_query *, const wds_graph *, wds_statement **);
int wds_statement_step_batch(wds_context *, wds_statement *, uint32_t *);
const uint32_t *wds_statement_batch_ids(const wds_statement *, uint32_t);
const char *wds_statement_id_text(const wds_statement *, uint32_t, size_t *);
void wds_context_free(wds_context *);
void wds_graph_free(wds_graph *);
void wds_query_free(wds_query *);
void wds_analysis_free(wds_analysis *);
void wds_statement_free(wds_statement *);
]])

-- Loaded globally, so that it outlasts the finalizers below.
ffi.load("wdsparql", true)
local C = ffi.C
local ctx

local function check(status)
  if status ~= 0 then
    error(ctx and ffi.string(C.wds_context_error_message(ctx, nil)) or "out of memory")
  end
end

-- Objects may be freed in any order, so the garbage collector can own them all.
local function new(name, make)
  local result = ffi.new("wds_" .. name .. " *[1]")
  check(make(result))
  return ffi.gc(result[0], C["wds_" .. name .. "_free"])
end

local text = [[PREFIX : <http://example.org/>
SELECT ?name ?place { ?bird :name ?name OPTIONAL { ?seen :of ?bird ; :at ?place } }]]

ctx = new("context", C.wds_context_new)
local graph = new("graph", function(out) return C.wds_graph_load(ctx, "birds.ttl", out) end)
local query = new("query", function(out) return C.wds_query_parse(ctx, text, #text, out) end)
local analysis = new("analysis", function(out) return C.wds_analysis_new(ctx, query, out) end)
local rows = new("statement", function(out) return C.wds_statement_prepare(ctx, query, graph, out) end)

print("domination width " .. C.wds_analysis_upper_bound(analysis, C.WDS_WIDTH_DOMINATION))

local count, length = ffi.new("uint32_t[1]"), ffi.new("size_t[1]")

local function cell(column, row)
  local bytes = C.wds_statement_id_text(rows, C.wds_statement_batch_ids(rows, column)[row], length)
  return bytes ~= nil and ffi.string(bytes, length[0]) or "-"
end

repeat
  check(C.wds_statement_step_batch(ctx, rows, count))
  for row = 0, count[0] - 1 do
    print(cell(0, row) .. " " .. cell(1, row))
  end
until count[0] == 0
