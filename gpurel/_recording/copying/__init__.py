"""The copy of a user's function that is recorded, in which libraries have substitutes."""
