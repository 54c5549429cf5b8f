"""The levels of a few frequency bands of one IMU, and the trees that read them."""
