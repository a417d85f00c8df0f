"""Every benchmark, each in its own process: `python -m tests.benchmarks [NAME...]`. Exits 1 if a target is missed."""

import os
import subprocess
import sys

NAMES = ["search", "part_search", "shapes", "size", "growth", "models", "random_load", "finite_elements", "fe_study"]
NAMES += ["report", "readers", "fit_coverage", "validation", "loads", "own_tests", "sweeps", "workbench"]

if __name__ == "__main__":
    missed, one_thread = [], {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    one_thread.pop("PYTHONDONTWRITEBYTECODE", None)  # or each command that is timed would compile the package anew
    for name in sys.argv[1:] or NAMES:
        print(f"\n## {name}\n", flush=True)
        if subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}"], env=one_thread, check=False).returncode:
            missed.append(name)
    sys.exit(f"\nMissed a target: {', '.join(missed)}" if missed else 0)
