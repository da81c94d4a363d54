"""From bytes to a grid of text: encodings, delimited text, workbooks and Parquet."""
