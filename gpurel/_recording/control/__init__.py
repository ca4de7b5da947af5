"""The paths that a user's function takes, and the guards that hold a replicate to them."""
