"""Cuts a leg's motion into strides and measures them, for the methods and commands that need to."""
