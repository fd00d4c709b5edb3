"""One module for each profile format; `registry` lists the writers and `reading` picks the reader.

Imports core, engines, writing, tables and loading.
"""
