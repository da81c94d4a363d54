"""A night's work, against an empty Prefect flow and bare DuckDB: python bench/nightly.py"""

import shutil
import sys
from itertools import count
from pathlib import Path

from line_data import add_day, make_line
from measuring import RISKLOOM, Cost, cost, median, table, workplace

DAYS = 365
ROWS_A_DAY = 27_400
REPEATS = 3
EMPTY_FLOW = "from prefect import flow\n@flow\ndef empty(): pass\nempty()"
BARE_DUCKDB = """
import duckdb, sys
database = duckdb.connect(sys.argv[2])
database.execute("create table defects as from read_csv(?)", [sys.argv[1] + "/defects/*.csv"])
database.execute("select defect, cause, station, sum(count) from defects group by all").fetchall()
"""


def first_run(study: Path) -> Cost:
    shutil.rmtree(study / "results", ignore_errors=True)
    return cost(RISKLOOM, "run", study)


def main() -> None:
    with workplace() as scratch:
        large = make_line(scratch / "large", DAYS, ROWS_A_DAY)
        small = make_line(scratch / "small", DAYS, ROWS_A_DAY // 10)
        example, numbers, days = scratch / "dosing-unit", count(), count(DAYS)
        cost(RISKLOOM, "init", example, "--from", "dosing-unit")
        cost(sys.executable, "-c", EMPTY_FLOW)  # Sets up Prefect's database.
        cost(RISKLOOM, "check", example)  # Compiles the fault trees' kernels.

        def one_more_day() -> Cost:
            add_day(large, next(days), ROWS_A_DAY)
            return cost(RISKLOOM, "run", large)

        work = {
            "empty flow": lambda: cost(sys.executable, "-c", EMPTY_FLOW),
            "bare DuckDB": lambda: cost(sys.executable, "-c", BARE_DUCKDB, large, scratch / f"{next(numbers)}.duckdb"),
            "1 million rows": lambda: first_run(small),
            "10 million rows": lambda: first_run(large),
            "one more day": one_more_day,
            "nothing changed": lambda: cost(RISKLOOM, "run", large),
            "check": lambda: cost(RISKLOOM, "check", example),
            "sql": lambda: cost(RISKLOOM, "sql", large, "from line_risk limit 10"),
        }
        costs = {}
        for name, measure in work.items():
            costs[name] = median(measure, REPEATS)
            print(f"{name}: {costs[name].seconds:.2f} s, {costs[name].peak_gb:.2f} GB", flush=True)

    took = {name: one.seconds for name, one in costs.items()}
    empty, first = took["empty flow"], took["10 million rows"]
    table(
        [
            (
                "first run on 10 million rows, against 2 × bare DuckDB + an empty flow",
                first / (2 * took["bare DuckDB"] + empty),
                1,
                "×",
            ),
            ("its memory", costs["10 million rows"].peak_gb, 2, "GB"),
            ("the same against 1 million rows", first / took["1 million rows"], 11, "×"),
            ("one more day's file, against an empty flow", took["one more day"] / empty, 1.5, "×"),
            ("a rerun with nothing changed, likewise", took["nothing changed"] / empty, 0.25, "×"),
            ("`check` on `dosing-unit`, likewise", took["check"] / empty, 0.3, "×"),
            ("`sql`, likewise", took["sql"] / empty, 0.1, "×"),
        ]
    )


if __name__ == "__main__":
    main()
