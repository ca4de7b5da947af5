"""What a statistic is, how one is found by name, and how one is recorded."""
