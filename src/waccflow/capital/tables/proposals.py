"""Which of a table's technologies may stand for one of the dataset's. These are guesses, for a person to check."""

import re
from collections.abc import Iterable

# The field's words for one thing.
_SYNONYMS = {
    "solar": ("pv", "photovoltaic", "photovoltaics"),
    "hydro": ("hydropower", "hydroelectric", "ror"),
    "battery": ("batteries", "bess"),
    "biomass": ("bio", "bioenergy", "biogas"),
    "coal": ("lignite",),
    "gas": ("ccgt", "ocgt", "lng"),
    "ccs": ("ccus",),
    "hydrogen": ("h2",),
    "electrolysis": ("electrolyser", "electrolyzer"),
    "network": ("line", "lines", "pipeline", "grid", "transmission", "interconnector", "interconnectors"),
    "wind onshore": ("onshore", "onwind"),
    "wind offshore": ("offshore", "offwind"),
}
_MEANINGS = {word: meaning.split() for meaning, words in _SYNONYMS.items() for word in words}
_FILLERS = {"wacc", "coc", "plant", "power", "natural", "unabated", "utility", "scale", "of", "to", "from", "and"}
# Two names that differ in one of these are not the same technology.
_DECISIVE = {"offshore", "ccs", "network", "pumped"}
# One of these in common is no reason to propose a match.
_WEAK = {"ccs", "storage", "boiler", "dh", "energy"}


def proposed(name: str, labels: Iterable[str]) -> str | None:
    """The label that shares most words with the name, and of those the shortest."""
    words = _words(name)
    scores = {}
    for label in labels:
        own = _words(label)
        shared = words & own
        if shared - _WEAK and not (words ^ own) & _DECISIVE:
            scores[label] = (len(shared), -len(own))
    return max(scores, key=scores.__getitem__, default=None)


def _words(name: str) -> set[str]:
    typed = re.findall(r"[^\W_]+", name.casefold())
    return {meaning for word in typed for meaning in _MEANINGS.get(word, [word])} - _FILLERS
