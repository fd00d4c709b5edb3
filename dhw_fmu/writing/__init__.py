"""What every writer needs: files whole or not at all, numbers as text, and users' names kept text.

Imports core.
"""
