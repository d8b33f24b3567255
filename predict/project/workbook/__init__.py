"""The project as an Excel workbook: the same keys as the YAML file, one to a cell."""
