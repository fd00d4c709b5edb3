"""To a Model: presets, TOML, DHWcalc's files, and the look-up of holidays, weather and occupancy.

Imports core, engines, writing and tables.
"""
