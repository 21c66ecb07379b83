"""What `diff` finds between two versions of a financed project."""

import numpy as np
import pytest
from editing import Editable
from pytest import approx

from waccflow.review.diffing.project_diff import ProjectDiff


@pytest.fixture
def changed(tmp_path):
    def compare(*replacements):
        old, new = (Editable.example("solar_roof", tmp_path / side) for side in ("old", "new"))
        for before, after in replacements:
            new.replace("project.yaml", before, after)
        return ProjectDiff(old.load(), new.load()).scenario("base")

    return compare


def test_a_price_moves_the_npv_and_not_the_cost(changed):
    changes, npc = changed(("26 ct", "25 ct"))
    lost = (560 * (1.02 * 0.995) ** np.arange(25) / 1.05 ** np.arange(1, 26)).sum()
    assert [change.parameter for change in changes] == ["finance.price"]
    assert (npc.difference, npc.drivers) == (0, ())
    assert np.diff(npc.returns["equity_npv"])[0] == approx(-lost)
    assert [(driver.parameter, driver.effect) for driver in npc.npv_drivers] == [("finance.price", approx(-lost))]


def test_other_units_are_no_change(changed):
    changes, npc = changed(("years: 25", "years: 25 years\ncurrency: kEUR"), ("93 MWh", "0.093 GWh"), ("4%", "400 bp"))
    assert (changes, npc.drivers, npc.npv_drivers) == ([], (), ())


@pytest.mark.parametrize(
    ("replacements", "parameters"),
    [
        ([("years: 25", "years: 30"), ("years: 12", "years: 28")], {"years", "finance.debt.years"}),
        ([("years: 25", "years: 10"), ("years: 12", "years: 8")], {"years", "finance.debt.years"}),
        ([("share: 70%", "cover: 2")], {"finance.debt.share", "finance.debt.cover", "finance.debt.repayment"}),
        ([("21: 4", "16: 4")], {"finance.revenues.feed_in"}),
        ([("feed_in:", "value:")], {"finance.revenues.feed_in", "finance.revenues.value"}),
        ([("use: 56", "use: 50")], {"finance.use"}),
        ([("100 kW, investment: 950", "90 kW, investment: 950")], {"size"}),
        ([("0.5%", "1%"), ("rate: 5%", "rate: 6%")], {"finance.degradation", "rate"}),
    ],
)
def test_each_input_is_listed_once_and_the_effects_add_up(changed, replacements, parameters):
    changes, npc = changed(*replacements)
    assert sorted(change.parameter for change in changes) == sorted(parameters)
    assert sum(driver.effect for driver in npc.npv_drivers) == approx(np.diff(npc.returns["equity_npv"])[0], abs=1e-6)
    assert sum(driver.effect for driver in npc.drivers) == approx(npc.difference)
