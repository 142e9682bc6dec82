"""Exports the notebooks to quatnb/. With --check, only reports whether quatnb/ is up to date."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "quatnb"


def modules(package: Path) -> dict[Path, bytes]:
    """The source files of a package, by relative path."""
    paths = (path for path in package.rglob("*.py") if path.name != "_modidx.py")
    return {path.relative_to(package): path.read_bytes() for path in paths}


def fresh_export() -> dict[Path, bytes]:
    """Runs nbdev on a copy of the notebooks, so that a failure leaves quatnb/ as it was."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "nbs", Path(folder, "nbs"))
        shutil.copy(ROOT / "pyproject.toml", folder)
        command = Path(sys.executable).with_name("nbdev-export")
        subprocess.run([command], cwd=folder, env=os.environ | {"PYTHONPATH": str(ROOT)}, check=True)
        return modules(Path(folder, "quatnb"))


def is_compiled(name: Path, source: bytes) -> bool:
    """Whether kernels are built from this module. They take one formula from the paper."""
    return name.stem in ("kernels", "theorem1") or b"from .kernels import" in source


def clear_kernel_cache() -> None:
    """Numba's cache does not notice that a function in another file has changed."""
    for path in PACKAGE.rglob("*.nb[ic]"):
        path.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    fresh, present = fresh_export(), modules(PACKAGE)
    stale = sorted(name for name in fresh.keys() | present.keys() if fresh.get(name) != present.get(name))
    if check and stale:
        sys.exit(f"quatnb/ differs from the notebooks in {', '.join(map(str, stale))}. Run `make export`.")
    for name in stale:
        if name in fresh:
            (PACKAGE / name).parent.mkdir(parents=True, exist_ok=True)
            (PACKAGE / name).write_bytes(fresh[name])
        else:
            (PACKAGE / name).unlink()
    if any(is_compiled(name, fresh.get(name, b"")) for name in stale):
        clear_kernel_cache()


if __name__ == "__main__":
    main()
