"""The parts of `ExactSearch`: subproblems, a node's bound, and the lanes that walk the tree."""
