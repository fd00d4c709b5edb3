"""From a meter's record to a model that draws water as its building does.

Imports analysis, formats and the folders below them.
"""
