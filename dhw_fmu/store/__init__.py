"""Hot-water stores: the tank of Spur et al. (2006), and a plain one for heater loads and sizing.

Imports fmu, analysis and all that they may.
"""
