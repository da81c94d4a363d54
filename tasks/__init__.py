"""What is computed: plain functions, with Polars frames in and out."""
