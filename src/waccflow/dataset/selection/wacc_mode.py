"""Whether a scenario's WACC is uniform, given or calculated."""

from functools import partial
from typing import Any, Literal

from waccflow.capital.file import CapitalFile
from waccflow.dataset.declared import dataset_schemas
from waccflow.dataset.selection.entries import Entry
from waccflow.dataset.selection.system import changed_settings
from waccflow.files.mapping import Document
from waccflow.files.schema_check import Locate
from waccflow.findings import Findings, codes, did_you_mean, shown
from waccflow.options import Options

WaccMode = Literal["uniform", "given", "calculated"]
WACC_SETTINGS = ("variable_CoC", "calculate_WACC")


def wacc_modes(
    documents: list[Document], capital: CapitalFile, options: Options, entry: Entry, findings: Findings
) -> tuple[WaccMode, WaccMode]:
    """The scenario's mode with the capital file, and the one that it would have without it.

    Later sources win: the documents in their order, the capital file, the options, and the scenario.
    """
    of_dataset: dict[str, Any] = {}
    for document in documents:
        for path, stated in (((), document.data), (("analysis",), document.data.get("analysis", {}))):
            of_dataset |= stated
            _warn_of_slips(stated, partial(document.place, *path), findings)
    chosen = zip(WACC_SETTINGS, (options.variable_coc, options.calculate_wacc), strict=True)
    changes = changed_settings(entry, "analysis", dataset_schemas.ANALYSIS, findings)
    _warn_of_slips(changes, partial(entry.locate, "analysis"), findings)
    overriding = {key: value for key, value in chosen if value is not None} | changes

    own_mode = _mode(of_dataset | overriding)
    if not capital.gives_rates:
        return own_mode, own_mode
    of_file = {"variable_CoC": True, "calculate_WACC": capital.starts_calculation or own_mode == "calculated"}
    mode = _mode(of_file | overriding)
    # An option or a scenario that asks for a calculation gets it, even where only the file switches variable_CoC on.
    is_asked_for = mode == "calculated" and overriding.get("calculate_WACC")
    return mode, mode if is_asked_for else own_mode


def _mode(settings: dict[str, Any]) -> WaccMode:
    if not settings.get("variable_CoC"):
        return "uniform"
    return "calculated" if settings.get("calculate_WACC") else "given"


def _warn_of_slips(settings: dict[str, Any], locate: Locate, findings: Findings) -> None:
    for key in settings:
        if key not in WACC_SETTINGS and (hint := did_you_mean(key, WACC_SETTINGS)):
            findings.add(codes.UNKNOWN_KEY.at(locate(key), f"The setting {shown(key)} is not read.", hint))
