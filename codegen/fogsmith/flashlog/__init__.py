"""What a board keeps in its flash, and the UF2 files that carry it."""
