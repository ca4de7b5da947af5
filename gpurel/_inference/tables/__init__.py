"""Tables of critical values, power and accuracy."""
