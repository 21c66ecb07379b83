"""A scenario with every value resolved and checked."""

from dataclasses import dataclass, field

from waccflow.capital.supplied import Supplied
from waccflow.dataset.declared.elements import Element
from waccflow.dataset.reading.axes import Axes
from waccflow.dataset.reading.base_units import Measured
from waccflow.dataset.reading.plants_and_curves import Curve, Plants
from waccflow.dataset.reading.sites import DatasetSites
from waccflow.dataset.reading.values import Values
from waccflow.dataset.selection.outline import Outline


@dataclass(eq=False)
class Inputs:
    """What a scenario holds for one element."""

    values: dict[str, Values] = field(default_factory=dict)
    # By dependent carrier.
    conversion_factors: dict[Element, Values] = field(default_factory=dict)
    # By parameter: capacity_existing, and for storage capacity_existing_energy.
    plants: dict[str, Plants] = field(default_factory=dict)
    curve: Curve | None = None

    def __getitem__(self, name: str) -> Values:
        return self.values[name]

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def identity(self, *names: str) -> tuple[object, ...]:
        """Equal between scenarios that share these values, and the plants and curve."""
        return (*map(self.values.get, names), *self.plants.values(), self.curve)

    def merged(self, other: "Inputs") -> "Inputs":
        return Inputs(
            self.values | other.values,
            self.conversion_factors | other.conversion_factors,
            self.plants | other.plants,
            self.curve or other.curve,
        )


@dataclass(frozen=True, eq=False)
class Scenario:
    outline: Outline
    axes: Axes
    sites: DatasetSites
    inputs: dict[Element, Inputs]
    # What each carrier, and each technology's reference carrier, is measured in.
    measures: dict[Element, Measured]
    # What the capital file gives of the WACC and its inputs.
    supplied: dict[str, Supplied]

    @property
    def name(self) -> str:
        return self.outline.entry.name

    @property
    def system_inputs(self) -> Inputs:
        return self.inputs[self.outline.inventory.energy_system]
