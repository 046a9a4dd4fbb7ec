"""Studies: many searches or ratings that answer one question."""
