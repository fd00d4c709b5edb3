"""What every writer needs: files whole or not at all, numbers and messages as text, and safe names.

Imports core.
"""
