referee = files('referee.c')
suites += {'pebble': files('test_pebble.c') + models + referee}
scripts += {'pebble_command': files('test_pebble_command.py')}
