"""Charts as plain data, and the drawing of them."""
