scripts += {'command': files('test_command.py'), 'manuals': files('test_manuals.py')}
