"""People's files, read once through: `cells`, then `time`, then `water`, as `stages` calls them.

Each folder uses only those before it, and the options and questions. Imports core and writing.
"""
