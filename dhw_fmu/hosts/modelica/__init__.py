"""The Modelica library: library/ holds its classes as templates, which package.py fills in.

Imports fmu and the folders below it.
"""
