"""DHWcalc's log and ini file: each is read into its controls, and those into a model's settings.

Imports what `loading` may.
"""
