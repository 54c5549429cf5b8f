"""Trains the shipped networks. It needs the `train` extra, and no user's build imports it."""
