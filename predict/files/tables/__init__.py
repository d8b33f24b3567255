"""The one table reader: CSV, TSV, aligned text, Excel, JSON and rows in memory."""

from predict.files.tables.cells import Cell
from predict.files.tables.reader import TableSource, is_path, read_table, table_from_rows
from predict.files.tables.table import Column, Table

__all__ = ["Cell", "Column", "Table", "TableSource", "is_path", "read_table", "table_from_rows"]
