"""Name matching over whole columns."""

from collections.abc import Iterable

import polars as pl

from .names import fold


def folded(name: str | pl.Expr) -> pl.Expr:
    """`fold` for a column. Plain ASCII stays in Polars, and any other spelling is folded once."""
    names = pl.col(name) if isinstance(name, str) else name
    return names.map_batches(_fold_series, return_dtype=pl.String, is_elementwise=True)


def _fold_series(names: pl.Series) -> pl.Series:
    if not names.str.contains("[^ -~]").any():
        return names.str.to_lowercase().str.replace_all(" ", "", literal=True)
    distinct = names.unique().drop_nulls()
    folds = pl.Series([fold(name) for name in distinct], dtype=pl.String)
    return names.replace_strict(distinct, folds, default=None, return_dtype=pl.String)


def spellings(known: Iterable[str | None]) -> dict[str, str]:
    """The first spelling of each name, by its folded form."""
    first: dict[str, str] = {}
    for name in dict.fromkeys(known):
        if name is not None:
            first.setdefault(fold(name), name)
    return first


def spelt_as(name: str | pl.Expr, known: Iterable[str | None]) -> pl.Expr:
    """A column's names in the first spelling that `known` has for them; null where it has none."""
    return folded(name).replace_strict(spellings(known), default=None, return_dtype=pl.String)


def respelt(name: str, known: Iterable[str | None]) -> pl.Expr:
    """As `spelt_as`, but a name that is not known keeps its own spelling."""
    return pl.coalesce(spelt_as(name, known), pl.col(name))
