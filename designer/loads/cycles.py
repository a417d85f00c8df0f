"""Counted load cycles."""

from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats
from materials.notice import Notice, minor


class Cycles(NamedTuple):
    """The stress ranges (Pa) in one block, the cycles of each, and what reading them found worth saying.

    `means` is `None` where the mean stresses are not given. `is_pressure` says that the file calls them pressures.
    """

    ranges: Floats
    counts: Floats
    notices: tuple[Notice, ...] = ()
    means: Floats | None = None
    is_pressure: bool = False

    def only(self, chosen: np.ndarray) -> "Cycles":
        means = None if self.means is None else self.means[chosen]
        return self._replace(ranges=self.ranges[chosen], counts=self.counts[chosen], means=means)

    def levels(self, most: int) -> "Cycles":
        """The distinct ranges above 0. If they are over `most`, each is raised to the greatest of its group."""
        loaded = self.ranges > 0
        ranges, level = np.unique(self.ranges[loaded], return_inverse=True)
        counts = np.bincount(level, self.counts[loaded]).astype(float)
        if len(ranges) <= most:
            return Cycles(ranges, counts)
        _, firsts = np.unique(np.ceil(ranges / ranges[-1] * most), return_index=True)
        text = (
            "The {ranges:,} ranges are grouped into {groups:,}, on the safe side: "
            "each is raised by at most {percent:g} % of the largest."
        )
        notice = minor("input", text, ranges=len(ranges), groups=len(firsts), percent=100 / most)
        return Cycles(np.maximum.reduceat(ranges, firsts), np.add.reduceat(counts, firsts), (notice,))
