"""From a cell's text to its value: numbers, units, dates and fixed words."""
