"""A sweep against separate commands, on one core and on two, and its memory."""

import subprocess
import sys
import time
from statistics import median

import designer
from tests.benchmarks.measure import alone, row
from tests.support import EXAMPLES

JOBS = {
    "shaft": ("Stellite 6: 0.6 mm, Inconel 625: 1.8 mm", "load.stress_range=200..400 MPa"),
    "peened-rod": ("WC-CoCr: 0.1 mm", "load.stress_range=650..800 MPa"),
    "axle": ("Inconel 625: 2 mm", "part.residual_stress.Inconel 625=0..300 MPa"),
}


def seconds(*arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "designer", *map(str, arguments), "--json"], capture_output=True, check=True)
    return time.perf_counter() - start


def sweeping(count):
    stack, vary = JOBS["peened-rod"]
    return lambda: len(
        designer.sweep(EXAMPLES / "peened-rod.toml", [vary], points=count, stacks=[stack], jobs=2).points
    )


def main():
    holds = []
    for name, (stack, vary) in JOBS.items():
        spec = EXAMPLES / f"{name}.toml"
        single = [seconds("evaluate", spec, "--stack", stack) for _ in range(3)]
        swept = seconds("sweep", spec, "--stack", stack, "--vary", vary, "--points", 1000)
        single = median(single + [seconds("evaluate", spec, "--stack", stack) for _ in range(3)])
        figures = f"{swept:.0f} s", f"{single:.2f} s a command", f"{1000 * single / swept:.0f} times as quick"
        holds.append(row(f"1,000 points of {name}", *figures, holds=1000 * single / swept >= 20))
    designed = "sweep", EXAMPLES / "shaft.toml", "--vary", "load.stress_range=260..340 MPa", "--points", 16
    one, two = (seconds(*designed, "--jobs", jobs) for jobs in (1, 2))
    holds.append(row("16 designs", f"{one:.0f} s and {two:.0f} s", f"{one / two:.2f} times", holds=one / two >= 1.6))
    few, many = (alone(sweeping, count) for count in (100, 1100))
    each = many.megabytes - few.megabytes
    holds.append(row("Memory", f"{few.megabytes:.0f} MB at 100 points", f"{each:.0f} kB a point more", holds=each < 50))
    return all(holds)


if __name__ == "__main__":
    sys.exit(not main())
