"""Charts as plain values, which `drawChart` in `scripts/drawing.js` draws on any page."""

import math
from collections.abc import Iterable, Sequence
from importlib.resources import files
from typing import Literal, NamedTuple

from markupsafe import Markup

from designer.storage.document import Json

COATED, BARE_PART, MARKED = "#14508c", "#5b6877", "#c8501e"

Style = Literal["line", "dashed", "thin", "steps", "joined", "dots", "open", "marks", "bars"]


def plotly_script() -> Markup:
    return Markup((files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8"))


def short(value: float, digits: int = 5) -> float | None:
    """As many digits as a plot can show; `None` for what is unknown."""
    if not math.isfinite(value):
        return None
    value = float(f"{value:.{digits}g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


class Axis(NamedTuple):
    title: str
    log: bool = False
    names: bool = False  # whether its values are names, and not numbers


def series(
    name: str,
    x: Iterable[float | str],
    y: Iterable[float | str],
    colour: str = COATED,
    style: Style = "line",
    texts: Sequence[str] | None = None,
) -> Json:
    """One without a name is left out of the legend. `texts` are shown on hovering over the points."""
    across, up = ([value if isinstance(value, str) else short(value) for value in values] for values in (x, y))
    return {"name": name, "x": across, "y": up, "colour": colour, "style": style, "texts": texts}


def chart(id: str, title: str, caption: str, x: Axis, y: Axis, drawn: Iterable[Json], bars: float = 0.0) -> Json:
    """`bars` is the width of any bars."""
    axes = {"x": x._asdict(), "y": y._asdict()}
    return {"id": id, "title": title, "caption": caption, **axes, "series": list(drawn), "bars": bars}
