"""One module for each part of the report. Each yields the blocks that the study has data for."""
