"""The local page of `dhw-fmu ui`: a server on loopback, and in static/ what the browser runs.

Imports analysis, fitting, store, fmu and all that they may. Downloads are made by the commands.
"""
