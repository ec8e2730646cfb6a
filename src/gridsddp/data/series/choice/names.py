"""Which columns, or which labels of rows, may hold load or wind power, judged by their names."""

import re
from collections.abc import Callable

from gridsddp.data.series.choice.senses import (
    UNKNOWN,
    contrasts,
    is_fuel_mix,
    meanings,
    names_fuel,
    senses,
)
from gridsddp.data.series.request import NotASeriesError, Reading, listing, quoted
from gridsddp.data.series.table.cells import is_missing, is_number
from gridsddp.data.series.table.headers import LABEL, fold, mentions, without_unit
from gridsddp.data.series.table.layout import Table

NOT_POWER = {"speed", "other"}
OTHER_POWER = {"load": {"wind", "solar", "fuel"}, "wind": {"load", "solar", "fuel"}}
MARKS_OF_POWER = {"load": {"unit", "load"}, "wind": {"unit", "power"}}
GENERATION = "generation|production|erzeugung|generacion|generazione|produzione|produktion"
VERSION = "version|revision|vintage|status|scenario|model|member"
DAY_AHEAD = "day ahead|dayahead|da|dam|[dj] 1"


def requested(names: list[str], reading: Reading) -> list[str]:
    """Return the names that the `columns` option asks for, in its order."""
    found = []
    for wish in reading.columns or ():
        exact = [name for name in names if fold(name) == fold(wish)]
        if matches := exact or [name for name in names if fold(without_unit(name)) == fold(wish)]:
            reading.columns_seen.add(wish)
            found += matches
    return list(dict.fromkeys(found))


def power_columns(table: Table, names: list[str], reading: Reading) -> tuple[list[str], list[str]]:
    """Return the columns that may hold the power, and the other numbers with unknown names."""
    numeric = [name for name in names if table.mostly(name, is_number)]
    said, marks = meanings(names) | meanings(numeric), MARKS_OF_POWER[reading.subject]
    empty = [n for n in names if n not in numeric and all(map(is_missing, table.cells[n].unique()))]
    marked = [name for name in names if said[name] & marks]
    candidates = [
        name
        for name in names
        if (name in numeric or "unit" in said[name] or (name in empty and name in marked))
        and not _is_bookkeeping(table, name, reading.subject in said[name])
    ]
    possible = _possible(candidates, said, reading)
    chosen = _preferred(possible, said, reading)
    if any(said[name] & (OTHER_POWER["wind"] | {"total"}) for name in candidates):
        marks = marks | {reading.subject}  # beside other power, a bare Wind is no wind speed
    unmarked = [name for name in chosen if not said[name] & marks]
    chosen = [name for name in chosen if name not in unmarked] or chosen
    for name in (name for name in unmarked if name not in chosen and said[name] == {"wind"}):
        if table.cells[name].str.match(r"[1-9]\d{3}|[4-9]\d\d").any():
            cause = f"{quoted(name)} is too large for a speed or a direction"
            raise reading.undecided(table.name, cause, [name, *chosen])
    chosen = chosen or _possible([name for name in marked if name not in numeric], said, reading)
    if not chosen:
        refuse_speed(table, names, reading)
        raise NotASeriesError(
            f"{table.name}: no column holds {reading.subject} values; the columns are "
            f"{listing(map(quoted, table.cells), 30)}; {reading.choose}"
        )
    doubtful = [name for name in names if name in possible or "unit" in said[name]]
    if sum(said[name] <= {UNKNOWN, "part"} for name in chosen) > 1:  # ID may be one more zone
        doubtful += [name for name in numeric if name in candidates]
    doubtful += [name for name in empty if not name.startswith("column ")]
    left_out = (quoted(name) for name in doubtful if name not in chosen)
    reading.note(f"columns left out ({reading.choose})", left_out)
    return chosen, [name for name in unmarked if name not in chosen and said[name] == {UNKNOWN}]


def power_labels(table: Table, column: str, labels: list[str], reading: Reading) -> list[str]:
    """Of the series that a long table stacks, return those that are not something else."""
    said = meanings(labels)
    heading = meanings([column])[column]
    telling = {reading.subject, "forecast", "actual", "solar"}
    quantities = is_fuel_mix(labels) or any(found & telling for found in said.values())
    if "place" in heading or ("kind" not in heading and mentions(column, LABEL)):
        if not quantities:
            return labels
        if "place" in heading:  # Castle Height is a farm
            said = {
                n: found - NOT_POWER if UNKNOWN in found else found for n, found in said.items()
            }
    chosen = _preferred(_possible(labels, said, reading), said, reading)
    if not chosen:
        raise NotASeriesError(
            f"{table.name}: no row holds {reading.subject} values; column {quoted(column)} has "
            f"{listing(map(quoted, labels), 30)}; {reading.choose}"
        )
    if "kind" in heading or mentions(column, VERSION):
        chosen = [label for label in chosen if reading.subject in said[label]] or chosen
        apart = contrasts(chosen)
        if len(chosen) > 1 and not all(
            reading.subject in said[label]
            or (apart[label] in ({"part"}, {"total"}) and not any(map(str.isdigit, label)))
            for label in chosen
        ):
            cause = f"column {quoted(column)} may tell different quantities apart"
            raise reading.undecided(table.name, cause, chosen)
    left_out = (quoted(label) for label in labels if label not in chosen)
    reading.note(f"rows left out ({reading.choose})", left_out)
    return chosen


def mixes_powers(labels: list[str], reading: Reading) -> bool:
    """Tell labels of which some name the subject, and some another kind of power."""
    said = [senses(label) for label in labels]
    others = (found for found in said if reading.subject not in found)
    return any(reading.subject in found for found in said) and any(
        found & OTHER_POWER[reading.subject] for found in others
    )


def power_files(stems: list[str], reading: Reading) -> list[str]:
    """Of the names of files or sheets, return those that do not plainly say something else."""
    said = meanings(stems)
    chosen = [
        stem
        for stem in stems
        if UNKNOWN in said[stem] or not _is_foreign(stem, said[stem], reading.subject)
    ]
    return [stem for stem in chosen if ("forecast" in said[stem]) == reading.forecast] or chosen


def refuse_other_kind(table: Table, names: list[str], reading: Reading) -> None:
    """Stop a table in which a column such as Fuel or Type says something else in every row."""
    if any(reading.subject in senses(name) for name in names):
        return
    for name in names:
        if "kind" in senses(name) and table.cells[name].nunique() == 1:
            kind = table.cells[name].iloc[0]
            if UNKNOWN not in senses(kind) and _is_foreign(kind, senses(kind), reading.subject):
                raise NotASeriesError(
                    f"{table.name}: no row holds {reading.subject} values; column {quoted(name)} "
                    f"has only {quoted(kind)}; {reading.choose}"
                )


def refuse_speed(table: Table, names: list[str], reading: Reading) -> None:
    """Stop a user who brought wind speed for wind power."""
    for name, said in meanings(names).items():
        if reading.subject == "wind" and "speed" in said and "unit" not in said:
            raise NotASeriesError(
                f"{table.name}: column {quoted(name)} is wind speed, but power is needed; "
                "convert it to MW with the turbine's power curve"
            )


def _possible(names: list[str], said: dict[str, set[str]], reading: Reading) -> list[str]:
    """Drop what speaks of something else. Among fuels, keep only what names the subject."""
    subject = reading.subject
    possible = [name for name in names if not _is_foreign(name, said[name], subject)]
    if is_fuel_mix(names):
        return [name for name in possible if subject in said[name] and not names_fuel(name)]
    return possible


def _preferred(names: list[str], said: dict[str, set[str]], reading: Reading) -> list[str]:
    """Apply each preference in turn, unless it would leave nothing."""
    if not names:
        return names
    apart = contrasts(names)
    forecasts = any("forecast" in said[name] for name in names)
    preferences: list[Callable[[str], bool]] = [
        lambda name: ("forecast" in said[name]) == reading.forecast,
        lambda name: "lesser" not in said[name],
        lambda name: not said[name] & OTHER_POWER[reading.subject] - {"fuel"},
    ]
    if reading.forecast:
        preferences.append(lambda name: mentions(name, DAY_AHEAD))
    else:
        named = any(reading.subject in said[name] for name in names)
        preferences.append(
            lambda name: (
                "actual" in said[name]
                and (forecasts or not apart[name] & {UNKNOWN, "part"})
                and (not named or reading.subject in said[name])
            )
        )
    for preference in preferences:
        names = list(filter(preference, names)) or names
    return names


def _is_foreign(name: str, said: set[str], subject: str) -> bool:
    other = said & OTHER_POWER[subject] or (subject == "load" and mentions(name, GENERATION))
    return bool(said & NOT_POWER or (other and subject not in said))


def _is_code(cell: str) -> bool:
    return re.fullmatch(r"\d\d?([.,]0+)?", cell) is not None


def _is_bookkeeping(table: Table, name: str, names_subject: bool) -> bool:
    """Tell parts of the time, codes, the row numbers of R and pandas, and a tag in every row."""
    first = table.cells[name].iloc[:25]
    return (
        (table.role(name) is not None and not names_subject)
        or (mentions(name, "(type|category|class)$") and table.mostly(name, _is_code))
        or (name == "column 1" and all(map(str.isdigit, first)))
        or bool(first.eq(name).all())
    )
