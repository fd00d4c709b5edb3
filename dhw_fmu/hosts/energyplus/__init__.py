"""Puts real draws into the taps of a user's EnergyPlus model. `retrofit.py` holds the steps.

Imports formats and the folders below it, and idfkit when a model is opened.
"""
