"""The flags that commands share."""

import argparse
from typing import Any, get_args

from waccflow.options import METHOD_NAMES, Financing

# Flags that stand for a key of the config, which is their destination.
FLAGS: dict[str, dict[str, Any]] = {
    "--scenario": {
        "dest": "scenarios",
        "action": "append",
        "metavar": "NAME",
        "help": "only this scenario; repeatable",
    },
    "--plan": {"metavar": "PATH|solve", "help": "plan tables, a ZEN-garden output folder, or 'solve'"},
    "--financing": {"choices": get_args(Financing), "help": "whose year's rate an annuity takes"},
    "--capital": {"metavar": "FILE", "help": "the capital file (default: capital.yaml in the dataset)"},
    "--wacc-table": {"metavar": "TABLE", "help": "a table of the WACC, to lay over the dataset's"},
    "--inflation": {"metavar": "RATE", "help": "turn nominal rates into real ones, as in 0.025 or 2.5%%"},
    "--baseline": {"metavar": "NAME", "help": "the scenario to compare with (default: base)"},
    "--method": {"dest": "methods", "action": "append", "choices": METHOD_NAMES, "help": "for projects; repeatable"},
    "--silence": {"action": "append", "metavar": "CODE", "help": "leave out a warning or note; repeatable"},
    "--follow-links": {"action": "store_true", "default": None, "help": "follow links that lead out of the dataset"},
    "--solver": {"dest": "solver_name", "metavar": "NAME", "help": "for a solve (default: highs)"},
    "--solver-option": {"action": "append", "metavar": "KEY=VALUE", "help": "passed to the solver; repeatable"},
    "--zen-python": {"metavar": "PYTHON", "help": "the interpreter of another environment that has ZEN-garden"},
}
COST_FLAGS = ("--financing", "--capital", "--wacc-table", "--inflation", "--follow-links")
SOLVER_FLAGS = ("--solver", "--solver-option", "--zen-python")


def add_command(commands: Any, name: str, module: str, summary: str, *flags: str) -> argparse.ArgumentParser:
    description = f"{summary[0].upper()}{summary[1:]}."
    command: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=description)
    command.set_defaults(module=module, refuse=command.error)
    if flags:
        command.add_argument("--config", metavar="FILE", help="take options from a workflow config; flags win")
    for flag in flags:
        command.add_argument(flag, **FLAGS[flag])
    return command
