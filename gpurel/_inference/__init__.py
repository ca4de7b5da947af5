"""Tests, critical values, power, the bootstrap and accuracy."""
