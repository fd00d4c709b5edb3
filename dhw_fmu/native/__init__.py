"""The C code: method/ (the twin of core/method), player/, and the folders that build on them.

fmi/ and modelica/ include player/, which includes method/, which includes platform/. store/ holds
the loops of store sizing, and loader/ stands in front of pythonfmu's library; each includes
platform/ alone. No Python lives here.
"""
