"""The C code: method/ (the twin of core/method), player/, fmi/, platform/ and loader/.

fmi/ includes player/, which includes method/, which includes platform/. loader/ stands in front of
pythonfmu's library, and includes platform/ alone. No Python lives here.
"""
