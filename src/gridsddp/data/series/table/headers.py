"""What a column's name says about it: its part in the time, its subject and its unit."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise

from gridsddp.data.series.table.vocabulary import stems

TIME_ROLES = {
    "year": "year|yr|yyyy|jahr|annee|ano|anno|jaar",
    "month": "month|monat|mois|mes|mese|maand",
    "day": "day|dy|tag|jour|dia|giorno|dag|day of (month|year)",
    "hour": "((opr|operating|delivery|trading|market|local) )?"
    "(hours?|hr|he|hb|stunde|heures?|horas?|ora|uur|tunti|godzina)"
    "( (ending|end|beginning|begin|start|number|of day|of year|h))?( [ecmp][sdp]t)?",
    "minute": "minutes?|min",
    "period": "((settlement|trading) )?(period|periodo|periode)( id)?",
    "interval": "((opr|delivery|trading) )?interval",
    "zone": "time zone|tz|utc offset",
    "stamp": "(.* )?(date|time|datum|zeit|fecha|zeitstempel|horodatage)( .*)?",
}
LABEL = "name|zone|region|area|farm|plant|site|station|bus|node|id|ptid|location"
HOUR_HEADING = re.compile(
    rf"(?:(?:{TIME_ROLES['hour']}|{TIME_ROLES['period']}|interval|int|[hqst]?[hp]|value)[ _.]?)?"
    r"(?P<time>\d\d?[ab]?(?::\d\d){0,2}|100)(?: ?(?:h|uhr|[時时시]|(?P<half>[ap])\.?m\.?))?"
    r"(?: ?[-–] ?[\d:]+|[x*]| ?\(?dst\)?| #\d+)?"
)
MEGAWATTS = {"w": 1e-6, "kw": 1e-3, "mw": 1.0, "gw": 1e3}
MEGAWATT_HOURS = {"wh": 1e-6, "kwh": 1e-3, "mwh": 1.0, "gwh": 1e3}
UNITS = MEGAWATTS | MEGAWATT_HOURS

# A unit stands apart, or ends a name such as loadKW. A lone W is more often "west" than "watts", so
# it needs brackets, as do letters that are spaced out.
UNIT = re.compile(
    r"(?:(?<![a-z])|(?<=load)|(?<=power)|(?<=demand)|(?-i:(?<=[a-z])(?=[kKMG]W)))(?<!/)"
    r"((?:[kmg]w|(?:kilo|mega|giga)[ _-]?watts?|watts|watt(?=[)\]]|.?hour))"
    r"(?:[ _·*-]?h(?:ours?)?)?|wh|[кмг]вт(?:[ ·*.-]?ч)?"
    r"|(?<=[(\[])[kmg]?[ _]?w(?:[ _]?h)?(?=[)\]])|(?<=power.)w|(?<=load_)w|(?<=_)[kmg]_w(?:_?h)?$)"
    r"(?![^\W_])",
    re.IGNORECASE,
)


def fold(name: str) -> str:
    """Drop the differences of letter case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


@lru_cache(maxsize=8192)
def words(name: str) -> tuple[str, ...]:
    """Split a name at punctuation, at digits, in camelCase and in compounds, without accents."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", without_unit(name))
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", fold(spaced)))
    found = re.findall(r"co2|[^\W\d_]+|\d+", plain)
    return tuple(stem for word in found for stem in stems(word))


def mentions(name: str, pattern: str) -> bool:
    """Tell whether a name holds one of the words in a pattern such as `load|demand`."""
    return re.search(rf"\b({pattern})\b", " ".join(words(name))) is not None


def time_role(name: str) -> str | None:
    """Return the key of `TIME_ROLES` that a column's name fits."""
    if unit(name):
        return None
    plain = " ".join(words(re.sub(r"\s[(\[].*", "", name)))
    return next((role for role, form in TIME_ROLES.items() if re.fullmatch(form, plain)), None)


def hour_columns(names: list[str]) -> dict[str, str]:
    """Return the names that run through a day, as h1 to h24 or 0:15 to 24:00, with their times."""
    matches = ((name, HOUR_HEADING.fullmatch(fold(without_unit(name)))) for name in names)
    times = {name: _in_24_hours(found) for name, found in matches if found}
    hours = [int(re.split(r"\D", time)[0]) for time in times.values()]
    if hours and hours[0] > 1 >= hours[-1]:  # last hour first
        times, hours = dict(reversed(times.items())), hours[::-1]
    breaks = sum(not 0 <= later - earlier <= 1 for earlier, later in pairwise(hours))
    return times if len(set(hours)) >= 23 and hours[0] <= 1 and breaks <= 3 else {}


def _in_24_hours(heading: re.Match[str]) -> str:
    hour, _, minute = heading["time"].partition(":")
    if not (heading["half"] and hour.isdigit()):
        return heading["time"]
    return f"{int(hour) % 12 + 12 * (heading['half'] == 'p')}:{minute or '00'}"


def unit(name: str) -> str | None:
    """Return the key of `UNITS` that a column's name states."""
    if not (found := UNIT.findall(name)):
        return None
    letters = fold(found[-1]).translate(str.maketrans("кмгвч", "kmgwh", "т"))
    return re.sub(r"ilo|ega|iga|atts?|ours?|[\W_]", "", letters)


def is_unit(cell: str) -> bool:
    return UNIT.search(text := f"({cell.strip('()[]')})") is not None and not without_unit(text)


def without_unit(name: str) -> str:
    return re.sub(r"\(\s*\)|\[\s*\]", "", UNIT.sub("", name)).strip(" _-,")
