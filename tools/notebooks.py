"""Runs notebooks from top to bottom, each in a fresh kernel. With --save, keeps their outputs."""

import argparse
import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError

NOTEBOOKS = Path(__file__).resolve().parent.parent / "nbs"
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
OPTIONS: dict[str, Any] = {
    "timeout": 600,
    "record_timing": False,
    "coalesce_streams": True,
    "store_widget_state": False,
    "extra_arguments": ["--log-level=ERROR"],
}


def run(path: Path, save: bool) -> bool:
    """Runs one notebook in an empty folder, reports on it, and says whether it passed."""
    notebook = nbformat.read(path, as_version=4)
    start = time.perf_counter()
    try:
        with tempfile.TemporaryDirectory() as folder:
            NotebookClient(notebook, **OPTIONS).execute(cwd=folder)
    except (CellExecutionError, CellTimeoutError) as error:
        print(f"FAILED  {path}\n{error}", flush=True)
        return False
    if save:
        notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
        nbformat.write(notebook, path)
    print(f"{time.perf_counter() - start:5.1f} s  {os.path.relpath(path)}", flush=True)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="default: every notebook")
    parser.add_argument("--save", action="store_true")
    arguments = parser.parse_args()
    paths = arguments.paths or sorted(
        path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts
    )
    os.environ["QUATNB_QUIET"] = "1"
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    with ProcessPoolExecutor(max_workers=2) as pool:
        passed = list(pool.map(partial(run, save=arguments.save), paths))
    print(f"notebooks: {passed.count(True)} passed, {passed.count(False)} failed")
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
