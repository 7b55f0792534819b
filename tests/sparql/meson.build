reparse = executable('reparse', 'dump.c', 'reparse.c', dependencies: internal_dep)
test_env.set('WDSPARQL_REPARSE', reparse.full_path())

scripts += {'query_syntax': files('test_query_syntax.py')}
