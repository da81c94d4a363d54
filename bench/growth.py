"""The database after 100 nightly versions, against a fresh one on the same data: python bench/growth.py"""

import shutil

from line_data import add_day, make_line
from measuring import table, workplace

NIGHTS = 100
DAYS_BEFORE = 30
ROWS_A_DAY = 2_740


def main() -> None:
    from riskloom.flows import recalculate

    with workplace() as scratch:
        study = make_line(scratch / "line", DAYS_BEFORE, ROWS_A_DAY)
        for night in range(NIGHTS):
            add_day(study, DAYS_BEFORE + night, ROWS_A_DAY)
            outcome = recalculate(study)
        grown = outcome.database.stat().st_size
        shutil.rmtree(study / "results")
        fresh = recalculate(study).database.stat().st_size
    print(f"{outcome.version} versions: {grown / 1e6:.1f} MB; fresh: {fresh / 1e6:.1f} MB")
    table([("the database after 100 nights, changed result rows included, against a fresh one", grown / fresh, 2, "×")])


if __name__ == "__main__":
    main()
