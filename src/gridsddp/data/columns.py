"""Which columns of a table hold power, and which one names the zone or farm of each row."""

import re

import pandas as pd

from gridsddp.data.cells import is_missing, is_number
from gridsddp.data.headers import fold, mentions, time_role, unit, without_unit
from gridsddp.data.reading import CHOOSE_COLUMNS, NotASeriesError, Reading, listing, quoted
from gridsddp.data.tables import Table

POWER = {"load": "load|demand|consumption", "wind": "power|output|generation|production"}
OTHER_POWER = {"load": "wind|solar|pv|generation", "wind": "load|demand|solar|pv"}
LABEL = "name|zone|region|area|farm|plant|site|station|bus|node|id|ptid|location"
SPEED = "speed|windspeed|velocity|ws|wspd|gust|m s|mph|knots|km h"
NOT_POWER = (
    f"{SPEED}|direction|pressure|density|temp|temperature|humidity|dew|bulb|deg|height|elevation"
    "|lat|latitude|lon|longitude|price|cost|lmp|lbmp|usd|eur|capacity|factor|reactive|mvar|kvar"
    "|voltage|frequency|id|ptid|index|unnamed|row|interval|seconds?|week|weekday|holiday|weekend"
    "|flag|status|quality|count|dst|version|percent"
)
SECOND_BEST = "forecast|forecasted|predicted|scheduled|theoretical|available|net|peak|min|max|std"


def label_column(table: Table, names: list[str], times: pd.Series) -> str | None:
    """Return the column that names each row's zone or farm, if the table is in long form."""
    repeats = times.duplicated().sum()
    numeric = {name: table.mostly(name, is_number) for name in names}
    best, fewest = None, repeats / 2
    for name in sorted(names, key=lambda name: (numeric[name], not mentions(name, LABEL))):
        labelled = mentions(name, LABEL) and not unit(name)
        if numeric[name] and not labelled:
            continue
        cells = table.cells[name]
        count = cells.nunique()
        if count == 1 and labelled and not numeric[name] and cells.iloc[0]:
            best = best or name
        elif repeats > len(times) / 4 and 1 < count <= 2 * len(times) / times.nunique() + 2:
            left = pd.DataFrame({"time": times, "label": cells}).duplicated().sum()
            if left < fewest:
                best, fewest = name, left / 2
    return best


def requested(names: list[str], reading: Reading) -> list[str]:
    """Return the names that the `columns` option asks for, in its order."""
    found = []
    for wish in reading.columns or ():
        exact = [name for name in names if fold(name) == fold(wish)]
        if matches := exact or [name for name in names if fold(without_unit(name)) == fold(wish)]:
            reading.columns_seen.add(wish)
            found += matches
    return list(dict.fromkeys(found))


def power_columns(table: Table, names: list[str], reading: Reading) -> list[str]:
    """Return the columns of load or wind power, judged by their names and their cells."""

    def marked(name: str) -> bool:
        return bool(unit(name)) or mentions(name, POWER[reading.subject])

    def foreign(name: str) -> bool:
        own = mentions(name, "wind" if reading.subject == "wind" else POWER["load"])
        other = mentions(name, OTHER_POWER[reading.subject]) and not own
        return other or mentions(name, NOT_POWER) or bool(re.search("[%°$€£]", name))

    numeric = [name for name in names if table.mostly(name, is_number)]
    empty = [
        name for name in names if name not in numeric and all(map(is_missing, table.cells[name]))
    ]
    chosen = [
        name
        for name in names
        if (name in numeric or unit(name) or (name in empty and marked(name)))
        and not (foreign(name) or time_role(name) or _counts_rows(table, name))
    ]
    doubtful = [*chosen, *(name for name in empty if not name.startswith("column "))]
    chosen = [name for name in chosen if not mentions(name, SECOND_BEST)] or chosen
    chosen = list(filter(marked, chosen)) or chosen
    chosen = chosen or [name for name in names if marked(name) and not foreign(name)]
    if not chosen:
        refuse_speed(table, names, reading)
        raise NotASeriesError(
            f"{table.name}: no column holds {reading.subject} in MW; the columns are "
            f"{listing(map(quoted, table.cells))}; {CHOOSE_COLUMNS}"
        )
    left_out = (quoted(name) for name in doubtful if name not in chosen)
    reading.note(f"columns left out ({CHOOSE_COLUMNS})", left_out)
    return chosen


def refuse_speed(table: Table, names: list[str], reading: Reading) -> None:
    """Stop a user who brought wind speed for wind power."""
    for name in names:
        if reading.subject == "wind" and mentions(name, SPEED) and not unit(name):
            raise NotASeriesError(
                f"{table.name}: column {quoted(name)} is wind speed, but power is needed; "
                "convert it to MW with the turbine's power curve"
            )


def _counts_rows(table: Table, name: str) -> bool:
    """Tell the unnamed row numbers that R and pandas write in front of a table."""
    return name == "column 1" and all(map(str.isdigit, table.cells[name].iloc[:25]))
