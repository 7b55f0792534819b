models = files('models.c')
suites += {'homomorphism': files('test_homomorphism.c') + models}
