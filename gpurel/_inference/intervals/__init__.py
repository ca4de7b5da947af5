"""Bootstrap intervals and bands."""
