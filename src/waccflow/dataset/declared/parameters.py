"""Every parameter, declared once. Schemas, reader, checks, export and the reference page follow from this."""

import math
from dataclasses import dataclass, replace
from enum import Enum, Flag, auto
from functools import cache
from typing import Literal, NamedTuple

from waccflow.typed.amounts.ranges import ANY, BOUND, FINITE, NOT_NEGATIVE, RATE, SHARE, TAX_RATE, Range


class Kind(Flag):
    ENERGY_SYSTEM = auto()
    CARRIER = auto()
    CONVERSION = auto()
    RETROFIT = auto()
    STORAGE = auto()
    TRANSPORT = auto()
    CONVERTER = CONVERSION | RETROFIT
    TECHNOLOGY = CONVERTER | STORAGE | TRANSPORT


class Index(NamedTuple):
    by_location: bool
    over: Literal["year", "time"] | None


SCALAR = Index(False, None)
YEAR = Index(False, "year")
LOCATION = Index(True, None)
LOCATION_YEAR = Index(True, "year")
LOCATION_TIME = Index(True, "time")


class Dimension(NamedTuple):
    """Powers of the base units. `quantity` is what the carrier is measured in: GWh, tonnes, km travelled."""

    money: int = 0
    quantity: int = 0
    time: int = 0
    distance: int = 0
    emissions: int = 0


NUMBER = Dimension()
AMOUNT = Dimension(quantity=1)
FLOW = Dimension(quantity=1, time=-1)
PRICE = Dimension(money=1, quantity=-1)
CAPACITY_COST = Dimension(money=1, quantity=-1, time=1)
LINE_COST = CAPACITY_COST._replace(distance=-1)
EMISSIONS = Dimension(emissions=1)
INTENSITY = Dimension(emissions=1, quantity=-1)
CARBON_PRICE = Dimension(money=1, emissions=-1)


LIFETIME = Range(0, above_low=True)
# For shares that no cost depends on, and that ZEN-garden takes as they come.
LOOSE_SHARE = Range(0, 1, soft=True)


class Need(Enum):
    """What happens when the attribute is absent."""

    REQUIRED = "an error"
    EXPECTED = "a warning"
    OPTIONAL = "silent"


@dataclass(frozen=True, eq=False)
class Parameter:
    name: str
    kinds: Kind
    index: Index
    dimension: Dimension
    range: Range
    default: float = math.nan
    need: Need = Need.OPTIONAL
    # The WACC mode that reads it, where only one does.
    mode: Literal["given", "calculated"] | None = None

    def for_energy(self) -> "Parameter":
        """The twin that describes a storage's energy capacity where this one describes its power."""
        dimension = self.dimension._replace(time=0)
        return replace(self, name=f"{self.name}_energy", kinds=Kind.STORAGE, dimension=dimension)


_P = Parameter
_INF = math.inf
_NAN = math.nan
_MUST = Need.REQUIRED
_SHOULD = Need.EXPECTED
_SYSTEM = Kind.ENERGY_SYSTEM
_CARRIER = Kind.CARRIER
_TECHNOLOGY = Kind.TECHNOLOGY

# fmt: off
_BY_CAPACITY_TYPE = (
    _P("capex_specific_storage", Kind.STORAGE, LOCATION_YEAR, CAPACITY_COST, NOT_NEGATIVE, _NAN, _MUST),
    _P("opex_specific_fixed", _TECHNOLOGY, LOCATION_YEAR, CAPACITY_COST, FINITE, 0, _SHOULD),
    _P("capacity_existing", _TECHNOLOGY, LOCATION, FLOW, NOT_NEGATIVE, 0),
    _P("capacity_investment_existing", _TECHNOLOGY, LOCATION_YEAR, FLOW, NOT_NEGATIVE, 0),
    _P("capacity_limit", _TECHNOLOGY, LOCATION_YEAR, FLOW, BOUND, _INF),
    _P("capacity_lower_limit", _TECHNOLOGY, LOCATION_YEAR, FLOW, NOT_NEGATIVE, 0),
    _P("capacity_addition_min", _TECHNOLOGY, SCALAR, FLOW, NOT_NEGATIVE, 0),
    _P("capacity_addition_max", _TECHNOLOGY, SCALAR, FLOW, BOUND, _INF),
)

_DECLARED = (
    _P("discount_rate", _SYSTEM, SCALAR, NUMBER, RATE, _NAN, _MUST),
    _P("interest_rate", _SYSTEM, LOCATION_YEAR, NUMBER, RATE, _NAN, _MUST, "calculated"),
    _P("equity_margin", _SYSTEM, LOCATION_YEAR, NUMBER, RATE, _NAN, _MUST, "calculated"),
    _P("tax_rate", _SYSTEM, LOCATION_YEAR, NUMBER, TAX_RATE, _NAN, _MUST, "calculated"),
    _P("price_carbon_emissions", _SYSTEM, YEAR, CARBON_PRICE, FINITE, 0, _SHOULD),
    _P("carbon_emissions_annual_limit", _SYSTEM, YEAR, EMISSIONS, ANY, _INF, _SHOULD),
    _P("carbon_emissions_budget", _SYSTEM, SCALAR, EMISSIONS, ANY, _INF, _SHOULD),
    _P("carbon_emissions_cumulative_existing", _SYSTEM, SCALAR, EMISSIONS, FINITE, 0, _SHOULD),
    _P("price_carbon_emissions_annual_overshoot", _SYSTEM, SCALAR, CARBON_PRICE, BOUND, _INF, _SHOULD),
    _P("price_carbon_emissions_budget_overshoot", _SYSTEM, SCALAR, CARBON_PRICE, BOUND, _INF, _SHOULD),
    _P("knowledge_depreciation_rate", _SYSTEM, SCALAR, NUMBER, LOOSE_SHARE, 0.1),
    _P("knowledge_spillover_rate", _SYSTEM, SCALAR, NUMBER, BOUND, 0),
    _P("market_share_unbounded", _SYSTEM, SCALAR, NUMBER, BOUND, 0),

    _P("demand", _CARRIER, LOCATION_TIME, FLOW, FINITE, 0),
    _P("price_import", _CARRIER, LOCATION_TIME, PRICE, FINITE, 0, _SHOULD),
    _P("price_export", _CARRIER, LOCATION_TIME, PRICE, FINITE, 0, _SHOULD),
    _P("price_shed_demand", _CARRIER, SCALAR, PRICE, BOUND, _INF, _SHOULD),
    _P("availability_import", _CARRIER, LOCATION_TIME, FLOW, BOUND, 0),
    _P("availability_export", _CARRIER, LOCATION_TIME, FLOW, BOUND, 0),
    _P("availability_import_yearly", _CARRIER, LOCATION_YEAR, AMOUNT, BOUND, _INF),
    _P("availability_export_yearly", _CARRIER, LOCATION_YEAR, AMOUNT, BOUND, _INF),
    _P("carbon_intensity_carrier_import", _CARRIER, LOCATION_YEAR, INTENSITY, FINITE, 0, _SHOULD),
    _P("carbon_intensity_carrier_export", _CARRIER, LOCATION_YEAR, INTENSITY, FINITE, 0, _SHOULD),

    _P("WACC", _TECHNOLOGY, LOCATION_YEAR, NUMBER, RATE, _NAN, _MUST, "given"),
    _P("debt_ratio", _TECHNOLOGY, LOCATION_YEAR, NUMBER, SHARE, _NAN, _MUST, "calculated"),
    _P("technology_premium", _TECHNOLOGY, LOCATION_YEAR, NUMBER, RATE, _NAN, Need.OPTIONAL, "calculated"),
    _P("lifetime", _TECHNOLOGY, SCALAR, NUMBER, LIFETIME, _NAN, _MUST),
    _P("depreciation_time", _TECHNOLOGY, SCALAR, NUMBER, NOT_NEGATIVE),
    _P("construction_time", _TECHNOLOGY, SCALAR, NUMBER, NOT_NEGATIVE, 0),
    _P("opex_specific_variable", _TECHNOLOGY, LOCATION_TIME, PRICE, FINITE, 0, _SHOULD),
    _P("carbon_intensity_technology", _TECHNOLOGY, LOCATION, INTENSITY, FINITE, 0, _SHOULD),
    _P("min_load", _TECHNOLOGY, LOCATION_TIME, NUMBER, SHARE, 0),
    _P("max_load", _TECHNOLOGY, LOCATION_TIME, NUMBER, Range(0, 20, soft=True), 1),
    _P("capacity_addition_unbounded", _TECHNOLOGY, SCALAR, FLOW, BOUND, 0),
    _P("max_diffusion_rate", _TECHNOLOGY, YEAR, NUMBER, BOUND, _INF),
    *_BY_CAPACITY_TYPE,
    *(parameter.for_energy() for parameter in _BY_CAPACITY_TYPE),

    _P("capex_specific_conversion", Kind.CONVERTER, LOCATION_YEAR, CAPACITY_COST, NOT_NEGATIVE, _NAN, _MUST),
    _P("conversion_factor", Kind.CONVERTER, LOCATION_TIME, NUMBER, FINITE, _NAN, _MUST),
    _P("min_full_load_hours_fraction", Kind.CONVERTER, LOCATION_YEAR, NUMBER, LOOSE_SHARE, 0),
    _P("retrofit_flow_coupling_factor", Kind.RETROFIT, LOCATION_TIME, NUMBER, FINITE, _NAN, _MUST),

    _P("efficiency_charge", Kind.STORAGE, LOCATION_YEAR, NUMBER, LOOSE_SHARE, 1),
    _P("efficiency_discharge", Kind.STORAGE, LOCATION_YEAR, NUMBER, LOOSE_SHARE, 1),
    _P("self_discharge", Kind.STORAGE, LOCATION, NUMBER, LOOSE_SHARE, 0),
    _P("flow_storage_inflow", Kind.STORAGE, LOCATION_TIME, FLOW, FINITE, 0),
    _P("energy_to_power_ratio_min", Kind.STORAGE, SCALAR, Dimension(time=1), NOT_NEGATIVE, 0),
    _P("energy_to_power_ratio_max", Kind.STORAGE, SCALAR, Dimension(time=1), BOUND, _INF),

    _P("capex_specific_transport", Kind.TRANSPORT, LOCATION_YEAR, CAPACITY_COST, NOT_NEGATIVE, _NAN, _MUST),
    _P("capex_per_distance_transport", Kind.TRANSPORT, LOCATION_YEAR, LINE_COST, NOT_NEGATIVE, _NAN, _MUST),
    _P("opex_specific_fixed_per_distance", Kind.TRANSPORT, LOCATION_YEAR, LINE_COST, FINITE),
    _P("distance", Kind.TRANSPORT, LOCATION, Dimension(distance=1), BOUND, _INF),
    _P("transport_loss_factor_linear", Kind.TRANSPORT, SCALAR, Dimension(distance=-1), NOT_NEGATIVE, 0),
    _P("transport_loss_factor_exponential", Kind.TRANSPORT, SCALAR, Dimension(distance=-1), NOT_NEGATIVE),
)
# fmt: on

PARAMETERS = {parameter.name: parameter for parameter in _DECLARED}
YEARLY_VARIATION = Parameter("yearly_variation", Kind(0), LOCATION_YEAR, NUMBER, FINITE, 1)
# Parameters that bound the optimiser's choice, and that no cost of a given plan depends on.
UNPRICED = frozenset(
    name
    for name in PARAMETERS
    if name.startswith((
        "availability_", "capacity_addition_", "capacity_investment_", "capacity_limit", "capacity_lower_limit",
        "demand", "efficiency_", "energy_to_power_ratio_max", "flow_storage_inflow", "knowledge_", "market_share_",
        "max_diffusion_rate", "min_", "self_discharge", "transport_loss_",
    ))
)  # fmt: skip
# Attributes that name carriers.
CARRIER_ROLES = ("reference_carrier", "input_carrier", "output_carrier", "retrofit_reference_carrier")
# Attributes of early ZEN-garden versions, which later ones dropped and no cost depends on.
DROPPED = ("max_load_energy", "min_load_energy")


@cache
def parameters_of(kind: Kind) -> dict[str, Parameter]:
    return {name: parameter for name, parameter in PARAMETERS.items() if kind in parameter.kinds}
