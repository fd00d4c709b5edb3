"""What can be learnt from a profile: statistics, comparison, charts and the report.

Imports formats and all that formats may.
"""
