"""Gets named columns of cells out of text, workbooks and frames. Knows nothing of lifetimes."""
