"""The Triton kernels: what they compile to, and how fast they are where there is a GPU."""
