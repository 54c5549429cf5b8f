"""Reads a folder's files as text, for the changes that no test signal is sure to show."""
