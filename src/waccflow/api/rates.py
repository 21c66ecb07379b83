"""`waccflow.rates`: the capital file's rates for the assets of any model."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from waccflow.api.arguments import CapitalLike, given_capital, given_inflation, warn_of
from waccflow.capital.assets import Assets, asset_rates
from waccflow.capital.file import CapitalFile
from waccflow.files.folder import Folder
from waccflow.files.names import Names
from waccflow.files.scenario_names import BASE
from waccflow.finance import Floats
from waccflow.findings import Findings, Place, codes, did_you_mean, listing, shown
from waccflow.options import Options
from waccflow.result_tables import Columns

# For each column of numbers: what it must hold, in words and as a test.
NUMBERS: dict[str, tuple[str, Callable[[Floats], Any]]] = {
    "year": ("a calendar year", lambda years: (years >= 1800) & (years < 9999) & (years == np.round(years))),
    "lifetime": ("a number of years above 0", lambda years: years > 0),
    "construction_time": ("a number of years from 0 to 100", lambda years: (years >= 0) & (years <= 100)),
    "investment": ("a finite number", np.isfinite),
}
COLUMNS = ("technology", "location", "to", *NUMBERS)
# Takes an asset's position, or None for the header, and a column's name.
Locate = Callable[[int | None, str | None], Place]


def rates(
    assets: pd.DataFrame, capital: CapitalLike, scenario: str = BASE, *, inflation: float | str | None = None
) -> pd.DataFrame:
    """A copy of `assets`, with each asset's `wacc` and its `origin`.

    Args:
        assets: Has the columns `technology` and `location`. It may have `to` (a line's other end), `year` (of
            building), `lifetime`, `construction_time` and `investment`. With a lifetime the result gains
            `annuity_factor`, and with an investment too it gains `annuity`, which includes the markups.
        capital: The path of a capital file, or its content as a mapping.
        scenario: The name of one of its policies.
        inflation: Overrides the capital file's.

    An error in the input raises InvalidInputError. A warning is issued as a UserWarning.
    """
    if not isinstance(assets, pd.DataFrame):
        raise TypeError(f"assets must be a DataFrame, not {type(assets).__name__}")

    def locate(row: int | None, column: str | None) -> Place:
        keys = [] if row is None else [str(assets.index[row])]
        return Place("assets", key=".".join([*keys, *filter(None, [column])]) or None)

    findings = Findings()
    options = Options(capital=given_capital(capital), inflation=given_inflation(inflation))
    columns = added_columns(assets, locate, options, scenario, findings)
    warn_of(findings)
    return assets.assign(**columns)


def added_columns(frame: pd.DataFrame, locate: Locate, options: Options, scenario: str, findings: Findings) -> Columns:
    """The columns that the assets gain."""
    assets = _AssetColumns(frame, locate).read(findings)
    file = CapitalFile(Folder(Path()), options, findings)
    columns = asset_rates(assets, file, scenario, findings)
    findings.raise_errors()
    return columns


def column_headers(headers: list[Any]) -> dict[str, Any]:
    """By each column that is read: its header, which may differ in letter case."""
    known = Names(COLUMNS)
    loosely = {known.match(str(header)): header for header in headers}
    return {name: name if name in headers else loosely[name] for name in COLUMNS if name in loosely}


class _AssetColumns:
    def __init__(self, frame: pd.DataFrame, locate: Locate) -> None:
        named_levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
        self._frame = frame.reset_index(named_levels) if named_levels else frame
        self._headers = column_headers(list(self._frame.columns))
        self._labels = frame.index
        self._locate = locate

    def read(self, findings: Findings) -> Assets:
        self._check_headers(findings)
        technology = self._names("technology")
        location = self._names("location")
        to = self._texts("to") if "to" in self._headers else location
        to = np.where(to == "", location, to)
        numbers = {name: self._numbers(name) if name in self._headers else None for name in NUMBERS}

        def describe(row: int) -> str:
            where = f"in {location[row]}" if to[row] == location[row] else f"from {location[row]} to {to[row]}"
            label = self._frame["name"].iloc[row] if "name" in self._frame else self._labels[row]
            return (
                f"{shown(label)} ({technology[row]} {where})"
                if isinstance(label, str)
                else f"{technology[row]} {where}"
            )

        return Assets(
            technology, location, to, **numbers, locate=lambda row: self._locate(row, None), describe=describe
        )

    def _check_headers(self, findings: Findings) -> None:
        place = self._locate(None, None)
        headers = list(map(str, self._frame.columns))
        for name in COLUMNS:
            if name in self._headers and list(self._frame.columns).count(self._headers[name]) > 1:
                raise codes.DUPLICATE.refusal(place, f"There are two columns {name}.", "Keep only one of them.")
            if name in ("technology", "location") and name not in self._headers:
                hint = did_you_mean(name, headers, f"The columns are {listing(headers, most=20)}.")
                raise codes.TABLE_SHAPE.refusal(place, f"The assets have no column {name}.", f"{hint} Rename it.")
        if "investment" in self._headers and "lifetime" not in self._headers:
            message = "The assets have an investment but no lifetime, so they get no annuity."
            findings.add(codes.COLUMN_NAME.at(place, message, "Add the column lifetime."))

    def _texts(self, name: str) -> np.typing.NDArray[np.object_]:
        cells = self._frame[self._headers[name]]
        return np.array(["" if pd.isna(cell) else str(cell).strip() for cell in cells], dtype=object)

    def _names(self, name: str) -> np.typing.NDArray[np.object_]:
        names = self._texts(name)
        for row in np.flatnonzero(names == "")[:1].tolist():
            message = f"The asset {shown(self._labels[row])} has no {name}."
            hint = "Fill it in. pandas reads the code NA as empty, unless you give keep_default_na=False."
            raise codes.VALUE_MISSING.refusal(self._locate(row, name), message, hint)
        return names

    def _numbers(self, name: str) -> Floats:
        texts = self._texts(name)
        numbers = np.array([_number(text) for text in texts], dtype=np.float64)
        wanted, is_valid = NUMBERS[name]
        for row in np.flatnonzero((texts != "") & ~is_valid(numbers))[:1].tolist():
            message = f"{name} is {shown(texts[row])}, but must be {wanted}."
            raise codes.RANGE.refusal(self._locate(row, name), message, "Correct it, or leave the cell empty.")
        return numbers


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan
