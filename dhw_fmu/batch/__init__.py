"""Many profiles at once: series of one setting, and districts."""
