"""Holds the studies, which answer one question with many searches or ratings.

Each of `compare`, `sweep`, `pareto` and `sensitivity` is a subpackage. The modules beside them run
a study's tasks in parallel, store the finished ones, and present the findings.
"""
