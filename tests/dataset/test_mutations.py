"""Random damage to a valid dataset gives findings or results: never a traceback, and never a NaN."""

import json
import os
import random
import re

import numpy as np
import pytest
from editing import Editable

import waccflow
from waccflow.result_tables import tables_written_by

SEEDS = range(int(os.environ.get("WACCFLOW_MUTATIONS", 150)))
TOKENS = [
    "",
    "0",
    "-1",
    "0.5",
    "5",
    "1e308",
    "1e29",
    "1e-320",
    "nan",
    "inf",
    "-inf",
    "x",
    "5%",
    "2022",
    "N000",
    '"',
    ",",
    "kW",
]
VALUES = [None, True, 0, -1, 0.5, 1, 7, 1e29, 1e308, "", "x", "inf", "fuel", "1/0", "km", [], [1], ["x"], {}, {"a": 1}]
# Empty by design: ratios without a divisor, inputs of a rate that is given, and methods without an answer.
MAY_BE_EMPTY = ("supply", "lcoe", "rates", "methods")


def mutate_mapping(data, rng):
    parent, key = None, None
    while isinstance(data, dict | list) and data and (parent is None or rng.random() < 0.85):
        parent, key = data, rng.choice(list(data) if isinstance(data, dict) else range(len(data)))
        data = parent[key]
    if parent is not None and rng.random() < 0.2:
        del parent[key]
    elif parent is not None:
        parent[key] = rng.choice(VALUES)


def mutate(file, rng):
    text, kind = file.read_text(), rng.random()
    lines, words = text.splitlines() or [""], list(re.finditer(r"[\w.]+", text))
    if kind < 0.05:
        return file.unlink()
    if kind < 0.1 or not words:
        text = text[: rng.randint(0, len(text))]
    elif kind < 0.2:
        lines[rng.randrange(len(lines))] = rng.choice([*lines, ""])
        text = "\n".join(lines)
    elif file.suffix == ".json":
        data = json.loads(text)
        mutate_mapping(data, rng)
        text = json.dumps(data)
    else:
        word = rng.choice(words[: rng.choice([10, len(words)])])
        text = text[: word.start()] + rng.choice(TOKENS) + text[word.end() :]
    return file.write_text(text)


def check(folder, seed, tables, names="*"):
    rng = random.Random(seed)
    files = sorted(path for path in folder.path.rglob(names) if path.is_file())
    for file in rng.sample(files, min(rng.choice([1, 1, 2]), len(files))):
        mutate(file, rng)
    dataset = folder.load()
    errors = [finding for finding in dataset.validate() if finding.severity == "error"]
    try:
        priced = [dataset.price(scenario) for scenario in dataset.scenarios]
    except waccflow.InvalidInputError:
        assert errors, "validation passes what pricing refuses"
        return
    for results, name in ((results, name) for results in priced for name in tables):
        numbers = getattr(results, name).select_dtypes("number").to_numpy(float)
        assert np.isfinite(numbers[~np.isnan(numbers)] if name in MAY_BE_EMPTY else numbers).all(), name
    assert np.isfinite(dataset.compare().query("by == 'total'").npc).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_dataset(tmp_path, seed):
    stages = ("compute_wacc", "compute_annuity", "compute_capex", "compute_npc", "analyse_costs")
    check(Editable.generated(tmp_path), seed, [name for stage in stages for name in tables_written_by(stage)])


@pytest.mark.parametrize("seed", SEEDS)
def test_project(tmp_path, seed):
    check(
        Editable.example(("mini_grid", "heat_network")[seed % 2], tmp_path), seed, tables_written_by("appraise_project")
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_capital_file(tmp_path, seed):
    name = ("capital.yaml", "survey.csv")[seed % 2]
    check(Editable.example("green_loans", tmp_path), seed, ("wacc", "npc"), name)
