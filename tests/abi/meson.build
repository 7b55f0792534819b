scripts += {'interface': files('test_interface.py')}
