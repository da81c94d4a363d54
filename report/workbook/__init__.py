"""The results as a formatted workbook."""
