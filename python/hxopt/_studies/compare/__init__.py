"""Implements `compare`, which benchmarks algorithms at equal budgets."""
