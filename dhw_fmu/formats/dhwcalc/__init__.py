"""DHWcalc's files: its output, log and ini file are written here, and its _Vdot file is read.

Imports what `formats` may. Reading a log or an ini file as a model is in `loading/dhwcalc`.
"""
