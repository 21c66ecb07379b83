"""Countries' names for the nodes and edges that a dataset calls by codes, such as Greece for EL."""

import re
from collections.abc import Iterable, Mapping, Sequence

from waccflow.typed.countries import country_code

CODE = re.compile(r"[A-Z]{2,3}")
# The only country that `country_code` knows and ISO 3166 does not list.
KOSOVO = "Kosovo"


def place_names(nodes: Iterable[str], edges: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The names by node and edge. `edges` has each edge's two nodes.

    Codes are read as countries only if each is that of another country. Among the states of the USA, DE is Delaware.
    """
    codes = {node: country_code(node) for node in nodes if CODE.fullmatch(node)}
    countries = {node: code for node, code in codes.items() if code}
    if len(set(countries.values())) < len(codes):
        return {}
    names = {node: _country_name(code) for node, code in countries.items()}
    named_edges = {edge: ends for edge, ends in edges.items() if all(end in names for end in ends)}
    return names | {edge: "–".join(names[end] for end in ends) for edge, ends in named_edges.items()}


def _country_name(code: str) -> str:
    import pycountry

    country = pycountry.countries.get(alpha_2=code)
    if country is None:
        return KOSOVO
    fields = dict(country)
    return str(fields.get("common_name", fields["name"]))
