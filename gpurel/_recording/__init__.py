"""Records statistics, and checks the recordings of users' functions."""
