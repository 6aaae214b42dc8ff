"""Scatter tables: the occurrence of Hs against period, in per cent, hours or counts."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.readers.bin_labels import BinAxis, bin_axis, parse_bin_label
from engine.readers.cells import Cells
from engine.readers.options import ImportOptions, NoWaveData, Preview
from engine.readers.plausibility import doubt_unit
from engine.readers.reading import Reading
from engine.readers.separators import SPACES
from engine.readers.tables.column_names import meaning_of, plain
from engine.readers.tables.preamble import read_preamble
from engine.readers.tables.roles import period_question
from engine.readers.tables.scatter_grid import BinnedTable, binned_tables, realigned
from engine.readers.tables.vocabulary import ANY_PERIOD, MEAN_PERIOD
from engine.readers.units import in_our_unit
from engine.waves.periods import PERIOD_KINDS
from engine.waves.states import ScatterBins

_NOT_OCCURRENCE = re.compile(
    r"\b[kmg]wh?\b|power matrix|matriz de pot|efficiency|capture|\benerg\w+\b(?!.{0,3}per)"
)
_OCCURRENCE = re.compile(
    r"occurr|ocurr|ocorr|probab|frequenc|frecuenc|count|hours|horas|heures|percent|%|records"
)
_WHOLE_YEAR = re.compile(r"\b(all[ -](year|months|data)|(whole|full) year|ann?u[ae]l(le)?|yearly)\b")
_LIMITS = re.compile(r"\b(lower|upper) (?:bin |class )?(?:limit|bound|edge)")
_NOTHING = re.compile(r"[-–—.*+x]*|nan|n/?a|<.*")
_WHOLE_TOTALS = (1, 100, 1000, 8766)
_LONGEST_PERIOD = 45.0  # s
_HIGHEST_MEAN_HS = 3.5  # m, on any coast


def read_scatter(cells: Cells, options: ImportOptions) -> Reading | None:
    """None if the cells hold no table with bins along both sides."""
    cells = realigned(cells) if cells.separator == SPACES else cells
    tables = [listed] if (listed := _from_list(cells)) else binned_tables(cells)
    if not tables:
        return None
    table = next((own for own in tables if _is_whole_year(own)), tables[0])
    where = f"{cells.name}, the table at line {table.line}"
    if table.stray is not None:
        raise InputError(
            f'{where}, has "{table.stray[:30]}" among its labels. Write a bin centre or a range there.'
        )
    weights = _weights(cells, table, where)
    sides = [
        bin_axis(_as_ranges(labels, table, weights.sum(axis=1 - place), cells.decimal), where, cells.decimal)
        for place, labels in enumerate((table.row_labels, table.column_labels))
    ]
    texts = [
        piece for text in table.near for piece in (*re.split(r"[\\/|×↓→]| x | vs\.? | by | - ", text), text)
    ]
    meanings = [meaning for text in texts if (meaning := meaning_of(text.strip()))]
    unit = options.units.get("hs") or next(
        (found.unit for found in meanings if found.role == "hs" and found.unit), "m"
    )
    metres = float(in_our_unit("hs", np.ones(1), unit)[0])
    means = [
        np.average(side.centres, weights=weights.sum(axis=1 - place)) for place, side in enumerate(sides)
    ]
    # In any real sea the mean period in seconds is well above the mean height in metres.
    if (means[0] > means[1]) != (metres < 0.1) and not (unit == "ft" and _rows_named_hs(table)):
        sides, weights = sides[::-1], weights.T
    reading = Reading("Scatter table", None, {})
    hs, period = (_from_zero(side, name, reading) for side, name in zip(sides, ("Hs", "period"), strict=True))
    if (
        period.centres.max() > _LONGEST_PERIOD
        or hs.centres.max() * metres > 30
        or {found.role for found in meanings} & {"direction", *PERIOD_KINDS} == {"direction"}
    ):
        raise NoWaveData(
            f"{where}, is not of Hs in metres against period in seconds, as a scatter table must be."
        )
    hs = BinAxis(hs.centres * metres, hs.widths * metres, hs.from_ranges)
    _check_occurrence(where, table, hs, weights, reading)
    reading.preview = Preview(
        ["", *table.column_labels],
        {},
        [[label, *row] for label, row in zip(table.row_labels, table.body, strict=True)],
    )
    heights = [found for found in meanings if found.role == "hs"]
    if heights and heights[0].odd_unit and "hs" not in options.units and not any(own.unit for own in heights):
        doubt_unit(cells.name, reading, "hs", heights[0].odd_unit, surely_a_unit=False)
    kinds = [found.role for found in meanings if found.role in PERIOD_KINDS]
    if not kinds and not {MEAN_PERIOD, ANY_PERIOD} & {found.role for found in meanings}:
        kinds = [
            found.role
            for row in cells.rows[: table.line]
            for cell in row
            if (found := meaning_of(cell)) and found.role in PERIOD_KINDS
        ]
    if not options.period and len(set(kinds)) != 1:
        question = period_question(f"along the scatter table in {cells.name}")
        question.preview = reading.preview
        raise question
    row, column = np.nonzero(weights)
    reading.fields = {"hs": hs.centres[row], options.period or kinds[0]: period.centres[column]}
    reading.bins = ScatterBins(weights[row, column] / weights.sum(), hs.widths[row], period.widths[column])
    above = read_preamble(["\t".join(row) for row in cells.rows[: table.line - 1]], "\t")
    reading.point, reading.synthetic = above.point, above.synthetic
    if len(tables) > 1:
        reading.guesses["sheet"] = (
            f"{cells.name} holds more than one table. That at line {table.line} was read."
        )
    return reading


def _as_ranges(labels: list[str], table: BinnedTable, totals: Floats, decimal: str | None) -> list[str]:
    """Ranges in place of rising labels that are each a limit: "<1, <2", or numbers that are said to be."""
    ends = np.array([parse_bin_label(label, decimal) for label in labels], dtype=float)
    low, high = ends.T
    said = set(_LIMITS.findall(plain(" ".join(table.near)))) if np.all(low == high) else set()
    # Under "<1, <2", totals that never fall are cumulative, and not the shares of bins.
    below = len(labels) > 2 and np.isinf(low[:-1]).all() and np.any(np.diff(totals) < 0)
    if np.any(np.diff(high) <= 0) or not (below or len(said) == 1):
        return labels
    edges = [*low, 2 * low[-1] - low[-2]] if said == {"lower"} else [max(2 * high[0] - high[1], 0), *high]
    ranges = (f"{start:g} - {end:g}".replace(".", decimal or ".") for start, end in pairwise(edges))
    return list(ranges) if edges[0] < edges[1] else labels


def _is_whole_year(table: BinnedTable) -> bool:
    return any(_WHOLE_YEAR.search(plain(text)) for text in table.near)


def _rows_named_hs(table: BinnedTable) -> bool:
    return bool(table.near) and plain(table.near[0]).startswith("h")


def _from_list(cells: Cells) -> BinnedTable | None:
    """A table written as rows of Hs, period and occurrence."""
    for top, names in enumerate(cells.rows[:50]):
        roles = [(meaning.role if (meaning := meaning_of(name)) else "") for name in names]
        period = next(
            (place for place, role in enumerate(roles) if role in (*PERIOD_KINDS, MEAN_PERIOD, ANY_PERIOD)),
            None,
        )
        weight = next(
            (
                place
                for place, name in enumerate(names)
                if _OCCURRENCE.search(plain(name)) and roles[place] in ("", "hour")
            ),
            None,
        )
        if "hs" not in roles or period is None or weight is None:
            continue
        rows = [(row[roles.index("hs")], row[period], row[weight]) for row in cells.rows[top + 1 :]]
        ends = {
            label: found
            for row in rows
            for label in row[:2]
            if (found := parse_bin_label(label, cells.decimal))
        }
        rows = [row for row in rows if row[0] in ends and row[1] in ends]
        shares = {row[:2]: row[2] for row in rows}
        heights, periods = (sorted({row[side] for row in rows}, key=ends.__getitem__) for side in (0, 1))
        if rows and len(shares) == len(rows) and len(heights) * len(periods) <= 20 * len(rows):
            body = [[shares.get((height, own), "") for own in periods] for height in heights]
            return BinnedTable(
                heights, periods, body, top + 1, [names[roles.index("hs")], names[period], names[weight]], ()
            )
    return None


def _weights(cells: Cells, table: BinnedTable, where: str) -> Floats:
    weights = np.zeros((len(table.row_labels), len(table.column_labels)))
    for row, line in enumerate(table.body):
        for column, cell in enumerate(line):
            if not cell and cells.separator == SPACES:
                raise InputError(
                    f"{where}, has blank cells between spaces, so its columns cannot be told apart. "
                    "Fill them with 0, or save it as CSV."
                )
            number = cells.number(cell.rstrip("%‰ "))
            if not 0 <= (number or 0) < 1e15 or (number is None and not _NOTHING.fullmatch(cell.casefold())):
                place = f"{table.row_labels[row]} and {table.column_labels[column]}"
                raise InputError(
                    f'{where}, has "{cell[:30]}" at {place}. Write a share or a count, or leave it blank.'
                )
            weights[row, column] = number or 0
    if not weights.any():
        raise InputError(f"{where}, is empty: no cell is above zero.")
    return weights


def _from_zero(axis: BinAxis, name: str, reading: Reading) -> BinAxis:
    """Single numbers are centres, unless the first is zero."""
    if axis.from_ranges:
        return axis
    if axis.centres.min() > 0:
        low = axis.centres - axis.widths / 2
        if np.allclose(axis.centres.min(), axis.widths[0]) and np.ptp(axis.widths) < 1e-9:
            reading.warnings.append(
                f"The {name} labels were taken as the centres of their bins. "
                "If they are upper limits, write them as ranges."
            )
        return BinAxis(axis.centres, np.where(low < 0, 2 * axis.centres, axis.widths), False)
    reading.warnings.append(
        f"The {name} labels start at 0, so they were taken as the lower limits of their bins."
    )
    return BinAxis(axis.centres + axis.widths / 2, axis.widths, True)


def _check_occurrence(where: str, table: BinnedTable, hs: BinAxis, weights: Floats, reading: Reading) -> None:
    """Power matrices and energy diagrams have the same layout, and must not pass for a wave climate."""
    said = plain(" ".join(table.near))
    total = float(weights.sum())
    whole = next((full for full in _WHOLE_TOTALS if abs(total / full - 1) < 0.03), None)
    by_height: Sequence[float] = weights.sum(axis=1)[np.argsort(hs.centres)].tolist()
    top_heavy = sum(by_height[(len(by_height) + 1) // 2 :]) > 0.5 * total
    stormy = np.average(hs.centres, weights=weights.sum(axis=1)) > _HIGHEST_MEAN_HS
    rated = np.count_nonzero(weights == weights.max()) >= 4
    named = bool(_OCCURRENCE.search(said))
    other = _NOT_OCCURRENCE.search(re.sub(r"period\w* (de |d')?energ\w+", "", said))
    # A title may speak of wave energy and still say plainly that the cells are occurrence.
    overruled = whole and _OCCURRENCE.search(re.sub("%|percent|hours", "", said))
    if (other and not overruled) or (top_heavy and (stormy or rated) and not named and not whole):
        raise NoWaveData(
            f"{where}, seems to hold power or energy, not occurrence. A power matrix is opened as a device. "
            'If this is a scatter table, write "Occurrence" above it, and no unit of power.'
        )
    if top_heavy and not named and not whole:
        reading.guesses["cells"] = (
            "The cells were taken as counts of sea states, though most are at great heights."
        )
    elif not whole and ("%" in said or "percent" in said or (np.any(weights % 1) and not named)):
        reading.guesses["cells"] = (
            f"The cells add up to {total:.4g}, not to 100 % or a year. They were scaled to 100 %."
        )
    elif whole and abs(total / whole - 1) > 0.005 and np.any(weights % 1):
        reading.warnings.append(f"The cells add up to {total:.4g}, and were scaled to 100 %.")
