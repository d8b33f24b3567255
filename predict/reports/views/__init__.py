"""What each result says, as a page that the terminal or a browser can show."""
