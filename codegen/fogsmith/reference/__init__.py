"""The shared kernels in floating point."""
