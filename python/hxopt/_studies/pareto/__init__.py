"""Implements `pareto`, which traces the Pareto front between two outputs."""
