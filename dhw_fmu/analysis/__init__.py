"""Statistics, comparison and the report."""
