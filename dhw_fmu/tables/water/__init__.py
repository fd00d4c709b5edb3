"""How much flowed: units, counts, draws, and laying them on steps.

Imports core, writing, `cells` and `time`.
"""
