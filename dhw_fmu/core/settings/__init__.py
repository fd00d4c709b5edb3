"""From a dict to a checked Model: keys, typed fields, shapes, periods.

Imports the modules of core above it, and nothing of `method`.
"""
