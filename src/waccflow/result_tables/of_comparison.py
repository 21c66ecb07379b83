"""comparison.csv, the one table that covers all scenarios of a dataset or project."""

from waccflow.result_tables.declaration import Table, money, ratio, text

COMPARISON = Table(
    "compare_scenarios",
    "Each scenario's net present cost beside the baseline's. The columns from `equity_npv` on exist only if a "
    "scenario has a `finance` section, and are filled in the rows of the total.",
    {
        "scenario": text("The scenario."),
        "baseline": text("The scenario that it is compared with."),
        "plan": text("How the plan relates to the scenario, such as `own plan` or `re-priced`."),
        "by": text(
            "How the cost is split. For a dataset: `total`, `part`, `technology`, `carrier`, `country` or `component`. "
            "For a project: `total`, `method`, `asset` or `component`."
        ),
        "name": text("The member of that split, such as a technology."),
        "npc": money("The scenario's net present cost."),
        "baseline_npc": money("The baseline's net present cost."),
        "difference": money("`npc` minus `baseline_npc`. It is empty if the two are in different currencies."),
        "unit": text("The scenario's currency."),
        "price_effect": money("The cost of the scenario on the baseline's plan, minus `baseline_npc`."),
        "plan_effect": money("The rest of `difference`, which comes from building and operating differently."),
        "equity_npv": money("The net present value of the owners' cash flow."),
        "baseline_equity_npv": money("The baseline's `equity_npv`."),
        "npv_difference": money("`equity_npv` minus `baseline_equity_npv`."),
        "equity_irr": ratio("The internal rate of return of the owners' cash flow."),
        "baseline_equity_irr": ratio("The baseline's `equity_irr`."),
        "project_npv": money("The net present value of the cash flow without debt."),
        "project_irr": ratio("The internal rate of return of the cash flow without debt."),
    },
)
