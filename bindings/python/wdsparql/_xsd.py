"""Between Python's values and the lexical forms of XML Schema's datatypes."""

import math
import re
from collections.abc import Callable
from datetime import date, datetime, time
from decimal import Decimal
from typing import TypeAlias

XSD = "http://www.w3.org/2001/XMLSchema#"

Value: TypeAlias = str | bool | int | float | Decimal | datetime | date | time

_INTEGERS = (
    *("integer", "long", "int", "short", "byte"),
    *("nonNegativeInteger", "positiveInteger", "nonPositiveInteger", "negativeInteger"),
    *("unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"),
)
_DECIMAL = r"[+-]?(\d+\.?\d*|\.\d+)"
_FLOAT = rf"{_DECIMAL}([eE][+-]?\d+)?|[+-]?INF|NaN"
_DATE = r"\d{4}-\d\d-\d\d"
_TIME = r"\d\d:\d\d:\d\d(\.\d+)?"
_ZONE = r"(Z|[+-]\d\d:\d\d)?"


def _iso(lexical: str) -> str:
    """Return a time in the one form that every version of Python reads."""
    return re.sub(r"\.\d+", lambda part: part[0].ljust(7, "0")[:7], lexical).replace("Z", "+00:00")


_READERS: dict[str, tuple[re.Pattern[str], Callable[[str], Value]]] = {
    XSD + name: (re.compile(form, re.ASCII), read)
    for names, form, read in (
        (_INTEGERS, r"[+-]?\d+", int),
        (["decimal"], _DECIMAL, Decimal),
        (["double", "float"], _FLOAT, float),
        (["boolean"], "true|false|1|0", lambda text: text in ("true", "1")),
        (["dateTime"], f"{_DATE}T{_TIME}{_ZONE}", lambda text: datetime.fromisoformat(_iso(text))),
        (["date"], _DATE + _ZONE, lambda text: date.fromisoformat(text[:10])),
        (["time"], _TIME + _ZONE, lambda text: time.fromisoformat(_iso(text))),
    )
    for name in names
}


def to_value(lexical: str, datatype: str) -> Value:
    """Return the value of a literal, or its lexical form if Python has none for it."""
    if datatype not in _READERS:
        return lexical
    form, read = _READERS[datatype]
    try:
        return read(lexical) if form.fullmatch(lexical) else lexical
    except ValueError:
        return lexical


def from_value(value: Value) -> tuple[str, str]:
    """Return a lexical form and a datatype."""
    match value:
        case str():
            return value, XSD + "string"
        case bool():
            return str(value).lower(), XSD + "boolean"
        case int():
            return str(int(value)), XSD + "integer"
        case float():
            lexical = "NaN" if math.isnan(value) else repr(float(value)).replace("inf", "INF")
            return lexical, XSD + "double"
        case Decimal():
            if not value.is_finite():
                raise ValueError(f"{value} is not an xsd:decimal")
            return format(value, "f"), XSD + "decimal"
        case datetime():
            return value.isoformat(), XSD + "dateTime"
        case date():
            return value.isoformat(), XSD + "date"
        case time():
            return value.isoformat(), XSD + "time"
    raise TypeError(f"a literal cannot be made of {type(value).__name__}")
