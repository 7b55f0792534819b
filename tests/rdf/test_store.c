// The dictionary, the indexes and intersection, against plain loops.

#include "quads.h"

#include "base/sort.h"

#include <stdio.h>

/// Lists the distinct tuples of a draft as quads.
static TupleSet distinct_quads(const U32Vec *tuples, size_t width)
{
  TupleSet set = {4};
  for (size_t i = 0; i < tuples->n; i += width) {
    Id quad[4] = {UNBOUND};
    memcpy(quad, tuples->at + i, width * sizeof(Id));
    ASSERT_OK(wd_tuples_add(test_ctx, &set, quad, &(uint32_t){0}));
  }
  return set;
}

static bool fits(const Id *quad, const Id pattern[4])
{
  for (size_t place = 0; place < 4; ++place) {
    if (pattern[place] && quad[place] && pattern[place] != quad[place]) {
      return false;
    }
  }
  return true;
}

static uint32_t count_plainly(const TupleSet *all, const Id pattern[4])
{
  uint32_t count = 0;
  for (uint32_t i = 0; i < all->n; ++i) {
    count += fits(wd_tuples_at(all, i), pattern);
  }
  return count;
}

static void check_pattern(const Index *index, const TupleSet *all, const Id pattern[4])
{
  TupleSet seen = {4};
  TupleSet triples = {3};
  Matches matches;
  wd_matches_start(&matches, index, pattern);
  for (Id quad[4]; wd_matches_next(&matches, quad);) {
    ASSERT(fits(quad, pattern) && wd_tuples_find(all, quad) != NOT_FOUND);
    ASSERT(wd_tuples_find(&seen, quad) == NOT_FOUND);
    uint32_t number = 0;
    ASSERT_OK(wd_tuples_add(test_ctx, &seen, quad, &number));
    ASSERT_OK(wd_tuples_add(test_ctx, &triples, quad, &number));
    ASSERT(number == triples.n - 1); // The quads of a triple come together
  }

  ASSERT(!wd_matches_next(&matches, (Id[4]){0}));
  ASSERT(seen.n == count_plainly(all, pattern));
  const uint32_t count = wd_index_count(index, pattern);
  ASSERT(pattern[GRAPH] && index->spo.extras ? count >= seen.n : count == seen.n);
  wd_tuples_free(&seen);
  wd_tuples_free(&triples);
}

static void check_statistics(const Index *index, const TupleSet *all, Id end)
{
  uint32_t used[3] = {0};
  for (Id id = 1; id <= end; ++id) {
    PredicateStats expected = {0, count_plainly(all, (Id[4]){[PREDICATE] = id})};
    for (size_t side = 0; expected.count && side < 2; ++side) {
      uint32_t squares = 0;
      for (Id pattern[4] = {[PREDICATE] = id}; ++pattern[2 * side] < end;) {
        const uint32_t size = count_plainly(all, pattern);
        expected.distinct[side] += size > 0;
        squares += size * size;
      }
      expected.predicate = id;
      expected.crowd[side] = (squares + expected.count / 2) / expected.count;
    }

    const PredicateStats stats = wd_index_stats(index, id);
    ASSERT(!memcmp(&stats, &expected, sizeof stats));
    used[SUBJECT] += count_plainly(all, (Id[4]){[SUBJECT] = id}) > 0;
    used[PREDICATE] += expected.count > 0;
    used[OBJECT] += count_plainly(all, (Id[4]){[OBJECT] = id}) > 0;
  }
  ASSERT(index->subject_count == used[SUBJECT] && index->predicate_count == used[PREDICATE] &&
         index->object_count == used[OBJECT]);
}

static void check_index(const Index *index, const TupleSet *all, Id end, uint64_t *state)
{
  check_statistics(index, all, end);
  for (unsigned round = 0; round < 160; ++round) {
    const Id *const model = all->n ? wd_tuples_at(all, test_random(state, all->n)) : NULL;
    Id pattern[4] = {UNBOUND};
    for (unsigned place = 0; place < 4; ++place) {
      if (round >> place & 1U) {
        const uint32_t choice = test_random(state, 12);
        pattern[place] = !choice                ? UINT32_MAX
                         : choice < 3 || !model ? 1 + test_random(state, end)
                                                : model[place];
      }
    }
    check_pattern(index, all, pattern);
  }
}

START_TEST(indexes_agree_with_a_scan)
{
  uint64_t state = 1;
  for (uint32_t round = 0; round < 40; ++round) {
    wds_graph_builder builder = {0};
    const size_t count = round < 4 ? round : test_random(&state, 800);
    ASSERT_OK(add_random_quads(test_ctx, &builder.draft, &state, count, 1 + round % 10 * 4));
    TupleSet triples = distinct_quads(&builder.draft.triples, 3);
    TupleSet quads = distinct_quads(&builder.draft.quads, 4);

    wds_graph *graph = NULL;
    ASSERT_OK(wds_graph_builder_finish(test_ctx, &builder, &graph));
    check_index(&graph->triples, &triples, graph->dict.end, &state);
    check_index(&graph->quads, &quads, graph->dict.end, &state);
    wds_graph_free(graph);
    wd_tuples_free(&triples);
    wd_tuples_free(&quads);
  }
}
END_TEST

START_TEST(threads_and_seeds_change_nothing)
{
  wds_graph *graphs[2];
  for (size_t i = 0; i < 2; ++i) {
    ASSERT_OK(wds_context_set_limit(test_ctx, WDS_LIMIT_THREADS, 1 + 2 * i));
    test_ctx->seed += 12345;
    ASSERT_OK(new_random_graph(test_ctx, 7, 140000, 30000, &graphs[i]));
  }
  assert_identical(graphs[0], graphs[1]);
}
END_TEST

START_TEST(merging_gives_the_ids_of_one_draft)
{
  wds_graph_builder whole = {0};
  wds_graph_builder merged = {0};
  Draft part = {0};
  uint64_t states[2] = {3, 3};
  for (size_t piece = 0; piece < 12; ++piece) {
    ASSERT_OK(add_random_quads(test_ctx, &whole.draft, &states[0], piece * 40, 900));
    ASSERT_OK(add_random_quads(test_ctx, &part, &states[1], piece * 40, 900));
    ASSERT_OK(wd_draft_merge(test_ctx, &merged.draft, &part));
    wd_draft_clear(&part);
  }

  wds_graph *graphs[2];
  ASSERT_OK(wds_graph_builder_finish(test_ctx, &whole, &graphs[0]));
  ASSERT_OK(wds_graph_builder_finish(test_ctx, &merged, &graphs[1]));
  assert_identical(graphs[0], graphs[1]);
  wd_draft_free(&part);
}
END_TEST

START_TEST(rolling_back_leaves_no_trace)
{
  wds_graph_builder plain = {0};
  wds_graph_builder wavering = {0};
  uint64_t states[3] = {5, 5, 6};
  for (size_t round = 0; round < 300; ++round) {
    const DraftMark mark = wd_draft_mark(&wavering.draft);
    ASSERT_OK(add_random_quads(test_ctx, &wavering.draft, &states[2], 100, round % 2 ? 60 : 99999));
    Id gone = 0;
    ASSERT_OK(wd_draft_term(test_ctx, &wavering.draft, STR("<x:gone>"), &gone));
    ASSERT(gone >= mark.end);
    wd_draft_rollback(&wavering.draft, mark);

    // The term is new again.
    ASSERT_OK(wd_draft_term(test_ctx, &wavering.draft, STR("<x:gone>"), &gone));
    ASSERT(gone == mark.end && wd_draft_mark(&wavering.draft).end == gone + 1);
    wd_draft_rollback(&wavering.draft, mark);

    ASSERT_OK(add_random_quads(test_ctx, &plain.draft, &states[0], 2, 60));
    ASSERT_OK(add_random_quads(test_ctx, &wavering.draft, &states[1], 2, 60));
  }
  ck_assert_uint_lt(wavering.draft.index.mask, 4096);

  wds_graph *graphs[2];
  ASSERT_OK(wds_graph_builder_finish(test_ctx, &plain, &graphs[0]));
  ASSERT_OK(wds_graph_builder_finish(test_ctx, &wavering, &graphs[1]));
  assert_identical(graphs[0], graphs[1]);
}
END_TEST

START_TEST(the_dictionary_finds_terms_whose_hashes_collide)
{
  wds_graph_builder builder = {0};
  char text[32];
  for (unsigned i = 0; i < 200000; ++i) {
    snprintf(text, sizeof text, "<x:%u>", i);
    ASSERT_OK(wd_draft_term(test_ctx, &builder.draft, wd_str(text), &(Id){0}));
  }

  wds_graph *graph = NULL;
  ASSERT_OK(wds_graph_builder_finish(test_ctx, &builder, &graph));
  const Dict *const dict = &graph->dict;
  size_t collisions = 0;
  for (Id id = 1; id < dict->end; ++id) {
    ASSERT(wd_dict_find(dict, wd_dict_text(dict, id)) == id);
    collisions += id > 1 && dict->entries[id - 2].hash == dict->entries[id - 1].hash;
  }
  ck_assert_uint_gt(collisions, 0);

  Lexicon lexicon = {dict};
  Id ids[3];
  ASSERT_OK(wd_lexicon_add(test_ctx, &lexicon, STR("<x:9>"), &ids[0]));
  ASSERT_OK(wd_lexicon_add(test_ctx, &lexicon, STR("<x:new>"), &ids[1]));
  ASSERT_OK(wd_lexicon_add(test_ctx, &lexicon, STR("<x:new>"), &ids[2]));
  ck_assert(ids[0] == 10 && ids[1] == dict->end && ids[2] == ids[1]);
  ck_assert(wd_str_equal(wd_lexicon_text(&lexicon, ids[1]), STR("<x:new>")));
  wd_lexicon_free(&lexicon);
  wds_graph_free(graph);
}
END_TEST

static U32Vec random_ids(uint64_t *state, uint32_t bound)
{
  U32Vec ids = {0};
  ASSERT_OK(VEC_RESERVE(test_ctx, &ids, 1));
  for (uint32_t n = test_random(state, 2U << test_random(state, 11)); n; --n) {
    ASSERT_OK(VEC_PUSH(test_ctx, &ids, 0x7FFFFFF0U + test_random(state, bound)));
  }
  ASSERT_OK(wd_sort_unique(test_ctx, &ids));
  return ids;
}

static void check_intersection(size_t (*intersect)(IdSpan, IdSpan, Id *), IdSpan a, IdSpan b)
{
  Id *const apart = NEW_ARRAY(test_ctx, Id, MIN(a.n, b.n) + INTERSECT_SLACK);
  Id *const in_place = NEW_ARRAY(test_ctx, Id, a.n + INTERSECT_SLACK);
  memcpy(in_place, a.at, a.n * sizeof(Id));
  const size_t count = intersect(a, b, apart);
  ASSERT(intersect((IdSpan){in_place, a.n}, b, in_place) == count);

  size_t expected = 0;
  for (size_t i = 0; i < a.n; ++i) {
    if (wd_span_has(b, a.at[i])) {
      ASSERT(expected < count && apart[expected] == a.at[i] && in_place[expected] == a.at[i]);
      ++expected;
    }
  }
  ASSERT(count == expected);
  wd_free(apart);
  wd_free(in_place);
}

START_TEST(both_intersections_agree_with_a_search)
{
  uint64_t state = 9;
  for (unsigned round = 0; round < 4000; ++round) {
    U32Vec a = random_ids(&state, 8U << test_random(&state, 10));
    U32Vec b = random_ids(&state, 8U << test_random(&state, 10));
    check_intersection(wd_intersect, (IdSpan){a.at, a.n}, (IdSpan){b.at, b.n});
    check_intersection(wd_intersect_portable, (IdSpan){a.at, a.n}, (IdSpan){b.at, b.n});
    wd_vec_free(&a);
    wd_vec_free(&b);
  }
}
END_TEST

static wds_status merge_and_index(wds_context *ctx, void *payload)
{
  wds_graph_builder builder = {0};
  wds_graph *graph = NULL;
  wds_status status = wd_draft_merge(ctx, &builder.draft, payload);
  status = status ? status : wds_graph_builder_finish(ctx, &builder, &graph);
  ASSERT(status ? !graph : wds_graph_triple_count(graph) > 0);
  wd_draft_free(&builder.draft);
  wds_graph_free(graph);
  return status;
}

START_TEST(survives_every_failure)
{
  Draft part = {0};
  ASSERT_OK(add_random_quads(test_ctx, &part, &(uint64_t){2}, 30, 20));
  test_sweep(merge_and_index, &part);
  wd_draft_free(&part);
}
END_TEST

void add_tests(TCase *tests)
{
  tcase_add_test(tests, indexes_agree_with_a_scan);
  tcase_add_test(tests, threads_and_seeds_change_nothing);
  tcase_add_test(tests, merging_gives_the_ids_of_one_draft);
  tcase_add_test(tests, rolling_back_leaves_no_trace);
  tcase_add_test(tests, the_dictionary_finds_terms_whose_hashes_collide);
  tcase_add_test(tests, both_intersections_agree_with_a_search);
  tcase_add_test(tests, survives_every_failure);
}
