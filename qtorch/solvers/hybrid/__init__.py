"""The parts of the hybrid solvers: their searches, and the sharing of effort among them."""
