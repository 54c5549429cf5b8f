"""A module for each kind of file, and in `known` the choice between them."""
