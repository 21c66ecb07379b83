"""Costs for each unit in the units that people read: Euro/MWh, where a dataset has megaEuro/(GW*hour)."""

from waccflow.dataset.declared.elements import Element
from waccflow.dataset.declared.parameters import PRICE
from waccflow.dataset.resolved.scenario import Scenario

# The first that fits is taken.
AMOUNTS = ("MWh", "ton", "km", "m**3")


def readable_price(scenario: Scenario, element: Element) -> tuple[str, float]:
    """A unit for the price of a carrier, or of a technology's reference carrier, and how many make one base unit."""
    return readable(scenario, scenario.axes.units.of(PRICE, scenario.measures[element]))


def readable(scenario: Scenario, base: str) -> tuple[str, float]:
    """A familiar unit for a price that is in the unit `base`, and how many of them make one `base`."""
    units = scenario.axes.units
    currency = units.currency
    for amount in AMOUNTS:
        unit = f"{currency}/{amount}"
        if scale := units.registry.ratio(base, unit, lambda: units.place):
            return unit, scale
    return base, 1.0
