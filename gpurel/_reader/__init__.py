"""Turns users' files, tables and arrays into lifetimes."""
