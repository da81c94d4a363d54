"""The report's page: sections choose blocks, and templates set them."""
