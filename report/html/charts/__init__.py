"""Charts as inline SVG, so that they print, and show with scripts off."""
