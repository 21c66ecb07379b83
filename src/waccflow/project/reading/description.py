"""One scenario of a project, in money and years: what every method works from."""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from waccflow import finance
from waccflow.files.schema_check import Locate, check_schema
from waccflow.finance import Floats
from waccflow.findings import Findings, codes, listing
from waccflow.findings.codes import BASIS_DIFFERS
from waccflow.options import METHOD_NAMES
from waccflow.project.reading import plausibility, project_schemas
from waccflow.project.reading.field_layers import FieldLayer, merged, place_in
from waccflow.project.reading.fields import Fields
from waccflow.project.reading.finance_section import FinanceSection, read_finance
from waccflow.project.reading.quantities import NO_UNIT, Quantity
from waccflow.project.reading.series_table import Series
from waccflow.typed.amounts.range_checks import check_range
from waccflow.typed.amounts.ranges import NOT_NEGATIVE, RATE, SHARE, TAX_RATE, Range
from waccflow.typed.amounts.units import Registry

# The owners of costs that belong to no asset of the list.
PROJECT = "project"
GRID_EXTENSION = "grid_extension"
INPUT_RANGES = dict.fromkeys(project_schemas.RATE_INPUTS, RATE) | {"debt_ratio": SHARE, "tax_rate": TAX_RATE}
ADDED_SHARES = ("import_tax", "surcharge", "maintenance", "insurance")


@dataclass(frozen=True)
class Rate:
    """What is discounted at. With inflation it is real, and `nominal` is what the project gives or calculates."""

    value: float
    inputs: dict[str, float] = field(default_factory=dict)
    nominal: float | None = None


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
    # A year's price of the highest demand.
    peak_cost: float = 0.0
    finance: FinanceSection | None = None


def currency_of(layers: list[FieldLayer]) -> str:
    """The unit of all results."""
    data = merged(layers)
    check_schema({"currency": data.get("currency", "Euro")}, project_schemas.CURRENCY, partial(place_in, layers))
    currency = str(data.get("currency", "Euro")).strip()
    return "Euro" if currency.lower() in ("euro", "eur", "€") else currency


def describe(
    layers: list[FieldLayer], series: Series, units: Registry, inflation: float | None, findings: Findings
) -> Description:
    data = merged(layers)
    locate = partial(place_in, layers)
    check_schema(data, project_schemas.PROJECT, locate)
    faults = Findings()
    project = Fields(data, layers, units, currency_of(layers), series, faults)
    _check_currency(project)
    rate = _rate(project, None, inflation)
    listed = [name for name, fields in data.get("assets", {}).items() if fields is not None]
    for name in {PROJECT, GRID_EXTENSION}.intersection(listed):
        faults.add(codes.DUPLICATE.at(locate("assets", name), f"The name {name} is reserved.", "Rename the asset."))
    if not listed:
        faults.add(codes.VALUE_MISSING.at(locate(), "The project has no assets.", "List them here or in assets.csv."))
    assets = [_asset(name, project.section("assets", name), project, rate, inflation) for name in sorted(listed)]
    if GRID_EXTENSION in project:
        assets.append(_asset(GRID_EXTENSION, project.section(GRID_EXTENSION), project, rate, inflation))
    signs = {"electricity_bought": 1, "electricity_sold": -1}
    description = Description(
        locate,
        project.currency,
        int(data["years"]),
        rate,
        tuple(data.get("methods", METHOD_NAMES[:1])),
        assets,
        {name: plausibility.share(project, name) for name in ADDED_SHARES if name in project},
        project.number("payback_years", plausibility.LIFETIME, 1, "year") if "payback_years" in project else None,
        project.cost("project_cost"),
        project.cost("staff", yearly=True),
        series,
        {name: sign * _running(project.section(name), "price") for name, sign in signs.items() if name in project},
        _yearly_output(project),
        _peak_cost(project.section("electricity_bought")) if "electricity_bought" in project else 0.0,
        read_finance(project) if "finance" in project else None,
    )
    _compare_price_years(project)
    findings.extend(faults)
    faults.raise_errors()
    return description


def _check_currency(project: Fields) -> None:
    place = project.locate("currency")
    if not project.units.is_money(project.currency, lambda: place):
        message = f"{project.currency} is no unit of money."
        raise codes.UNIT.refusal(place, message, "Name a currency, such as Euro, USD or kEUR.")
    project.checked_unit(project.currency, place)


def _compare_price_years(project: Fields) -> None:
    if len(project.price_years) > 1:
        message = f"Prices of {listing(sorted(project.price_years))} are added as they stand."
        hint = "Restate them for one year, or define each in unit_definitions.txt, as in 'EUR2015 = FACTOR * Euro'."
        project.findings.add(BASIS_DIFFERS.at(list(project.price_years.values())[1], message, hint))


def _rate(fields: Fields, inherited: Rate | None, inflation: float | None) -> Rate:
    if "rate" not in fields and inherited:
        return inherited
    if isinstance(fields.data["rate"], dict):
        rate = _calculated_rate(fields.section("rate"), inherited)
    else:
        rate = Rate(fields.number("rate", RATE))
    if inflation is None:
        return rate
    return Rate(float(finance.real_rate(rate.value, inflation)), rate.inputs, nominal=rate.value)


def _calculated_rate(own: Fields, inherited: Rate | None) -> Rate:
    inputs = {"technology_premium": 0.0} | (inherited.inputs if inherited else {})
    inputs |= {name: own.number(name, INPUT_RANGES[name]) for name in own.data}
    if missing := [name for name in project_schemas.RATE_INPUTS if name not in inputs]:
        message = f"The rate cannot be calculated without {', '.join(missing)}."
        own.findings.add(codes.VALUE_MISSING.at(own.locate(), message, "Add them, here or to the project's rate."))
        return Rate(0.0)
    wacc = float(finance.wacc(**inputs))
    with own.findings.collecting():
        # Nobody typed this rate, so it has not lost a percent sign.
        check_range(
            "The calculated rate", np.array([wacc]), RATE, lambda _: own.locate(), own.findings, in_percent=True
        )
        return Rate(wacc, inputs)
    return Rate(0.0, inputs)


def _asset(name: str, fields: Fields, project: Fields, project_rate: Rate, inflation: float | None) -> Asset:
    for key, needed in (("variable_opex", "use"), ("fuel_efficiency", "use"), ("investment", "size")):
        if key in fields and needed not in fields:
            message = f"{name} has {key}, but no {needed} to apply it to."
            hint = "Add use." if needed == "use" else "Add size. A lump sum is the installation cost."
            fields.findings.add(codes.VALUE_MISSING.at(fields.locate(key), message, hint))
    size = fields.amount("size", default=1)
    use = fields.by_step("use") if "use" in fields else None
    count = Quantity(fields.number("count", NOT_NEGATIVE, default=1), name="count")
    investment = fields.cost("investment", size if "size" in fields else None)
    # Without a size, a price per kW has just been refused for that reason.
    is_sized = "size" in fields or "investment" not in fields
    purchase = {"installation": fields.cost("installation", count), "investment": investment}
    no_cost = np.zeros_like(fields.series.hours)
    return Asset(
        name,
        fields.locate,
        plausibility.lifetime(fields),
        _rate(fields, project_rate, inflation),
        plausibility.share(fields, "cost_decrease"),
        purchase,
        _fixed_opex(fields, size if is_sized else None, sum(purchase.values())),
        {"variable_opex": fields.costs("variable_opex", use) + no_cost, "fuel": _fuel(fields, use, project) + no_cost},
    )


def _fixed_opex(fields: Fields, size: Quantity | None, purchase: float) -> float:
    if not fields.is_percent("fixed_opex"):
        return fields.cost("fixed_opex", size, yearly=True)
    if not purchase and not fields.findings.errors:
        message = "fixed_opex is a share, but the asset has no installation or investment."
        fields.findings.add(codes.VALUE_MISSING.at(fields.locate("fixed_opex"), message, "Add one, or give a cost."))
    return fields.yearly_share("fixed_opex") * purchase


def _peak_cost(bought: Fields) -> float:
    if "peak_price" not in bought:
        if "peak" in bought:
            message = "There is a peak, but no peak_price to apply to it."
            bought.findings.add(codes.VALUE_MISSING.at(bought.locate("peak"), message, "Add peak_price."))
        return 0.0
    peak = bought.amount("peak") if "peak" in bought else bought.highest_rate("use")
    if peak is None:
        return 0.0
    if "peak" not in bought and "month" in str(bought.data["peak_price"]).lower():
        message = "Every month is charged for the year's highest demand, not for its own."
        hint = "If the months' peaks differ, give their mean as peak."
        bought.findings.add(codes.ASSUMED.at(bought.locate("peak_price"), message, hint))
    # Priced like a size: for each kW, with or without a period.
    return bought.cost("peak_price", replace(peak, name="size"), yearly=True)


def _running(fields: Fields, key: str) -> Floats:
    return fields.costs(key, fields.by_step("use")) + np.zeros_like(fields.series.hours)


def _fuel(fields: Fields, use: Quantity | None, project: Fields) -> float | Floats:
    if "fuel_efficiency" not in fields:
        return 0.0
    if "fuel" not in project:
        message = "The asset burns fuel, but the project has none."
        fields.findings.add(codes.VALUE_MISSING.at(fields.locate("fuel_efficiency"), message, "Add the section fuel."))
        return 0.0
    fuel = project.section("fuel")
    efficiency = plausibility.efficiency(fields, is_burnt="combustion_value" in fuel)
    price = fuel.price("price")
    content = fuel.amount("combustion_value", 1)
    if use is None or price is None or content is None:
        return 0.0
    with fields.findings.collecting():
        fuel.checked("combustion_value", float(content.magnitude), Range(1e-12))
        return fuel.costs("price", _fuel_bought(fuel, use, efficiency, content, price))
    return 0.0


def _fuel_bought(fuel: Fields, use: Quantity, efficiency: float, content: Quantity, price: Quantity) -> Quantity:
    """Use / efficiency / combustion value, or for fuel that is priced by its energy, use / efficiency."""
    energy = use.magnitude / efficiency
    if use.otherwise and use.otherwise.unit == content.unit == NO_UNIT and "/" not in price.unit:
        return _fuel_bought(fuel, use.otherwise, efficiency, content, price)
    is_priced_by_energy = fuel.units.is_money(f"({price.unit})*({use.unit})", fuel.locate)
    # A combustion value that is a plain ratio, as that of the lower heating value to the higher, always applies.
    if is_priced_by_energy and not fuel.units.ratio(content.unit, NO_UNIT, fuel.locate):
        return Quantity(energy, use.unit, "fuel")
    if "combustion_value" not in fuel and not is_priced_by_energy and NO_UNIT not in (price.unit, use.unit):
        message = f"The fuel is priced in {price.unit}, and nothing says how much energy that buys."
        hint = "Add its combustion_value, or give a price for each kWh."
        raise codes.VALUE_MISSING.refusal(fuel.locate("price"), message, hint)
    unit = NO_UNIT if use.unit == content.unit == NO_UNIT else f"({use.unit})/({content.unit})"
    return Quantity(energy / content.magnitude, unit, "fuel", doubt=use.doubt)


def _yearly_output(project: Fields) -> Quantity:
    """Energy is put in kWh, whatever its unit; anything else keeps its own."""
    output = project.by_step("output") or Quantity(0.0)
    project.findings.extend(filter(None, [output.doubt]))
    amount = float(np.sum(output.magnitude)) * project.series.to_year
    with project.findings.collecting():
        if scale := project.units.ratio(output.unit, "kWh", partial(project.locate, "output")):
            return Quantity(amount * scale, "kWh")
    return Quantity(amount, output.unit)
