"""Many profiles at once: series of one setting, and districts.

Imports analysis and all that analysis may.
"""
