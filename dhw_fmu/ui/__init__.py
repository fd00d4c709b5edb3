"""The local page of `dhw-fmu ui`: a server on loopback, and in static/ what the browser runs.

Imports api for all work, and core, analysis, loading, tables and writing to describe and show it.
"""
