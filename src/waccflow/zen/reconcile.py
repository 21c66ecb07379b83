"""A solve checks itself: the same plan must cost the same in ZEN-garden and in waccflow."""

from typing import Any

import numpy as np

from waccflow.costs.costing import Costing, total
from waccflow.zen import codes
from waccflow.zen.folding import effective_annuity
from waccflow.zen.output import Output

TOLERANCE = 1e-6


def reconcile(costing: Costing, output: Output) -> dict[str, Any]:
    # ZEN-garden prices existing plants by the first year's CAPEX, into which that vintage's mean annuity is
    # folded. Where the WACC moves, their own years give another mean: a constant that no decision affects.
    first_year = effective_annuity(costing.capital, costing.fleet.financing)[:, :1]
    as_exported = costing.fleet.payments(first_year.repeat(len(costing.npc_factors), axis=1), costing.fleet.existing)
    constant = (as_exported - costing.capex_existing).sum(axis=(0, 1)) * costing.npc_factors
    ours, scale = total(costing.npc), np.abs(list(costing.npc.values())).sum(axis=0)
    if costing.system["use_rolling_horizon"]:
        # Each window has its own objective, so the costs of the years that it decides are compared.
        theirs = output.yearly("cost_total").to_numpy() * costing.npc_factors
        difference = float((np.abs(ours + constant - theirs) / np.maximum(scale, TOLERANCE)).max())
    else:
        theirs = output.yearly("net_present_cost").to_numpy()
        difference = float(abs((ours + constant - theirs).sum()) / max(scale.sum(), TOLERANCE))
    record = {
        "npc": float(ours.sum()),
        "existing_fleet_constant": float(constant.sum()),
        "solver_npc": float(theirs.sum()),
        "relative_difference": difference,
    }
    if not difference <= TOLERANCE:
        years = zip(costing.system.years, ours + constant, theirs, strict=True)
        raise codes.NOT_RECONCILED.refusal(
            output.place,
            f"waccflow prices the plan at {(ours + constant).sum():.9g} and the solver at {theirs.sum():.9g}, "
            f"a relative difference of {difference:.2g}. "
            f"By year: {'; '.join(f'{year}: {own:.9g} and {solved:.9g}' for year, own, solved in years)}.",
            "Tighten the solver's tolerances, and see the known causes in docs/zen-garden.md.",
        )
    return record
