"""From bytes to a table: text, separators, workbooks, Parquet, titles and footers, numbers.

Imports core and writing, and neither `time` nor `water`.
"""
