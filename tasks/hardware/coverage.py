"""Findings for what an FMECA has not covered, or has covered twice."""

import polars as pl

from ...contracts.hierarchy import Hierarchy
from ...contracts.model import SOURCE
from ...contracts.spelling import folded
from ..arithmetic import total
from ..findings import figure, flag, gather
from .assembly_rates import roll_up

ROUNDED_SHARES = 0.995
"""Shares that add up to this much were meant to be the whole."""


def coverage_findings(fmeca: pl.DataFrame, part_rates: pl.DataFrame, hierarchy: Hierarchy) -> pl.DataFrame:
    direct = fmeca.filter(~pl.col("has_causes"), pl.col("item_rate_fit").is_not_null())
    return gather(
        [
            _unassessed(fmeca),
            _blocks_without_modes(fmeca, part_rates),
            _parts_without_modes(fmeca, part_rates, hierarchy),
            _ambiguous_items(direct, part_rates, hierarchy),
            *_share_gaps(direct),
            _counted_twice(direct, hierarchy),
        ]
    )


def _unassessed(fmeca: pl.DataFrame) -> pl.DataFrame:
    lacks = pl.when(pl.col("severity").is_null()).then(pl.lit("severity")).otherwise(pl.lit("probability number"))
    items = (
        fmeca.filter(pl.col("status") != "assessed")
        .group_by("item", lacks.alias("lacks"), maintain_order=True)
        .agg(pl.col(SOURCE).first(), modes=pl.col("failure_mode").str.join(", "))
    )
    message = "{} has modes with no {} yet, which are still to be assessed: {}."
    return flag(items, "mode_not_assessed", "item", message, "item", "lacks", "modes")


def _blocks_without_modes(fmeca: pl.DataFrame, part_rates: pl.DataFrame) -> pl.DataFrame:
    blocks = part_rates.group_by("assembly", maintain_order=True).agg(pl.col(SOURCE).first(), total("failure_rate_fit"))
    bare = blocks.join(fmeca.select("assembly"), on="assembly", how="anti", maintain_order="left")
    message = "No failure mode covers {} or its parts, which fail at {} FIT."
    return flag(bare, "block_without_mode", "assembly", message, "assembly", figure("failure_rate_fit"))


def _parts_without_modes(fmeca: pl.DataFrame, part_rates: pl.DataFrame, hierarchy: Hierarchy) -> pl.DataFrame:
    """In blocks that are analysed part by part. A block with no mode at all is a finding of its own."""
    whole = set(fmeca.filter(pl.col("item_kind") == "assembly", ~pl.col("has_causes"))["item"])
    begun = [block for block in fmeca["assembly"].drop_nulls().unique() if whole.isdisjoint(hierarchy.lineage(block))]
    blocks = (
        part_rates.filter(pl.col("assembly").is_in(begun), pl.col("failure_rate_fit") > 0)
        .join(
            fmeca.filter(pl.col("item_kind") == "part"),
            left_on="part",
            right_on="item",
            how="anti",
            maintain_order="left",
        )
        .group_by("assembly", maintain_order=True)
        .agg(pl.col(SOURCE).first(), total("failure_rate_fit"), lines=pl.len(), first=pl.first("part"))
    )
    message = "No failure mode covers {} of the part lines of {}, such as {}. They fail at {} FIT."
    return flag(
        blocks, "parts_without_mode", "assembly", message, "lines", "assembly", "first", figure("failure_rate_fit")
    )


def _ambiguous_items(direct: pl.DataFrame, part_rates: pl.DataFrame, hierarchy: Hierarchy) -> pl.DataFrame:
    blocks = roll_up(part_rates, hierarchy).with_columns(key=folded("assembly"))
    both = (
        direct.filter(pl.col("item_kind") == "part")
        .unique("item", keep="first", maintain_order=True)
        .join(blocks, left_on=folded("item"), right_on="key", maintain_order="left")
        .filter(pl.col("item_rate_fit") != pl.col("failure_rate_fit"))
    )
    message = "{} is both a part, at {} FIT, and an assembly, at {} FIT. Its modes are the part's: rename one if not."
    return flag(both, "ambiguous_item", "item", message, "item", figure("item_rate_fit"), figure("failure_rate_fit"))


def _share_gaps(direct: pl.DataFrame) -> list[pl.DataFrame]:
    items = direct.group_by("item", maintain_order=True).agg(pl.col(SOURCE).first(), total("alpha"))
    starved = direct.filter(pl.col("alpha_basis") == "equal share", pl.col("alpha") == 0)
    return [
        flag(
            items.filter(pl.col("alpha") < ROUNDED_SHARES),
            "shares_incomplete",
            "item",
            "The modes of {} cover {} % of its failures; the rest is not analysed.",
            *("item", figure(pl.col("alpha") * 100)),
        ),
        flag(
            starved,
            "no_share_left",
            "mode_id",
            "The other modes of {} take all of its failures, so {} has a rate of zero. Give it an alpha.",
            *("item", "mode_id"),
        ),
    ]


def _counted_twice(direct: pl.DataFrame, hierarchy: Hierarchy) -> pl.DataFrame:
    """A block's own mode takes a share of all its parts' failures, which modes further down also claim."""
    items = direct.drop_nulls("severity").unique(["item", "item_kind"], keep="first", maintain_order=True)
    below = hierarchy.spread_up(items.select("assembly", inner="item", inner_kind="item_kind"))
    nested = (
        items.filter(pl.col("item_kind") == "assembly")
        .join(below, on="assembly", maintain_order="left_right")
        .filter((pl.col("inner_kind") == "part") | (pl.col("inner") != pl.col("item")))
        .unique("item", keep="first", maintain_order=True)
    )
    message = "{} has modes of its own, and so has {} within it, so failures may count twice. Link them with leads_to."
    return flag(nested, "levels_overlap", "item", message, "item", "inner")
