"""Run mypy on the source, through a temporary link that gives the checkout the package's name."""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["contracts", "tasks", "store", "report", "flows", "cli"]

with tempfile.TemporaryDirectory() as scratch:
    Path(scratch, "riskloom").symlink_to(ROOT, target_is_directory=True)
    packages = [f"--package=riskloom.{name}" for name in sys.argv[1:] or LAYERS]
    options = [f"--config-file={ROOT / 'pyproject.toml'}", f"--cache-dir={ROOT / '.mypy_cache'}"]
    sys.exit(subprocess.run([sys.executable, "-m", "mypy", *options, *packages], cwd=scratch).returncode)
