"""The generator. It needs only NumPy and touches no files, as it travels inside the Python FMU."""
