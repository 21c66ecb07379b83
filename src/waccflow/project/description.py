"""One scenario of a project, in money and years: what every method works from."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from waccflow import finance
from waccflow.dataset.parameters import NOT_NEGATIVE, PARAMETERS, RATE, SHARE, Range
from waccflow.dataset.ranges import check_range
from waccflow.dataset.units import registry
from waccflow.files.schema import Locate, check_schema
from waccflow.finance import Floats
from waccflow.findings import Findings, codes
from waccflow.options import METHOD_NAMES
from waccflow.project import schemas
from waccflow.project.fields import Fields, Quantity
from waccflow.project.source import Layer, merged, place_in
from waccflow.project.tables import Series

# The owners of costs that belong to no asset of the list.
PROJECT = "project"
GRID_EXTENSION = "grid_extension"
LIFETIME = Range(0.05, 1000)
ADDED_SHARES = ("import_tax", "surcharge", "maintenance", "insurance")


@dataclass(frozen=True)
class Rate:
    value: float
    inputs: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Asset:
    name: str
    locate: Locate
    lifetime: float
    rate: Rate
    cost_decrease: float
    # Of the first purchase: installation and investment.
    purchase: dict[str, float]
    fixed_opex: float
    # In each step of the series: variable_opex and fuel.
    running: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Description:
    locate: Locate
    currency: str
    years: int
    rate: Rate
    methods: tuple[str, ...]
    assets: list[Asset]
    # Only those that the project states.
    shares: dict[str, float]
    payback_years: float | None
    project_cost: float
    staff: float
    series: Series
    # In each step; sales are negative.
    electricity: dict[str, Floats]
    yearly_output: Quantity


def describe(layers: list[Layer], series: Series, findings: Findings) -> Description:
    data, locate = merged(layers), partial(place_in, layers)
    check_schema(data, schemas.PROJECT, locate)
    currency = data.get("currency", "Euro")
    definition = "" if currency.lower() in ("euro", "eur") else f"{currency} = [{currency}_money]"
    faults = Findings()
    project = Fields(
        data, locate, registry(definition, locate("currency").file), currency if definition else "Euro", series, faults
    )
    rate = _rate(project, None)
    listed = [name for name, fields in data.get("assets", {}).items() if fields is not None]
    for name in {PROJECT, GRID_EXTENSION}.intersection(listed):
        faults.add(codes.DUPLICATE.at(locate("assets", name), f"The name {name} is reserved.", "Rename the asset."))
    if not listed:
        faults.add(codes.VALUE_MISSING.at(locate(), "The project has no assets.", "List them here or in assets.csv."))
    assets = [_asset(name, project.section("assets", name), project, rate) for name in sorted(listed)]
    if GRID_EXTENSION in project:
        assets.append(_asset(GRID_EXTENSION, project.section(GRID_EXTENSION), project, rate))
    signs = {"electricity_bought": 1, "electricity_sold": -1}
    description = Description(
        locate,
        project.currency,
        int(data["years"]),
        rate,
        tuple(data.get("methods", METHOD_NAMES[:1])),
        assets,
        {name: project.number(name, SHARE) for name in ADDED_SHARES if name in project},
        project.number("payback_years", LIFETIME, 1, "year") if "payback_years" in project else None,
        project.cost("project_cost"),
        project.cost("staff", yearly=True),
        series,
        {name: sign * _running(project.section(name), "price") for name, sign in signs.items() if name in project},
        _yearly_output(project),
    )
    findings.extend(faults)
    faults.raise_errors()
    return description


def _rate(fields: Fields, inherited: Rate | None) -> Rate:
    if "rate" not in fields and inherited:
        return inherited
    if not isinstance(fields.data["rate"], dict):
        return Rate(fields.number("rate", RATE))
    own = fields.section("rate")
    inputs = {"technology_premium": 0.0} | (inherited.inputs if inherited else {})
    inputs |= {name: own.number(name, PARAMETERS[name].range) for name in own.data}
    if missing := [name for name in schemas.RATE_INPUTS if name not in inputs]:
        message = f"The rate cannot be calculated without {', '.join(missing)}."
        fields.findings.add(codes.VALUE_MISSING.at(own.locate(), message, "Add them, here or to the project's rate."))
        return Rate(0.0)
    wacc = float(finance.wacc(**inputs))
    with fields.findings.collecting():
        check_range("The calculated rate", np.array([wacc]), RATE, lambda _: own.locate(), fields.findings)
    return Rate(wacc, inputs)


def _asset(name: str, fields: Fields, project: Fields, project_rate: Rate) -> Asset:
    size = fields.amount("size", default=1)
    for key, needed in (("variable_opex", "use"), ("fuel_efficiency", "use"), ("investment", "size")):
        if key in fields and needed not in fields:
            message = f"{name} has {key}, but no {needed} to apply it to."
            hint = f"Add {needed}." + " A lump sum is the installation cost." * (needed == "size")
            fields.findings.add(codes.VALUE_MISSING.at(fields.locate(key), message, hint))
    count = Quantity(fields.number("count", NOT_NEGATIVE, default=1), "1")
    return Asset(
        name,
        fields.locate,
        fields.number("lifetime", LIFETIME, 1, "year"),
        _rate(fields, project_rate),
        fields.number("cost_decrease", SHARE),
        {"installation": fields.cost("installation", count), "investment": fields.cost("investment", size)},
        fields.cost("fixed_opex", size, yearly=True),
        {"variable_opex": _running(fields, "variable_opex"), "fuel": _fuel(fields, project)},
    )


def _running(fields: Fields, key: str) -> Floats:
    return fields.costs(key, fields.by_step("use")) + np.zeros_like(fields.series.hours)


def _fuel(fields: Fields, project: Fields) -> Floats:
    none = np.zeros_like(fields.series.hours)
    if "fuel_efficiency" not in fields:
        return none
    if "fuel" not in project:
        message = "The asset burns fuel, but the project has none."
        fields.findings.add(codes.VALUE_MISSING.at(fields.locate("fuel_efficiency"), message, "Add the section fuel."))
        return none
    fuel, use = project.section("fuel"), fields.by_step("use")
    content, efficiency = fuel.amount("combustion_value", 1), fields.number("fuel_efficiency", Range(0.001, 1), 1)
    with fields.findings.collecting():
        check_range(
            "combustion_value", np.array([content.magnitude]), Range(1e-12), lambda _: fuel.locate(), Findings()
        )
        unit = "1" if use.unit == content.unit == "1" else f"({use.unit})/({content.unit})"
        return fuel.costs("price", Quantity(use.magnitude / efficiency / content.magnitude, unit)) + none
    return none


def _yearly_output(project: Fields) -> Quantity:
    """Energy is put in kWh, whatever its unit; anything else keeps its own."""
    output = project.by_step("output")
    amount = float(np.sum(output.magnitude)) * project.series.to_year
    with project.findings.collecting():
        if scale := project.units.ratio(output.unit, "kWh", partial(project.locate, "output")):
            return Quantity(amount * scale, "kWh")
    return Quantity(amount, output.unit)
