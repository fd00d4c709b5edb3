"""Runs the method for the package, and is the one place that knows which engine does so.

Imports core.
"""
