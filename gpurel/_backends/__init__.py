"""The backends, which run programs, and the choice among them."""
