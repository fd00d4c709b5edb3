"""When each row is: stamps, numbered time, zones, the order of rows and their regular step.

Imports core and `cells`.
"""
