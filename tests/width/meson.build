suites += {
  'analysis': files('test_analysis.c') + forest_queries,
  'domination': files('test_domination.c') + forest_queries,
  'minimize': files('test_minimize.c') + forest_queries,
  'width': files('test_width.c') + forest_queries,
}
scripts += {'analyze': files('test_analyze.py')}
