"""The papers' pseudo-code as plain compiled loops: stand-ins for the authors' C++ and Java.

Each takes one individual at a time, uses the paper's data structures and a fast inline generator,
and returns how many individuals it made and the best value among them. They
share no code with the solvers.
"""
