"""People's files, read once through: text, cells, typed columns, time axis, unit, readings, steps.

Each stage is a module with a plain result, and `stages` calls them in turn. Imports core and
writing.
"""
