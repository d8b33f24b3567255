"""Results as text, JSON, workbooks, pages and plots."""
