"""The entries of `vary`: which parameter each one draws, where, and by which numbers."""

from functools import cached_property

import numpy as np

from waccflow.capital.draws.distributions import quantiles, shuffled
from waccflow.capital.file import CapitalFile
from waccflow.capital.patterns import selected_halves
from waccflow.capital.policies.change import range_of, warn_of_small_factor
from waccflow.capital.schema import DISTRIBUTIONS, DRAWN_COSTS, DRAWN_OPERATIONS, IMPORT_PRICE
from waccflow.capital.setting import Setting
from waccflow.capital.sites import Halves, Positions, Sites, Texts
from waccflow.files import limits
from waccflow.finance import Floats
from waccflow.findings import Findings, codes, listing
from waccflow.typed.amounts.ranges import Range

DEFAULT_DRAWS = 10_000
DEFAULT_SEED = 0
CORRELATION = Range(0, 1)
# The deviation of a logarithm. At 1, one draw in twenty is already five times the median.
LOG_DEVIATION = Range(0, 3, usual=1)
# A linear fit needs about this many draws for each driver. With fewer, it ranks noise.
DRAWS_FOR_EACH_DRIVER = 10


class Variation:
    """One entry of `vary`. Each of its groups, such as a country, has a number of its own in every draw."""

    def __init__(self, uncertainty: Setting, position: int, halves: Halves, findings: Findings) -> None:
        """For a price, `halves` are the carriers at the nodes."""
        self.setting = uncertainty["vary"][position]
        self.parameter: str = self.setting.data["parameter"]
        self.operation = _only_key(self.setting, DRAWN_OPERATIONS)
        self.count = draw_count(uncertainty)
        self._seed = int(uncertainty.data.get("seed", DEFAULT_SEED))
        self.position = position
        self._names_key = "carriers" if self.parameter == IMPORT_PRICE else "technologies"
        self._check_keys()
        self._distribution = _only_key(self.setting[self.operation], tuple(DISTRIBUTIONS))
        self._numbers = self._read_numbers(self.setting[self.operation][self._distribution], findings)
        self._correlation = self._read_correlation()
        self.selected = selected_halves(self.setting, halves, findings, self._names_key)
        names = self._group_names(halves)
        self.groups: list[str] = list(dict.fromkeys(names[self.selected].tolist()))
        positions = {name: at for at, name in enumerate(self.groups)}
        # By half. Where a half is not selected, its group does not count.
        self._group_of = np.array([positions.get(name, 0) for name in names], dtype=np.intp)

    @cached_property
    def draws(self) -> Floats:
        """By group and draw."""
        values = quantiles(self._distribution, self._numbers, self.count)
        return np.array([shuffled(values, self._seed, self.position, name, self._correlation) for name in self.groups])

    def applied(self, values: Floats, rows: Positions, draws: slice) -> Floats:
        """The values of these halves, by half, year and draw, after this variation."""
        # A site that lacks an input, such as the cost of equity, does not gain it.
        selected = self.selected[rows] & ~np.isnan(values).any(axis=(1, 2))
        if not selected.any():
            return values
        drawn = self.draws[self._group_of[rows], None, draws]
        if self.operation == "add":
            drawn = values + drawn
        elif self.operation == "times":
            drawn = values * drawn
        return drawn if selected.all() else np.where(selected[:, None, None], drawn, values)

    def _group_names(self, halves: Halves) -> Texts:
        if each := self.setting.data.get("each"):
            return halves.node if each == "location" else halves.technology
        # One group, named after what it selects.
        selections = [self.setting.data[key] for key in (self._names_key, "locations") if key in self.setting.data]
        words = [listing(names) if isinstance(names, list) else names for names in selections]
        return np.full(len(halves), " in ".join(words) or "all", dtype=object)

    def _check_keys(self) -> None:
        setting = self.setting
        if self.parameter in DRAWN_COSTS and self.operation != "times":
            message = f"{self.parameter} has many units, so it can be drawn only as a factor."
            hint = "Write it like times: {uniform: [0.8, 1.4]}."
            raise codes.SCHEMA.refusal(setting.locate(self.operation), message, hint)
        is_price = self.parameter == IMPORT_PRICE
        own, other = ("carrier", "technology") if is_price else ("technology", "carrier")
        other_key = "technologies" if is_price else "carriers"
        if other_key in setting.data or setting.data.get("each") == other:
            place = setting.locate(other_key if other_key in setting.data else "each")
            message = f"{self.parameter} belongs to a {own}, and not to a {other}."
            raise codes.SCHEMA.refusal(place, message, f"Select by `{self._names_key}`, and write `each: {own}`.")

    def _read_correlation(self) -> float:
        if "correlation" not in self.setting.data:
            return 0.0
        setting = self.setting["correlation"]
        if "each" not in self.setting.data:
            message = "A correlation holds between the members of `each`, and this entry has no `each`."
            raise codes.SCHEMA.refusal(setting.locate(), message, "Add `each: location` or `each: technology`.")
        if not isinstance(setting.data, str) and not 0 <= setting.data <= 1:
            message = f"correlation is {setting.data}, but must be {CORRELATION}."
            raise codes.RANGE.refusal(setting.locate(), message, "Give 0 for independent draws, and 1 for equal ones.")
        return setting.rate("correlation", CORRELATION, Findings())

    def _read_numbers(self, setting: Setting, findings: Findings) -> list[float]:
        valid = range_of(self.operation, self.parameter)
        ranges = [valid, LOG_DEVIATION] if self._distribution == "lognormal" else [valid] * len(setting.data)
        numbers = [item.rate(self.operation, own, findings) for item, own in zip(setting.items(), ranges, strict=True)]
        has_centre = self._distribution in ("normal", "lognormal")
        if self._distribution == "normal" and numbers[1] < 0:
            message = "A normal distribution's deviation cannot be negative."
            raise codes.RANGE.refusal(setting.locate(), message, "Give its mean, and then its deviation.")
        if self._distribution == "lognormal" and numbers[0] <= 0:
            message = "A lognormal distribution's median must be above 0."
            raise codes.RANGE.refusal(setting.locate(), message, "Give its median, and the deviation of its logarithm.")
        if not has_centre and numbers != sorted(numbers):
            order = "least and most" if self._distribution == "uniform" else "least, likeliest and most"
            message = f"The numbers of a {self._distribution} distribution must rise."
            raise codes.RANGE.refusal(setting.locate(), message, f"Give the {order}, in that order.")
        if self.operation == "times":
            warn_of_small_factor(numbers[0 if has_centre else -1], setting, findings)
        return numbers


def read_variations(file: CapitalFile, mode: str, sites: Sites, markets: Sites, findings: Findings) -> list[Variation]:
    """The variations that can move a cost where the WACC is of this `mode`. `markets` are the carriers at the nodes."""
    uncertainty = file.setting("uncertainty")
    if uncertainty is None:
        return []
    variations = []
    for position, entry in enumerate(uncertainty.data["vary"]):
        owners = markets if entry["parameter"] == IMPORT_PRICE else sites
        variations.append(Variation(uncertainty, position, owners.halves, findings))
    if sum(variation.count * len(variation.groups) for variation in variations) > limits.DRAWN_NUMBERS:
        message = f"Over all locations and technologies, more than {limits.DRAWN_NUMBERS:,} numbers would be drawn."
        raise codes.LIMIT.refusal(uncertainty.locate(), message, "Take fewer draws.")
    counting = {"WACC", *DRAWN_COSTS, *file.rates_read(mode)}
    variations = [variation for variation in variations if variation.parameter in counting and variation.groups]
    drivers = sum(len(variation.groups) for variation in variations)
    if not can_rank(drivers, draw_count(uncertainty)):
        message = f"{draw_count(uncertainty):,} draws are too few to rank {drivers:,} drivers, so none are listed."
        hint = f"Take at least {DRAWS_FOR_EACH_DRIVER * drivers:,} draws."
        findings.add(codes.FEW_DRAWS.at(uncertainty.locate("draws"), message, hint, group=""))
    return variations


def draw_count(uncertainty: Setting) -> int:
    return int(uncertainty.data.get("draws", DEFAULT_DRAWS))


def can_rank(drivers: int, draws: int) -> bool:
    return draws >= DRAWS_FOR_EACH_DRIVER * drivers


def _only_key(setting: Setting, choices: tuple[str, ...]) -> str:
    given = [key for key in choices if key in setting.data]
    if len(given) != 1:
        message = f"This takes one of {listing(choices)}, and has {listing(given) or 'none'}."
        hint = "Write it like add: {normal: [0, 1%]}, one in each entry."
        raise codes.SCHEMA.refusal(setting.locate(), message, hint)
    return given[0]
