"""Tables of cells, from text, workbooks or Python, and what their rows and columns show."""
