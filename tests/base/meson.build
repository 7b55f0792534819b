suites += {'context': files('test_context.c')}
suites += {'containers': files('test_containers.c')}
suites += {'parallel': files('test_parallel.c')}
suites += {'input': files('test_input.c')}
suites += {'output': files('test_output.c')}
