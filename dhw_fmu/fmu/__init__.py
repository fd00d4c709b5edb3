"""Builds FMUs: the Python runtime (pythonfmu) and the standalone one (native/)."""
