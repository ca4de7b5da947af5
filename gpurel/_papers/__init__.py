"""The papers' printed tables, and their recomputation."""
