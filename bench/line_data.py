"""A made-up line: one log a day, whose first rows repeat the last of the day before, as real exports do."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
import polars as pl

FIRST_DAY = date(2024, 1, 1)
DEFECTS, CAUSES = 40, 5
STATIONS = ["Line", "Final", "Pre CAL", "CAL", "FCPA", "Customer"]
REPEATED_SHARE = 100


def make_line(folder: Path, days: int, rows_a_day: int) -> Path:
    (folder / "defects").mkdir(parents=True)
    (folder / "study.toml").write_text('name = "Made-up line"\n')
    classes = {
        "defect": [f"Defect {n}" for n in range(DEFECTS)],
        "severity_class": ["Blitz", "A", "B", "C"] * (DEFECTS // 4),
    }
    pl.DataFrame(classes).write_csv(folder / "causes.csv")
    (folder / "production.csv").write_text("date,units\n")
    for day in range(days):
        add_day(folder, day, rows_a_day)
    return folder


def add_day(folder: Path, day: int, rows: int) -> None:
    repeated = rows // REPEATED_SHARE
    earlier = [_finds(day - 1, rows - repeated).tail(repeated)] if day else []
    pl.concat([*earlier, _finds(day, rows - repeated)]).write_csv(folder / f"defects/{FIRST_DAY + timedelta(day)}.csv")
    with (folder / "production.csv").open("a") as file:
        file.write(f"{FIRST_DAY + timedelta(day)},{rows * 2}\n")


def _finds(day: int, rows: int) -> pl.DataFrame:
    random = np.random.default_rng(day)
    draws = {
        "id": np.arange(rows) + day * rows,
        "defect": (random.geometric(0.1, rows) - 1) % DEFECTS,
        "cause": random.integers(CAUSES, size=rows),
        "station": pl.Series(STATIONS).gather(random.choice(6, rows, p=[0.4, 0.3, 0.15, 0.1, 0.03, 0.02])),
        "count": random.geometric(0.8, rows),
    }
    return pl.DataFrame(draws).select(
        record_id="R" + pl.col("id").cast(pl.String).str.zfill(9),
        date=pl.lit(FIRST_DAY + timedelta(day)),
        defect=pl.format("Defect {}", "defect"),
        cause=pl.format("Cause {}", "cause"),
        station="station",
        count="count",
    )
