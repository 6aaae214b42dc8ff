"""The same table as people save it, and as downloads break it."""

import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.readers import Question, data_file, read_sites

HEADER = ["Data", "Altura significativa (m)", "Período de pico (s)", "Direção (º)"]
TIMES = np.arange("2020-01-10", "2020-01-15", np.timedelta64(3, "h"), "datetime64[s]")
VALUES = np.round(np.random.default_rng(1).uniform((1, 8, 0), (4, 15, 359), (len(TIMES), 3)), 3)
PLAIN = "time,hs,tp\n" + "".join(f"2020-01-01 {hour:02}:00,1.{hour}0,9.25\n" for hour in range(8))


def assert_same_sea(site):
    np.testing.assert_array_equal(site.states.time, TIMES)
    np.testing.assert_allclose(np.column_stack(list(site.states.fields.values())), VALUES, rtol=1e-12)


@given(
    separator=st.sampled_from([",", ";", "\t", "|", ", ", "   "]),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    dates=st.sampled_from(["%Y-%m-%dT%H:%M:%S", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d-%b-%Y %H:%M"]),
    switches=st.tuples(*[st.booleans()] * 5),
)
def test_saving_it_another_way_changes_nothing(
    tmp_path_factory, separator, decimal, encoding, line_end, dates, switches
):
    quoted, trailing, titled, backwards, packed = switches
    rows = [
        [time.strftime(dates), *(f"{value:.3f}".replace(".", decimal) for value in values)]
        for time, values in zip(TIMES.tolist(), VALUES, strict=True)
    ]
    quote = '"' if quoted or decimal == separator[0] else ""
    lines = [
        separator.join(f"{quote}{cell}{quote}" for cell in row) + separator * trailing
        for row in [HEADER, *rows[:: -1 if backwards else 1]]
    ]
    title, footer = (["Agitação marítima, 2020", ""], ["", "Fonte: exemplo"]) if titled else ([], [])
    data = line_end.join([*title, *lines, *footer]).encode(encoding)
    path = tmp_path_factory.mktemp("saved") / "waves.csv"
    path.write_bytes(gzip.compress(data) if packed else data)
    assert_same_sea(read_sites([path])[0])


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


ROWS = [[time, *values] for time, values in zip(TIMES.tolist(), VALUES.tolist(), strict=True)]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Notes": [["About this file"], ["Version", 2]], "Data": [["Buoy"], [], HEADER, *ROWS]},
        {"Offset": [[None, None, *row] for row in [HEADER, *ROWS]]},
        {
            "Split": [
                ["Data", "Hora", *HEADER[1:]],
                *([row[0].date(), row[0].time(), *row[1:]] for row in ROWS),
            ]
        },
        {
            "Text": [
                HEADER,
                *([str(row[0]), *(str(value).replace(".", ",") for value in row[1:])] for row in ROWS),
            ]
        },
        {"Unsplit": [[";".join(map(str, row))] for row in [HEADER, *ROWS]]},
        {"Early": [HEADER, *ROWS[:10]], "Late": [HEADER, *ROWS[10:]]},
    ],
    ids=lambda sheets: " and ".join(sheets),
)
def test_workbooks(read, sheets):
    assert_same_sea(read(workbook(**sheets), "waves.xlsx"))


def test_sheets_that_cover_the_same_times_ask(read):
    data = workbook(North=[HEADER, *ROWS[:5]], South=[HEADER, *ROWS])
    with pytest.raises(Question, match="--sheet North or South"):
        read(data, "waves.xlsx")
    assert_same_sea(read(data, "waves.xlsx", sheet="South"))


def test_a_zip_is_read_as_one_series_and_its_notes_are_passed_over(read):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("README.txt", "Please cite us.")
        archive.writestr("__MACOSX/._a.csv", b"\0\5\26\7")
        archive.writestr("b.xlsx", workbook(Data=[HEADER, *ROWS[10:]]))
        text = "\n".join(",".join(map(str, row)) for row in [HEADER, *ROWS[:10]])
        archive.writestr("a.csv.gz", gzip.compress(text.encode()))
    site = read(stream.getvalue(), "waves.zip")
    assert_same_sea(site)
    assert any("README.txt" in warning for warning in site.source.warnings)


def test_blocks_may_end_anywhere(read, monkeypatch):
    monkeypatch.setattr(data_file, "_BLOCK_BYTES", 300)
    lines = ["A long title " * 40, *(",".join(map(str, row)) for row in [HEADER, *ROWS])]
    assert_same_sea(read("\r\n".join(lines)))


def test_every_line_is_kept_or_counted(read):
    more = [
        "time,hs,tp",
        "# the buoy was serviced",
        "2020-01-01 09:00,1,5,9.25",
        "2020-01-01 10:00,#VALUE!,9.25",
        "2020-01-01 11:00,1.5",
        "2020-01-01 12:00,1.5.2,9.25",
        '2020-01-01 13:00,"1.5,9.25',
        "2020-01-01 14:00,1.5,9.25",
        "Mean,1.4,9.25",
    ]
    site = read(PLAIN + "\n".join(more) + "\n")
    assert site.source.dropped == {
        "line of text, not data": 2,
        "line with too many or too few values": 1,
        "Hs missing": 3,
        "no readable time": 1,
    }
    assert len(site.states) == 10
    assert any("line 12" in warning for warning in site.source.warnings)
    assert any("lack their last values" in warning for warning in site.source.warnings)
    assert any('"1.5.2"' in warning for warning in site.source.warnings)


def test_a_blank_cell_between_spaces_does_not_shift_the_others(read):
    rows = ["   1.50   9.00   270", "   1.50          270", "         12.00   270", "  11.50  12.00    70"]
    text = "date     hour     Hs     Tp   Dir\n" + "".join(
        f"20200101   0{n}{row}\n" for n, row in enumerate(rows)
    )
    fields = read(text).states.fields
    np.testing.assert_array_equal(
        np.column_stack(list(fields.values())), [[1.5, 9, 270], [1.5, np.nan, 270], [11.5, 12, 70]]
    )
    ragged = read("date hour Hs Tp Dir\n20200101 0 1.5 9 270\n20200101 1 12 270\n20200101 2 1.5 9 270\n")
    assert ragged.source.dropped == {"line with too many or too few values": 1}


@pytest.mark.parametrize("lost", [2, 4, 7, 15])
def test_a_file_that_stops_in_mid_row_says_so(read, lost):
    site = read(PLAIN[:-lost])
    assert site.source.dropped == {"last line cut short": 1}
    assert site.states.fields["tp"].tolist() == [9.25] * 7
    assert any("cut short" in warning for warning in site.source.warnings)


def test_a_missing_last_line_feed_loses_nothing(read):
    assert len(read(PLAIN.rstrip()).states) == 8


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        ("time,hs,tp\n", "no rows"),
        ("Dear colleague,\nthe data follow.\n", "no rows of numbers"),
        ("<!DOCTYPE html>\n<html>404</html>", "web page"),
        (gzip.compress(PLAIN.encode())[:-20], "cut short"),
        (workbook(Data=[HEADER, *ROWS])[:-200], "cut short"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as .xlsx"),
        (bytes(range(256)) * 4, "not in a format"),
        ("hs,tp\n1.5,9\n1.7,9\n1.6,8\n", "No dates"),
        ("time,hs,tp\n2020-01-01 00:00,1,5,9,25\n2020-01-01 01:00,1,7,9,75\n", "also decimal marks"),
        (PLAIN + "time,tp,hs\n2020-01-02 00:00,9,1.5\n", "another table.*line 10"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 24 else "",
)
def test_a_file_that_cannot_be_read_names_itself_and_the_cause(read, content, cause):
    with pytest.raises(InputError, match=rf"waves\.csv.*{cause}|{cause}.*waves\.csv"):
        read(content)
