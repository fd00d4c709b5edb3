"""The C code: method/ (the twin of core/method), player/, fmi/ and platform/.

fmi/ includes player/, which includes method/, which includes platform/. No Python lives here.
"""
