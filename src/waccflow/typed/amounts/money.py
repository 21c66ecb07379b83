"""Words for money: currencies, their symbols, their multiples and their price years."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache

_DOLLARS = ("USD", "AUD", "CAD", "NZD", "SGD", "HKD", "TWD", "NAD", "MXN", "ARS", "CLP", "COP", "BRL")
_POUNDS = ("GBP", "EGP")
# The currencies that each sign can stand for. It means the first, unless results are in one of the others.
SIGNS = {
    **dict.fromkeys(("€", "eur", "euro", "euros"), ("EUR",)),
    **dict.fromkeys(("$", "dollar", "dollars"), _DOLLARS),
    **{"£": _POUNDS, "¥": ("JPY", "CNY"), "₹": ("INR",), "₩": ("KRW",), "₦": ("NGN",), "₺": ("TRY",)},
    **{"zł": ("PLN",), "kč": ("CZK",), "rmb": ("CNY",), "yuan": ("CNY",), "yen": ("JPY",), "sfr": ("CHF",)},
    **{"us$": ("USD",), "a$": ("AUD",), "au$": ("AUD",), "c$": ("CAD",), "ca$": ("CAD",), "nz$": ("NZD",)},
    **{"r$": ("BRL",), "hk$": ("HKD",), "s$": ("SGD",)},
}
# Signs with no usual meaning, which stand for the currency of the results if it is one of theirs.
LOCAL_SIGNS = {"kr": ("SEK", "NOK", "DKK", "ISK"), "fr": ("CHF",), "rs": ("INR", "PKR", "LKR", "NPR")}
CENTS = ("ct", "cts", "cent", "cents", "c", "¢")
# Words for a hundredth that belong to one currency only.
COINS = {"p": "GBP", "pence": "GBP", "usc": "USD", "us¢": "USD", "uscent": "USD", "uscents": "USD", "rappen": "CHF"}
# Words that multiply whatever follows them, in any letter case.
MULTIPLES = {
    **dict.fromkeys(("thousand", "thousands", "tsd", "tausend"), 1e3),
    **dict.fromkeys(("million", "millions", "millionen", "mio", "mln"), 1e6),
    **dict.fromkeys(("billion", "billions", "bn", "bln", "mrd", "milliarde", "milliarden"), 1e9),
    **{"lakh": 1e5, "crore": 1e7, "trillion": 1e12},
}
# The multiples of a currency. Finance writes T for thousand and m for million, where SI means tera and milli.
MONEY_MULTIPLES = {
    **MULTIPLES,
    **dict.fromkeys(CENTS, 0.01),
    **{"k": 1e3, "t": 1e3, "m": 1e6, "mm": 1e6, "mn": 1e6, "mil": 1e6, "b": 1e9, "g": 1e9, "md": 1e9},
    **{"milli": 1e-3, "centi": 0.01, "kilo": 1e3, "mega": 1e6, "giga": 1e9, "tera": 1e12},
}
CURRENCY_SIGNS = "€$£¥₹₩₦₺¢"
YEAR = r"(?:19|20)\d\d"
_DATED = re.compile(rf"(?P<before>{YEAR})?(?P<word>.+?)_?(?P<after>{YEAR})?")


@dataclass(frozen=True)
class Money:
    # An ISO 4217 code, or a name of the user's own.
    currency: str
    factor: float = 1.0
    price_year: str = ""
    # The multiple as typed, where it comes before the currency.
    prefix: str = ""


def read_money(word: str, home: str = "EUR", own: Collection[str] = (), any_case: bool = True) -> Money | None:
    """What a word such as `kEUR`, `$bn`, `ct` or `USD2020` means; None if it is no money.

    Cents and `$` are those of `home`. `own` names further currencies. Without `any_case`, ISO codes need capitals.
    """
    parts = _DATED.fullmatch(word)
    if parts is None:
        return None
    name = parts["word"]
    year = parts["before"] or parts["after"] or ""
    if name.lower() in CENTS and name != "C":
        return Money(home, 0.01, year)
    if name.lower() in COINS and name != "P":
        return Money(COINS[name.lower()], 0.01, year)
    if currency := _currency(name, home, own, any_case):
        return Money(currency, 1.0, year)
    for multiple, factor in MONEY_MULTIPLES.items():
        size = len(multiple)
        if name[:size].lower() == multiple and (currency := _currency(name[size:].lstrip("_"), home, own, any_case)):
            return Money(currency, factor, year, name[:size])
        if name[-size:].lower() == multiple and (currency := _currency(name[:-size].rstrip("_"), home, own, any_case)):
            return Money(currency, factor, year)
    return None


def is_money(word: str) -> bool:
    """Whether the word can stand before a number, as a currency does."""
    if word.lower() in LOCAL_SIGNS:
        return True
    money = read_money(word)
    return money is not None and money.factor >= 1


def _currency(name: str, home: str, own: Collection[str], any_case: bool) -> str | None:
    if name in own:
        return name
    if home in SIGNS.get(name.lower(), ()) or home in LOCAL_SIGNS.get(name.lower(), ()):
        return home
    if name.lower() in SIGNS:
        return SIGNS[name.lower()][0]
    if len(name) == 3 and (name.isupper() or any_case) and name.upper() in _iso_codes():
        return name.upper()
    return None


@cache
def _iso_codes() -> frozenset[str]:
    # Most inputs are in euros, and never pay for this import.
    import pycountry

    return frozenset(currency.alpha_3 for currency in pycountry.currencies)
