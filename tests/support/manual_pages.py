"""The pages of the manual, and their fenced blocks."""

import re

from editing import ROOT

DOCS = ROOT / "docs"


def blocks(page, language):
    """`page` is a path, absolute or within docs/."""
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
