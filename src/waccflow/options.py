"""What the workflow's config, the command line and the Python API can choose for a dataset."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Final, Literal

Financing = Literal["payment_year", "build_year"]
SOLVE: Final = "solve"
METHOD_NAMES = ("cashflow", "oemof", "mesido", "bsm2", "offgridders", "mvs")
INFLATION_RANGE = (-0.2, 0.5)


class Given:
    """The base class of what Python code gives in place of a file."""


@dataclass(frozen=True)
class Solver:
    name: str = "highs"
    options: Mapping[str, Any] = field(default_factory=dict)
    # The interpreter of another environment that has ZEN-garden.
    python: str | None = None


@dataclass(frozen=True)
class Options:
    """`docs/reference/configuration.md` describes each field."""

    plan: Path | Literal["solve"] | None = None
    # None leaves this and the inflation to the capital file.
    financing: Financing | None = None
    scenarios: tuple[str, ...] = ()
    variable_coc: bool | None = None
    calculate_wacc: bool | None = None
    wacc_table: Path | Given | None = None
    inflation: float | None = None
    baseline: str = "base"
    silence: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    solver: Solver = field(default_factory=Solver)
    follow_links: bool = False
    capital: Path | Given | None = None
