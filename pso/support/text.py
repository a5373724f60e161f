"""Numbers and names as the user's language writes them."""

import math
from collections.abc import Iterable
from difflib import get_close_matches

from pso.support.i18n import _, decimal_mark

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
UNDEFINED = "—"


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0").replace(".", decimal_mark())


def plain(value: float, digits: int = 6) -> str:
    """Rounded, in characters that any terminal shows and any field reads."""
    return f"{value + 0.0:.{digits}g}".replace(".", decimal_mark()) if math.isfinite(value) else UNDEFINED


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def pretty(value: float, digits: int = 6) -> str:
    """Rounded, as print would set it: −1.5×10⁻⁷."""
    mantissa, _e, exponent = plain(value, digits).partition("e")
    mantissa = mantissa.replace("-", "−")
    if not exponent:
        return mantissa
    scale = power_of_ten(int(exponent))
    return mantissa[:-1] + scale if mantissa in ("1", "−1") else f"{mantissa}×{scale}"


def whole(count: int) -> str:
    """With thousands marked."""
    return f"{count:,}".replace(",", "." if decimal_mark() == "," else ",")


def percent(share: float) -> str:
    return f"{100 * share:.1f}".removesuffix(".0").replace(".", decimal_mark()) + "%"


def listed(items: Iterable[str]) -> str:
    """Joined by a mark that cannot be taken for a decimal one."""
    return ("; " if decimal_mark() == "," else ", ").join(items)


def point(coordinates: Iterable[float], digits: int = 6, most: int = 6, typeset: bool = True) -> str:
    values = list(coordinates)
    shown = [(pretty if typeset else plain)(value, digits) for value in values[:most]]
    return "(" + listed([*shown, "…"] if len(values) > most else shown) + ")"


def subscripted(name: str, index: int) -> str:
    return name + str(index).translate(_SUBSCRIPT)


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence to append to an error, or nothing when no known word is close."""
    close = get_close_matches(word, list(known), n=1)
    return " " + _("Did you mean “{word}”?").format(word=close[0]) if close else ""
