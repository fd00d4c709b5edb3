"""The public functions, with one module for each group of commands. Every way in calls these.

Imports any folder but ui and cli.
"""
