"""From a grid to a page: headers found, columns assigned, and only rows of data left."""

import polars as pl

from ...contracts.problems import InputError
from .files.grid import ROW, Grid
from .headers.columns import assign_columns
from .headers.header_checks import check_headers
from .headers.header_row import Recogniser, find_heading
from .kinds.counts import assign_counts
from .kinds.matrix import matrix_corner
from .page import Page
from .rows.body import clear_body


def lay_out(grid: Grid, recognise: Recogniser) -> Page:
    """Raises `InputError` if the grid does not hold the sheet's table."""
    options = recognise.options
    corner = matrix_corner(grid) if recognise.sheet == "dependencies" else None
    if corner and "function" not in options.columns:
        options = options.model_copy(update={"columns": {"function": f"column {corner[1]}"}})
    heading = find_heading(grid, recognise, options.header_row or (corner[0] if corner else None))
    page = Page(grid, recognise.sheet, recognise.settings, options, heading, grid.cells.slice(len(heading.rows)))
    if options.last_row:
        if options.last_row < len(heading.rows):
            raise InputError([page.problem("is below last_row", f"Correct last_row under {page.section}.")])
        page.keep(pl.col(ROW) <= options.last_row)
    assign_columns(page)
    if page.sheet == "defects":
        # More bad rows than this stop the run, so there is no need to word them all.
        page.most_faults = page.cells.height // 100 + 50
        assign_counts(page)
    check_headers(page)
    clear_body(page)
    return page
