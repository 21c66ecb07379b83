"""The arguments of `load` and `rates` that may be given in several forms, and the warnings about them."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from waccflow.capital.given import FrameFile, GivenCapital
from waccflow.findings import Finding, Findings, Place
from waccflow.typed.amounts.rates import read_inflation

PathLike = str | os.PathLike[str]
CapitalLike = PathLike | Mapping[str, Any]


def given_capital(capital: CapitalLike | None) -> Path | GivenCapital | None:
    if isinstance(capital, Mapping):
        return GivenCapital(capital)
    if not isinstance(capital, str | os.PathLike | None):
        raise TypeError("capital must be a path or a mapping. A table goes into it, as in {'WACC': {'file': table}}")
    return Path(capital) if capital else None


def given_table(table: PathLike | pd.DataFrame | None) -> Path | FrameFile | None:
    if isinstance(table, pd.DataFrame | pd.Series):
        return FrameFile.of(table, "<DataFrame>")
    return Path(table) if table else None


def given_inflation(inflation: float | str | None) -> float | None:
    return None if inflation is None else read_inflation(inflation, Place("inflation"))


def warn_of(findings: Iterable[Finding]) -> None:
    """Issue each warning among the findings as a UserWarning, at the line that called waccflow."""
    for finding in Findings(findings).grouped():
        if finding.severity == "warning":
            warnings.warn(str(finding), stacklevel=3)
