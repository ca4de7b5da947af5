"""Lifetimes, and the bundled data sets."""
