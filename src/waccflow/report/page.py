"""report.html: one file that holds its data and its charting library, and so works offline."""

import html
import importlib.util
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from waccflow.report.comparison import baseline_of
from waccflow.report.figures import Figures

ASSETS = Path(__file__).with_name("assets")


def render_page(
    name: str, scenarios: Sequence[Figures], baseline: str, findings: list[dict[str, Any]], failed: Sequence[str] = ()
) -> str:
    # Scenarios have most of their values in common, so each distinct one is stored once.
    pool: dict[str, int] = {}

    def pooled(value: Any) -> int:
        return pool.setdefault(json.dumps(value, separators=(",", ":")), len(pool))

    data = {
        "name": name,
        "baseline": baseline_of(scenarios, baseline)["scenario"],
        "findings": [finding | {"others": []} for finding in findings],
        "failed": list(failed),
        "scenarios": [
            {
                key: [pooled(item) for item in value] if key in ("wacc", "files") else pooled(value)
                for key, value in figures.items()
            }
            for figures in scenarios
        ],
    }
    text = f'{json.dumps(data)[:-1]},"pool":[{",".join(pool)}]}}'
    scripts = [(ASSETS / script).read_text(encoding="utf-8") for script in ("charts.js", "sections.js", "page.js")]
    parts = {
        "title": html.escape(name),
        "style": (ASSETS / "page.css").read_text(encoding="utf-8"),
        # Inside a script element, only "<" can end the data early.
        "data": text.replace("<", "\\u003c"),
        "plotly": _plotly(),
        "script": "\n".join(scripts),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], (ASSETS / "page.html").read_text(encoding="utf-8"))


def _plotly() -> str:
    """The library that the plotly package ships; importing the package itself would only take time."""
    spec = importlib.util.find_spec("plotly")
    assert spec and spec.origin
    return (Path(spec.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
