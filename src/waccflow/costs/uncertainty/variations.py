"""The capital file's `uncertainty`: which rates vary, where, and by which draws."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.patterns import selected_ends
from waccflow.capital.schema import DISTRIBUTIONS, DRAWN_OPERATIONS, WACC
from waccflow.capital.setting import Setting
from waccflow.costs.cost_of_capital import Capital
from waccflow.costs.policies import FACTOR, warn_of_small_factor
from waccflow.costs.uncertainty.distributions import quantiles, shuffled
from waccflow.dataset.declared.parameters import PARAMETERS
from waccflow.dataset.reading.interpolation import Positions
from waccflow.dataset.reading.sites import Sites
from waccflow.files import limits
from waccflow.finance import Floats
from waccflow.findings import Findings, codes, listing
from waccflow.typed.amounts.ranges import RATE

DEFAULT_DRAWS = 10_000
DEFAULT_SEED = 0


class Variation:
    """One entry of `vary`. Each of its groups, such as a country, has a number of its own in every draw."""

    def __init__(self, uncertainty: Setting, position: int, sites: Sites, findings: Findings) -> None:
        self.setting = uncertainty["vary"][position]
        self.parameter: str = self.setting.data["parameter"]
        self.operation = _only_key(self.setting, DRAWN_OPERATIONS)
        self.count = int(uncertainty.data.get("draws", DEFAULT_DRAWS))
        self._seed = int(uncertainty.data.get("seed", DEFAULT_SEED))
        self._position = position
        self._distribution = _only_key(self.setting[self.operation], tuple(DISTRIBUTIONS))
        self._numbers = self._read_numbers(self.setting[self.operation][self._distribution], findings)
        self._selected = selected_ends(self.setting, sites, findings)
        names = self._group_names(sites)
        self.groups: list[str] = list(dict.fromkeys(names[self._selected].tolist()))
        positions = {name: at for at, name in enumerate(self.groups)}
        # By site and its two nodes. Where a node is not selected, its group does not count.
        self._group_of = np.array([[positions.get(name, 0) for name in ends] for ends in names], dtype=np.intp)

    @cached_property
    def draws(self) -> Floats:
        """By group and draw."""
        values = quantiles(self._distribution, self._numbers, self.count)
        return np.array([shuffled(values, self._seed, self._position, group) for group in self.groups])

    def applied(self, rates: Floats, sites: Positions) -> Floats:
        """`rates` by site, year and draw, after this variation. An edge takes the mean of what its two nodes get."""
        selected = self._selected[sites]
        if not selected.any():
            return rates
        halves = selected[:, :, None] / 2
        drawn = (halves * self.draws[self._group_of[sites]]).sum(axis=1)[:, None]
        if self.operation == "add":
            return np.asarray(rates + drawn)
        unmoved = 1 - halves.sum(axis=1)[:, None]
        if self.operation == "times":
            return np.asarray(rates * (unmoved + drawn))
        return np.asarray(rates * unmoved + drawn)

    def _group_names(self, sites: Sites) -> NDArray[np.object_]:
        each = self.setting.data.get("each")
        if each == "location":
            return np.array(sites.axes.nodes.selected, dtype=object)[sites.ends]
        if each == "technology":
            return np.column_stack([sites.technology, sites.technology])
        # One group, named after what it selects.
        selections = [self.setting.data[key] for key in ("technologies", "locations") if key in self.setting.data]
        words = [listing(names) if isinstance(names, list) else names for names in selections]
        return np.full(sites.ends.shape, " in ".join(words) or "all", dtype=object)

    def _read_numbers(self, setting: Setting, findings: Findings) -> list[float]:
        valid = {"add": RATE, "times": FACTOR, "set": PARAMETERS[self.parameter].range}[self.operation]
        numbers = [setting[at].rate(self.operation, valid, findings) for at in range(len(setting.data))]
        if self._distribution == "normal":
            if numbers[1] < 0:
                message = "A normal distribution's deviation cannot be negative."
                raise codes.RANGE.refusal(setting.locate(), message, "Give its mean, and then its deviation.")
        elif numbers != sorted(numbers):
            order = "least and most" if self._distribution == "uniform" else "least, likeliest and most"
            message = f"The numbers of a {self._distribution} distribution must rise."
            raise codes.RANGE.refusal(setting.locate(), message, f"Give the {order}, in that order.")
        if self.operation == "times":
            warn_of_small_factor(numbers[0 if self._distribution == "normal" else -1], setting, findings)
        return numbers


def read_variations(capital: Capital, findings: Findings) -> list[Variation]:
    """Those that can move this scenario's costs."""
    uncertainty = capital.scenario.outline.capital.setting("uncertainty")
    if uncertainty is None:
        return []
    positions = range(len(uncertainty.data["vary"]))
    variations = [Variation(uncertainty, position, capital.sites, findings) for position in positions]
    if sum(variation.count * len(variation.groups) for variation in variations) > limits.DRAWN_NUMBERS:
        message = f"Over all locations and technologies, more than {limits.DRAWN_NUMBERS:,} numbers would be drawn."
        raise codes.LIMIT.refusal(uncertainty.locate(), message, "Take fewer draws.")
    read = {WACC, *capital.scenario.outline.capital.rates_read(capital.mode)}
    return [variation for variation in variations if variation.parameter in read and variation.groups]


def _only_key(setting: Setting, choices: tuple[str, ...]) -> str:
    given = [key for key in choices if key in setting.data]
    if len(given) != 1:
        message = f"This takes one of {listing(choices)}, and has {listing(given) or 'none'}."
        raise codes.SCHEMA.refusal(
            setting.locate(), message, "Write it like add: {normal: [0, 1%]}, one in each entry."
        )
    return given[0]
