"""DHWcalc's log and ini file as a model's settings.

Imports what `loading` may, and its presets and TOML reader.
"""
