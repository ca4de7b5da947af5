"""What a user's function gets for its samples: stand-ins that keep NumPy's and Python's rules."""
