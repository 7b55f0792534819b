suites += {'plan': files('../exec/fixture.c', 'test_plan.c')}
