"""The method of Jordan and Vajen: probabilities, flows, placement, flow limit, random streams.

Imports the modules of core above it, and nothing of `settings`.
"""
