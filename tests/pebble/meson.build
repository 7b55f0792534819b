referee = files('referee.c')
suites += {'pebble': files('test_pebble.c') + models + referee}
