"""People's files, read once through: text, cells, typed columns, time axis, unit, readings.

Imports core and writing.
"""
