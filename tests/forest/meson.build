forest_queries = files('queries.c')
suites += {
  'design': files('test_design.c') + forest_queries,
  'forest': files('test_forest.c') + forest_queries,
}
