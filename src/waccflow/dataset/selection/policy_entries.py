"""The capital file's policies as entries: each is the WACC of base, changed. A list of values gives one for each."""

import itertools
import math
from collections.abc import Iterator

from waccflow.capital.file import CapitalFile
from waccflow.capital.schema import OPERATIONS
from waccflow.capital.setting import Setting
from waccflow.dataset.selection.entries import Entry
from waccflow.files import limits
from waccflow.files.names import folded
from waccflow.files.scenario_names import RESERVED, claim_name
from waccflow.findings import Findings, codes, listing


def with_policies(entries: dict[str, Entry], capital: CapitalFile, findings: Findings) -> dict[str, Entry]:
    policies = capital.setting("scenarios")
    if policies is None:
        return entries
    result = dict(entries)
    taken = {*RESERVED, *map(folded, entries)}
    for name in policies.data:
        for entry in _expanded(name, policies[name], limits.SCENARIOS - len(result) + 1):
            with findings.collecting():
                claim_name(entry.name, entry.locate(), taken)
                result[entry.name] = entry
    return result


def _expanded(name: str, policy: Setting, room: int) -> Iterator[Entry]:
    changes = [policy[at] for at in range(len(policy.data))] if isinstance(policy.data, list) else [policy]
    for change in changes:
        if change.data.keys().isdisjoint([*OPERATIONS, "converge"]):
            hint = f"Add one of {listing([*OPERATIONS, 'converge'])}."
            fault = codes.SCHEMA.at(change.locate(), "This says where, but not what changes.", hint)
            yield Entry(name, locate=policy.locate, errors=(fault,))
            return
    lists = {
        (at, operation): values
        for at, change in enumerate(changes)
        for operation, values in change.data.items()
        if operation in OPERATIONS and isinstance(values, list)
    }
    if math.prod(map(len, lists.values())) > room:
        message = f"With this policy's lists, there are more than {limits.SCENARIOS:,} scenarios."
        raise codes.LIMIT.refusal(policy.locate(), message, "Lists multiply: shorten them.")
    for picks in itertools.product(*lists.values()):
        settled = [Setting(dict(change.data), change.locate) for change in changes]
        for (at, operation), value in zip(lists, picks, strict=True):
            settled[at].data[operation] = value
        labels = [str(value).replace(" ", "") for value in picks]
        yield Entry("_".join([name, *labels]), locate=policy.locate, policy=tuple(settled))
