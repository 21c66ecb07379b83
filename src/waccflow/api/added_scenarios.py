"""A scenario that Python code describes with `changes` or `policy`, and that stands in no file."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from waccflow.capital.policies.listing import given_policy
from waccflow.dataset.selection.entries import Changes, Entry, given_entry
from waccflow.dataset.selection.policy_entries import policy_entry
from waccflow.files.scenario_names import BASE


def added_entry(name: str, changes: Changes | None, policy: Any, entries: Mapping[str, Entry]) -> Entry:
    """If `name` is that of a listed scenario, a new policy starts from it. A listed policy stays in force."""
    entry = entries.get(name)
    if policy is not None:
        known = {listed: own.policy for listed, own in entries.items()}
        entry = policy_entry(name, given_policy(policy, known, name if entry else BASE), entries)
    if changes is None:
        assert entry
        return entry
    given = given_entry(name, changes)
    if entry is None or not entry.policy:
        return given
    # The policy's base may change the dataset too. Where both change one parameter, `changes` wins.
    targets = entry.changes | given.changes
    merged = {target: entry.changes.get(target, {}) | given.changes.get(target, {}) for target in targets}
    return replace(given, changes=merged, errors=given.errors + entry.errors, policy=entry.policy)
