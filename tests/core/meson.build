suites += {'core': files('test_core.c') + models}
scripts += {'core_command': files('test_core_command.py')}
