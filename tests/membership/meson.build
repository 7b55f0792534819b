suites += {'membership': files('test_membership.c') + models + referee}
scripts += {'check_command': files('test_check_command.py')}
