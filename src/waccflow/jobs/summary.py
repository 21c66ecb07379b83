"""The few lines that end a run."""

import json
from collections.abc import Iterator
from typing import Any

from waccflow.findings import listing
from waccflow.findings.render import printable, tally
from waccflow.jobs.study import Study

SCENARIOS_SHOWN = 24


def failures(study: Study) -> list[str]:
    """What the jobs that failed have logged. Scenarios that share a fault report it once."""
    layout = study.layout
    logs = [*layout.state().glob("*.log"), *layout.state().glob("inputs/*.log")]
    logs += [log for scenario in study.scenarios for log in sorted(layout.state(scenario).rglob("*.log"))]
    texts = [text for log in logs for text in log.read_text(encoding="utf-8").strip().split("\n\n") if text]
    distinct: dict[tuple[str, ...], str] = {}
    for text in (*texts, *study.failures):
        distinct.setdefault(tuple(text.splitlines()[:2]), text)
    return list(distinct.values())


def summary(study: Study) -> str:
    return "\n".join(map(printable, _lines(study)))


def _lines(study: Study) -> Iterator[str]:
    layout = study.layout
    finished: list[dict[str, Any]] = [
        json.loads(layout.figures(name).read_text(encoding="utf-8"))
        for name in study.scenarios
        if study.is_current(name)
    ]
    yield f"{study.name}: net present cost" if finished else f"{study.name}: no results"
    width = max((len(name) for name in study.scenarios[:SCENARIOS_SHOWN]), default=0)
    for figures in finished[:SCENARIOS_SHOWN]:
        npc = f"{figures['npc']:,.2f}" if abs(figures["npc"]) >= 100 else f"{figures['npc']:.5g}"
        yield f"  {figures['scenario']:<{width}}  {npc:>14} {figures['unit']}  {figures['plan']}: {figures['basis']}"
    if len(finished) > SCENARIOS_SHOWN:
        yield f"  and {len(finished) - SCENARIOS_SHOWN} more, in comparison.csv"
    if unfinished := [name for name in study.scenarios if not study.is_current(name)]:
        yield f"  Not computed: {listing(unfinished)}."
    yield from (f"  {note}" for note in dict.fromkeys(note for figures in finished for note in figures["notes"]))
    if len({str(figures["discounting"]) for figures in finished}) > 1:
        yield "  The scenarios differ in their discount rate or years, and a higher rate lowers a present cost."
    if (validation := layout.root / "validation.json").exists():
        severities = [record["severity"] for record in json.loads(validation.read_text(encoding="utf-8"))["findings"]]
        if severities:
            yield f"  Findings: {tally(severities)}; see validation.json, or run `waccflow validate`."
    if finished:
        report = "; open report.html" * (layout.root / "report.html").exists()
        yield f"  Files: {layout.root.absolute()}{report}"
