"""What compiled kernels are made of: compiling, vectors, bitsets, draws and threads."""
