"""Countries by their ISO codes and English names, as pycountry lists them and as publishers write them."""

import re
import unicodedata
from functools import cache, lru_cache

# Eurostat's codes, and names that ISO 3166 has changed or never had. Kosovo's code is the usual stand-in.
_OTHER_NAMES = {
    "BN": ("Brunei",),
    "CD": ("DR Congo", "Democratic Republic of Congo", "Democratic Republic of the Congo", "Congo, Dem. Rep."),
    "CG": ("Congo, Rep.", "Congo (Republic of)", "Republic of Congo"),
    "CI": ("Ivory Coast",),
    "CN": ("China (People's Republic of)",),
    "CV": ("Cape Verde",),
    "DE": ("Germany (until 1990 former territory of the FRG)",),
    "EG": ("Egypt, Arab Rep.",),
    "GB": ("UK", "Great Britain"),
    "GR": ("EL",),
    "IR": ("Iran, Islamic Rep.",),
    "KR": ("Korea", "Korea, Rep.", "Republic of Korea"),
    "MK": ("Macedonia",),
    "RU": ("Russia",),
    "SZ": ("Swaziland",),
    "TR": ("Turkey",),
    "XK": ("XK", "XKX", "Kosovo"),
}


@lru_cache(maxsize=4096)
def country_code(name: str) -> str | None:
    """The two-letter ISO code of the country with this code or name, or with both, as in `DEU: Germany`."""
    countries = {_codes().get(_key(part)) for part in name.split(":", 1)}
    return countries.pop() if len(countries) == 1 else None


@cache
def _codes() -> dict[str, str]:
    # pycountry takes a tenth of a second to load, and most datasets have no use for it.
    import pycountry

    codes = {_key(name): code for code, names in _OTHER_NAMES.items() for name in names}
    for country in pycountry.countries:
        for field in ("alpha_2", "alpha_3", "name", "official_name", "common_name"):
            if name := dict(country).get(field):
                codes[_key(name)] = country.alpha_2
    return codes


def _key(name: str) -> str:
    """The name without accents, letter case, punctuation, an article or the mark of a footnote."""
    name = re.sub(r"[(\[][\d¹²³⁴-⁹]{1,2}[)\]]|[¹²³⁴-⁹]", "", name)
    letters = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", letters.casefold().replace("&", " and "))
    return " ".join(word for word in words if word != "the")
