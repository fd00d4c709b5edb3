"""Profile, model, calendar and playback, with the settings and the method in folders of their own.

Imports NumPy and the standard library only, and touches no files: it travels in the Python FMU.
"""
