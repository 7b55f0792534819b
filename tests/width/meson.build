scripts += {'analyze': files('test_analyze.py')}
