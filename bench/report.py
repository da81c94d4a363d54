"""Times the report of a large made-up study: writing it, and loading, sorting and folding it in Chromium.

python bench/report.py [--parts 100000] [--gates 1000] [--chain] [--folder FOLDER]
"""

import argparse
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "report"))

from chromium import launch
from support import edit, store, study

from riskloom.report.page import write_report
from riskloom.store.results import Results

PART_TYPES = 50
MODES = {"Open": 0.5, "Short": 0.3, "Drift": 0.2}
REPEATS = 5
# Each is timed from the event to the end of the next frame.
ACTIONS = {
    "sort the FMECA worksheet": "document.querySelector('#fmeca .dense th button').click()",
    "filter it": "type(document.querySelector('#fmeca article:has(.dense) input'), 'short')",
    "fold a branch": "[...document.querySelectorAll('.current [role=button]')].at(-1).onclick()",
    "find the last gate": "type(document.querySelector('.drawing input'), gate)",
}
TIMED = """async (gate) => {
    const type = (input, text) => { input.value = text; input.oninput(); };
    const start = performance.now();
    ACTION;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def hardware(parts: int, chance: random.Random) -> dict[str, str]:
    lines = [
        f"P{n},Unit/Rack {n % 10}/Board {n % 500},Type {n % PART_TYPES},{chance.randint(1, 4)}" for n in range(parts)
    ]
    modes = [
        f"P{n}-{mode},P{n},{mode},{alpha},{chance.choices(['1', '2SP', '2R', '3', '4'], [1, 2, 7, 40, 50])[0]}"
        ",Output is lost,Telemetry,Switch to the spare"
        for n in range(parts)
        for mode, alpha in MODES.items()
    ]
    rates = [f"Type {n},{chance.uniform(0.0001, 0.01):.5f}" for n in range(PART_TYPES)]
    return {
        "parts": "\n".join(["part,assembly,part_type,quantity", *lines]),
        "failure_rates": "\n".join(["part_type,failure_rate_fpmh", *rates]),
        "failure_modes": "\n".join(
            ["mode_id,item,failure_mode,alpha,severity,end_effect,detection_method,compensation", *modes]
        ),
    }


def tree(gates: int, parts: int, is_chain: bool) -> dict[str, str]:
    """Three gates below each, and now and then its neighbour's last one too; or one long chain."""
    rows = []
    for n in range(gates):
        below = [n + 1] if is_chain else range(3 * n + 1, 3 * n + 4 + (n > 40 and n % 7 == 0))
        inputs = [f"G{child}" for child in below if child < gates]
        events = [f"E{n}"] if inputs else [f"E{n}", f"F{n}"]
        rows.append((f"G{n}", "and" if n % 3 == 1 and not is_chain else "or", inputs, events))
    sources = [f"{event},part:P{n % parts}" for n, (*_, events) in enumerate(rows) for event in events]
    lines = [f"{gate},{kind},{' '.join(inputs + events)}" for gate, kind, inputs, events in rows]
    return {"gates": "\n".join(["gate,type,inputs", *lines]), "events": "\n".join(["event,source", *sources])}


def two_versions(folder: Path, parts: int, gates: int, is_chain: bool) -> None:
    """The second changes a rate, so that the report has changes and trends to work out."""
    toml = 'name = "Large unit (made-up data)"\nmission_hours = 8760\n[allocation]\nreliability = 0.9'
    store(study(folder, toml, **hardware(parts, random.Random(1)), **tree(gates, parts, is_chain)))
    edit(folder / "failure_rates.csv", "Type 0,0.0", "Type 0,0.1")
    store(folder)


def in_chromium(report: Path, last_gate: str) -> None:
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1300, "height": 900})
        start = time.perf_counter()
        page.goto(report.as_uri())
        page.evaluate(TIMED.replace("ACTION", ""), last_gate)
        print(f"load: {time.perf_counter() - start:.2f} s")
        for name, action in ACTIONS.items():
            times = [page.evaluate(TIMED.replace("ACTION", action), last_gate) for _ in range(REPEATS)]
            print(f"{name}: {statistics.median(times):.0f} ms, {max(times):.0f} ms at worst")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--parts", type=int, default=100_000, help="part lines, each with three failure modes")
    parser.add_argument("--gates", type=int, default=1000)
    parser.add_argument("--chain", action="store_true", help="make the tree one chain of gates")
    parser.add_argument("--folder", type=Path, help="keep the study here, and use it again if it is there")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.folder or Path(scratch)).resolve()
        if not (folder / "results").exists():
            two_versions(folder, options.parts, options.gates, options.chain)
        with Results(folder) as results:
            tables = ("part_rates", "fmeca", "tree_gates")
            parts, modes, gates = (results.rows(f"select count(*) as n from {table}")[0]["n"] for table in tables)
            start = time.perf_counter()
            report = write_report(results.version())
        print(f"{parts:,} parts, {modes:,} modes, {gates:,} gates")
        print(f"write: {time.perf_counter() - start:.2f} s\nsize: {report.stat().st_size / 1e6:.2f} MB")
        in_chromium(report, f"G{gates - 1}")


if __name__ == "__main__":
    main()
