"""This package implements `compare`, which benchmarks algorithms at equal budgets."""
