suites += {'results': files('test_results.c')}
scripts += {'formats': files('test_formats.py')}
