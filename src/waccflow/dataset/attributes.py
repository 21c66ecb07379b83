"""An attribute's default and unit, in base units."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from waccflow.dataset.agreement import warn_of_quirks
from waccflow.dataset.parameters import Kind, Need, Parameter, parameters_of
from waccflow.dataset.ranges import check_range
from waccflow.dataset.units import BaseUnits, Measured
from waccflow.files.mapping import Document
from waccflow.files.names import folded
from waccflow.files.numbers import parse_number
from waccflow.files.schema import Locate
from waccflow.files.text import Quirk
from waccflow.findings import Findings, Place, codes, listing, shown

ZEN_DECIMALS = 6
IN_YEARS = ("lifetime", "depreciation_time", "construction_time")


@dataclass(frozen=True, eq=False)
class Attribute:
    name: str
    # In base units; NaN where the attribute is absent and nothing stands in for it.
    default: float
    locate: Locate
    units: BaseUnits
    base_unit: str
    # From the attribute's own unit; None where it is absent.
    own_scale: float | None

    def scale(self, unit: str | None, place: Place) -> float:
        """From a table's unit, or else the attribute's, to base units."""
        if unit is not None:
            return unit_scale(self.name, unit, self.base_unit, self.units, lambda: place)
        if self.own_scale is None and self.base_unit != "1":
            message = f"The table has no unit, because the attribute {self.name} is missing."
            raise codes.UNIT.refusal(place, message, f"Add {self.name} to {self.locate().file}.")
        return self.own_scale or 1.0


def read_attribute(
    document: Document,
    parameter: Parameter,
    carrier: str | None,
    base_unit: str,
    units: BaseUnits,
    findings: Findings,
) -> Attribute:
    """`carrier` picks one of several conversion factors."""
    name = parameter.name
    entry, locate = _entry(document, name, carrier)
    if entry is None:
        if parameter.need is Need.EXPECTED:
            message = f"The attribute {name} is missing, and is taken as {parameter.default:g}."
            findings.add(codes.ASSUMED.at(locate(), message, "Add it: ZEN-garden requires it.", group=""))
        return Attribute(name, parameter.default, locate, units, base_unit, None)
    unit, locate_unit = unit_of(entry), partial(locate, "unit")
    if name in IN_YEARS and (scale := units.registry.ratio(unit, "year", locate_unit)):
        message = f"{name} in {shown(unit)} is read as a number of years. ZEN-garden would refuse or misread it."
        findings.add(codes.ZEN_DIFFERS.at(locate_unit(), message, 'Give years with the unit "1".', group=name))
    else:
        scale = unit_scale(name, unit, base_unit, units, locate_unit)
        if abs(round(scale, ZEN_DECIMALS) / scale - 1) > 1e-6:
            message = f"ZEN-garden would round the factor from {unit} to {base_unit}, {scale:.9g}, to six decimals."
            findings.add(codes.ZEN_DIFFERS.at(locate_unit(), message, f"State the value in {base_unit}."))
    locate_value = partial(locate, "default_value")
    default = _number(entry["default_value"], scale, base_unit == "1", locate_value, findings)
    check_range(name, np.array([default]), parameter.range, lambda _: locate_value(), findings)
    return Attribute(name, default, locate_value, units, base_unit, scale)


def unit_of(entry: Any) -> str:
    return str(entry.get("unit") or "1").strip() or "1"


def unit_scale(name: str, unit: str, base_unit: str, units: BaseUnits, locate: Locate) -> float:
    scale = units.registry.ratio(unit, base_unit, locate)
    if scale is None:
        needed = 'a plain number, with the unit "1"' if base_unit == "1" else f"the dimension of {base_unit}"
        message = f"{name} has the unit {shown(unit)}, but needs {needed}."
        raise codes.UNIT.refusal(locate(), message, f"Restate it in {base_unit}, or a multiple of that.")
    return scale


def carrier_measure(document: Document, units: BaseUnits) -> Measured:
    """What most of a carrier's attributes measure it in, so that a single wrong unit gets the blame."""
    votes: Counter[Measured | None] = Counter()
    for name, parameter in parameters_of(Kind.CARRIER).items():
        if name in document.data:
            # The attribute reports its own faults when it is read.
            with Findings().collecting():
                votes[units.measured(unit_of(document.data[name]), parameter.dimension, document.place)] += 1
    if not votes or (measured := votes.most_common(1)[0][0]) is None:
        raise codes.UNIT.refusal(
            document.place("demand"),
            f"The carrier's units do not fit the base units, {listing(units.names, most=12)}.",
            "Give its demand a unit such as GW, or add a base unit for what it is measured in.",
        )
    return measured


def _entry(document: Document, name: str, carrier: str | None) -> tuple[Any, Locate]:
    entry = document.data.get(name)
    if carrier is None or entry is None:
        return entry, partial(document.place, name)
    groups = [((at,), group) for at, group in enumerate(entry)] if isinstance(entry, list) else [((), entry)]
    found = [(group[key], (*path, key)) for path, group in groups for key in group if folded(key) == folded(carrier)]
    if len(found) > 1:
        message = f"The factor for {carrier} is given twice."
        raise codes.DUPLICATE.refusal(document.place(name, *found[1][1]), message, "Keep only one.")
    entry, path = found[0] if found else (None, (carrier,))
    return entry, partial(document.place, name, *path)


def _number(typed: str | float, scale: float, is_rate: bool, locate: Locate, findings: Findings) -> float:
    if not isinstance(typed, str):
        return typed * scale
    try:
        number, percent = parse_number(typed, None if "," in typed else ".")
        if percent and not is_rate:
            raise ValueError("is a percentage, and this attribute is no rate")
    except ValueError as error:
        hint = 'Write a plain number with a decimal point, or "inf".'
        raise codes.NOT_A_NUMBER.refusal(locate(), f"{shown(typed)} {error}.", hint) from None
    if percent or "," in typed:
        warn_of_quirks(locate().file, [Quirk("has a number with a comma or percent sign", locate().line)], findings)
    return number / 100 if percent else number * scale
