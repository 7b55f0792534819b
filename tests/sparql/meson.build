reparse = executable('reparse', 'dump.c', 'reparse.c', dependencies: internal_dep)
test_env.set('WDSPARQL_REPARSE', reparse.full_path())

suites += {
  'query': files('dump.c', 'test_query.c'),
  'query_limits': files('test_query_limits.c'),
}
scripts += {'query_syntax': files('test_query_syntax.py')}
