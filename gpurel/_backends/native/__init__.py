"""The CPU backend: programs lowered to the instructions of the C++ tile interpreter."""
