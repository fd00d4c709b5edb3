"""Builds FMUs, in the Python runtime (pythonfmu) and the standalone one (native/).

Imports formats and all that formats may.
"""
