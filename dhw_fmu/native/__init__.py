"""The C code: method/ (the twin of core/method), player/, fmi/, store/, platform/ and loader/.

fmi/ includes player/, which includes method/, which includes platform/. store/ holds the loops of
store sizing, and loader/ stands in front of pythonfmu's library; each includes platform/ alone. No
Python lives here.
"""
