"""How a run grows with the bill of materials: python bench/hardware.py"""

import shutil
from pathlib import Path

import numpy as np
import polars as pl
from measuring import RISKLOOM, Cost, cost, median, table, workplace

TYPES = 200


def make_study(folder: Path, lines: int) -> Path:
    """Made-up parts, a hundred to a block, each with three modes; one of the three leads to a mode of the whole."""
    folder.mkdir()
    random = np.random.default_rng(1)
    (folder / "study.toml").write_text("mission_hours = 43800\n[allocation]\nreliability = 0.5\n")
    at = pl.int_range(lines, eager=True).to_frame("at")
    at.select(
        part=pl.format("P{}x", "at"),
        assembly=pl.format("System/Unit {}/Block {}", pl.col("at") // 5000, pl.col("at") // 100),
        part_type=pl.format("Type {}", pl.Series(random.integers(TYPES, size=lines))),
        quantity=pl.Series(random.integers(1, 9, size=lines)),
    ).write_csv(folder / "parts.csv")
    pl.DataFrame(
        {
            "part_type": [f"Type {number % TYPES}" for number in range(3 * TYPES)],
            "failures": random.integers(0, 20, size=3 * TYPES),
            "hours": random.integers(10**9, 10**10, size=3 * TYPES),
        }
    ).write_csv(folder / "failure_rates.csv")
    kinds = pl.DataFrame(
        {
            "failure_mode": ["Open", "Short", "Drift"],
            "alpha": [0.5, 0.3, 0.2],
            "severity": [None, "2R", "4"],
            "leads_to": ["TOP", None, None],
        }
    )
    modes = at.join(kinds, how="cross").select(
        *kinds.columns, mode_id=pl.format("M{}-{}", "at", "failure_mode"), item=pl.format("P{}x", "at")
    )
    top = pl.DataFrame({"mode_id": ["TOP"], "item": ["System"], "failure_mode": ["No output"], "severity": ["2SP"]})
    pl.concat([top, modes], how="diagonal").write_csv(folder / "failure_modes.csv")
    return folder


def first_run(study: Path) -> Cost:
    shutil.rmtree(study / "results", ignore_errors=True)
    return cost(RISKLOOM, "run", study)


def main() -> None:
    with workplace() as scratch:
        small, large = make_study(scratch / "small", 10_000), make_study(scratch / "large", 100_000)
        first_run(small)  # Sets up Prefect's database.
        runs = [median(lambda study=study: first_run(study), 3) for study in (small, large)]
        for study in (small, large):
            shutil.rmtree(study / "results")
        checks = [median(lambda study=study: cost(RISKLOOM, "check", study), 3) for study in (small, large)]
    for name, (tenth, whole) in {"run": runs, "check": checks}.items():
        print(f"{name}: {tenth.seconds:.1f} s for 10,000 part lines, {whole.seconds:.1f} s for 100,000")
    table(
        [
            (
                "`run` on 100,000 part lines and 300,000 modes, against a tenth",
                runs[1].seconds / runs[0].seconds,
                12,
                "×",
            ),
            ("the same for `check`, which has no Prefect start-up", checks[1].seconds / checks[0].seconds, 12, "×"),
            ("the run's memory", runs[1].peak_gb, 2, "GB"),
        ]
    )


if __name__ == "__main__":
    main()
