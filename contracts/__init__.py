"""What the data is: sheets, result tables, settings and the rules between them."""
