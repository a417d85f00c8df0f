"""The workbench's answer to a changed layer, against a fresh `evaluate` command."""

import sys
import time
from statistics import median

from tests.benchmarks.measure import row
from tests.benchmarks.sweeps import seconds
from tests.support import EXAMPLES
from tests.workbench_support import served

STACKS = {
    "shaft": [("Stellite 6", 0.6), ("Inconel 625", 1.8)],
    "peened-rod": [("WC-CoCr", 0.1)],
    "axle": [("316L", 0.5), ("Inconel 625", 1.5)],
    "clad-pipe": [("Inconel 625", 3.0)],
}


def main():
    holds = []
    with served(EXAMPLES) as server:
        for name, stack in STACKS.items():
            spec, answers, commands = server.ask("/open", name=f"{name}.toml"), [], []
            for change in range(16):
                layers = [{"material": x, "thickness": f"{size * (1 + change / 50):g} mm"} for x, size in stack]
                start = time.perf_counter()
                answer = server.ask("/answer", name=spec["name"], text=spec["text"], layers=layers)["answer"]
                answers.append(time.perf_counter() - start)
                if change % 4 == 0:
                    commands.append(seconds("evaluate", EXAMPLES / spec["name"], "--stack", answer["stack"]))
            ours, theirs = median(answers[1:]), median(commands)
            figures = (
                f"{ours * 1e3:.0f} ms, worst {max(answers[1:]) * 1e3:.0f}",
                f"{theirs:.2f} s",
                f"{theirs / ours:.0f} times",
            )
            holds.append(row(name, *figures, holds=theirs >= 10 * ours))
    return all(holds)


if __name__ == "__main__":
    sys.exit(not main())
