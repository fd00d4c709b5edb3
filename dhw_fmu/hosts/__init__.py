"""What goes into a tool's own project: the Modelica library, and real draws in an EnergyPlus model.

Imports fmu, formats and the folders below them.
"""
