"""Replicate ranges, threads and devices, mergeable summaries, and progress."""
