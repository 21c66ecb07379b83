"""Time stamps as people and programs write them: ISO, day or month first, with month names, or as numbers."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta, timezone
from functools import lru_cache
from typing import Any, Literal

from dateutil import parser

Order = Literal["day first", "month first", "year first"]
LONGEST_STAMP = 100
# For dates without a year. It has no leap day, and begins on a Monday.
ANY_YEAR = datetime(2001, 1, 1)
SERIAL_EPOCH = datetime(1899, 12, 30)
UNIX_EPOCH = datetime(1970, 1, 1)

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d(?![-+])")
_YEAR_FIRST = ("%Y-%m-%d", "%Y-%m", "%m-%Y")
_FORMATS = {
    "day first": ("%d-%m-%Y", "%d-%m-%y"),
    "month first": ("%m-%d-%Y", "%m-%d-%y"),
    "year first": ("%y-%m-%d",),
}
_COMPACT = {6: "%Y%m", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_CLOCK = re.compile(
    r"(?<![\d:+])(?P<hour>\d{1,2})"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?|(?=\s?[ap]\.?m))"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?\s*(?:Uhr|h\b)?\s*"
    r"(?P<zone>Z|\(?[A-Z]{3,4}(?:/[A-Z]{3,4})?\)?|[AB])?\s*(?P<offset>[+-]\d\d?(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_INTERVAL = re.compile(r"\s+(?:[-–]|to|bis)\s+|(?<=\d:\d\d)[-–](?=\d\d?:\d\d$)(?<=^.{6})|(?<=[\dZ])/(?=\d{4}-)")
_QUARTER = re.compile(r"(?:(?P<before>\d{4})[-/ ]?)?Q(?P<number>[1-4])(?(before)|[-/ ]?(?P<after>\d{4}))")
_OTHER_MONTHS = (
    "januar jänner janvier janv enero ene gennaio gen",
    "februar février févr febrero febbraio",
    "märz mär mrz mars marzo",
    "avril avr abril abr aprile",
    "mai mayo maggio mag",
    "juni juin junio giugno giu",
    "juli juillet juil julio luglio lug",
    "août agosto ago",
    "septembre septiembre settembre set",
    "oktober okt octobre octubre ottobre ott",
    "novembre noviembre",
    "dezember dez décembre déc diciembre dic dicembre",
)


class _MonthNames(parser.parserinfo):
    MONTHS: Any = tuple(
        (*english, *others.split()) for english, others in zip(parser.parserinfo.MONTHS, _OTHER_MONTHS, strict=True)
    )


_NAMED = parser.parser(_MonthNames())


def split_interval(text: str) -> tuple[str, str]:
    """The start and the end of an interval. For a single stamp, the end is empty."""
    start, *end = _INTERVAL.split(text.strip()[:LONGEST_STAMP], maxsplit=1)
    return start, "".join(end)


def has_date(text: str) -> bool:
    """Whether a stamp is more than a time of day."""
    return _CLOCK.match(text.strip()) is None


def is_stamp(text: str) -> bool:
    """Whether a text that is no mere number reads as a moment."""
    if re.fullmatch(r"[\s+-]*\d*[.,]?\d*\s*", text):
        return False
    for order in ("day first", "month first"):
        with suppress(ValueError):
            return bool(read_stamp(split_interval(text)[0], order))
    return False


def is_month(cells: Sequence[str]) -> bool:
    """Whether a column that looks like decimals holds months, as 01.2030 or 2030.01."""
    form = re.compile(r"\s*((0[1-9]|1[0-2])\.(19|20)\d\d|(19|20)\d\d\.(0[1-9]|1[0-2]))\s*")
    return all(map(form.fullmatch, cells)) and len(set(cells)) > 2


def orders_of(texts: Sequence[str]) -> tuple[Order, ...]:
    """The orders of day and month that could be meant. No country writes the month first with dots."""
    first = texts[0].strip()
    if re.match(r"\d\d[/-]\d\d[/-]\d\d(?!\d)", first):
        return ("day first", "month first", "year first")
    if re.search(r"(?<![\d:/-])\d\d?[/-]\d\d?(?!\d)", first):
        return ("day first", "month first")
    return ("day first",)


def read_iso_stamps(texts: Sequence[str]) -> list[datetime] | None:
    """Reads the usual case quickly. Returns None unless all stamps are in ISO 8601."""
    with suppress(ValueError):
        return list(map(datetime.fromisoformat, texts)) if _is_iso(texts[0]) else None
    return None


def read_stamp(text: str, order: Order) -> datetime:
    """The moment of a stamp, or ValueError. An offset from UTC is kept, and the name of a zone is ignored."""
    text = text.strip().removeprefix("'")
    if _is_iso(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    # PVGIS writes 20200101:0010, Finland 1.1.2020 0.10, and Denmark 2020-01-01 00.10.
    text = re.sub(r"^(\d{8})[:T ](\d\d)(\d\d)(?:00)?(?=Z?$)", r"\1 \2:\3", text)
    text = re.sub(r"(?:(?<=\d{4})|(?<=\d{4}-\d\d-\d\d)) (\d\d?)\.(\d\d)$", r" \1:\2", text)
    clock = _CLOCK.search(text)
    if clock is None:
        return _day(text, order)
    date = re.sub(r"(?<=\d)T$", "", text[: clock.start()]).strip(" ,;")
    try:
        moment = (_day(date, order) if date else ANY_YEAR) + _time_of_day(clock)
    except OverflowError:
        raise ValueError(text) from None
    if clock["offset"] is None:
        return moment
    hours, minutes = re.findall(r"(\d\d?):?(\d\d)?$", clock["offset"][1:])[0]
    offset = timedelta(hours=int(hours), minutes=int(minutes or 0))
    return moment.replace(tzinfo=timezone(-offset if clock["offset"].startswith("-") else offset))


def read_clock(text: str) -> float | None:
    """A span such as 00:15, in hours."""
    span = re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?", text.strip())
    return int(span[1]) + int(span[2]) / 60 + int(span[3] or 0) / 3600 if span else None


def numbered_dates(numbers: Sequence[float]) -> tuple[list[datetime], str] | None:
    """The moments that numbers stand for, and the name of their form; None where they are better read as hours."""
    first = numbers[0]
    largest = max(numbers)
    with suppress(ValueError, OverflowError):
        compact = _COMPACT.get(len(f"{first:.0f}"))
        if compact and f"{first:.0f}".startswith(("19", "20")) and all(number.is_integer() for number in numbers):
            return [datetime.strptime(f"{number:.0f}", compact) for number in numbers], "dates without separators"
    with suppress(OverflowError):
        for per_second in (1, 1e3, 1e6, 1e9):
            if first / per_second >= 1e8 and largest / per_second < 5e9:
                return [UNIX_EPOCH + timedelta(seconds=n / per_second) for n in numbers], "Unix time"
        # From 1982 to 2091. A count of hours that starts with a later year is a multiple of 8760.
        if 30_000 <= first <= 70_000 and first % 8760 > 1:
            # A spreadsheet saves only the digits that it shows.
            grain = 60 if len(numbers) > 1 and abs(numbers[1] - first) > 1 / 2000 else 1
            seconds = (round(number * 86_400 / grain) * grain for number in numbers)
            return [SERIAL_EPOCH + timedelta(seconds=count) for count in seconds], "a spreadsheet's serial dates"
    return None


def _is_iso(text: str) -> bool:
    """In 2020-01-01 00.15, the point stands before the minutes, whereas ISO 8601 would read a fraction."""
    return _ISO_DATE.match(text) is not None and text[13:14] != "."


def _time_of_day(clock: re.Match[str]) -> timedelta:
    hour = int(clock["hour"])
    minute = int(clock["minute"] or 0)
    second = float((clock["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 60 or hour * 60 + minute > 24 * 60 or (clock["half"] and hour > 12):
        raise ValueError(clock[0])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"].lower() == "p" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=second)


@lru_cache(maxsize=1024)
def _day(text: str, order: Order) -> datetime:
    """The start of a date. It is cached, because a series repeats each date and the parsers are slow."""
    text = re.sub(r"^[^\W\d]{2,9}\.?,? (?=\d+[./-]\d+[./-]\d)", "", text)
    if quarter := _QUARTER.fullmatch(text):
        return datetime(int(quarter["before"] or quarter["after"]), 3 * int(quarter["number"]) - 2, 1)
    if re.search(r"[^\W\d]{3}", text):
        # Spreadsheets show a month as Jan-23.
        return _named_day(re.sub(r"^([^\W\d]+)\.?[-'](\d\d)$", r"\1 20\2", text))
    if re.fullmatch(r"\d{8}", text):
        return datetime.strptime(text, _COMPACT[8])
    digits = re.sub(r"[./-]\s?", "-", text).rstrip("-")
    if re.fullmatch(r"\d\d?-\d\d?", digits):
        digits = f"{digits}-{ANY_YEAR.year}"
    for form in (*_YEAR_FIRST, *_FORMATS[order]):
        with suppress(ValueError):
            return datetime.strptime(digits, form)
    raise ValueError(text)


def _named_day(text: str) -> datetime:
    try:
        return _NAMED.parse(text, default=ANY_YEAR, dayfirst=True, ignoretz=True)
    # dateutil lets through what its arithmetic raises.
    except (ArithmeticError, IndexError, TypeError):
        raise ValueError(text) from None
