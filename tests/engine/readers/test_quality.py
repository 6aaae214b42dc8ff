import gzip
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import Cancelled, InputError
from engine.readers import ImportOptions, limits, read_sites
from engine.readers.sites import read_stations


def table(heading, rows, first=0):
    start = np.datetime64("2020-01-01T00") + first
    return f"time,{heading}\n" + "".join(f"{start + hour}:00,{row}\n" for hour, row in enumerate(rows))


def test_markers_and_impossible_values_are_masked_field_by_field(read):
    rows = ["1,9,99", "99.00,9,10", "-1.5,9,10", "45,9,10", "1,99,360", "1,0,999", "1,-999,-99.9", "0,9,400"]
    site = read(table("hs,tp,dir", rows))
    nan = np.nan
    assert site.states.fields["hs"].tolist() == [1, 1, 1, 1, 0]
    np.testing.assert_array_equal(site.states.fields["tp"], [9, nan, nan, nan, 9])
    np.testing.assert_array_equal(site.states.fields["direction"], [99, 0, nan, nan, nan])
    assert site.source.dropped == {
        "Hs missing": 1,
        "Hs impossible": 2,
        "Tp missing (record kept)": 2,
        "Tp impossible (record kept)": 1,
        "Direction missing (record kept)": 2,
        "Direction impossible (record kept)": 1,
    }


def test_directions_from_minus_180_to_180_are_real(read):
    site = read(table("hs,dir", ["1,-90", "1,-99", "1,170", "1,-999"]))
    np.testing.assert_array_equal(site.states.fields["direction"], [270, 261, 170, np.nan])


def test_999_centimetres_is_a_marker_only_far_above_the_rest(read):
    assert read(table("hs (cm)", [99, 150, 999, 999])).states.fields["hs"].tolist() == [0.99, 1.5]
    assert len(read(table("hs (cm)", [99, 950, 999, 999])).states) == 4


def test_a_marker_may_be_declared_by_the_file_or_the_user(read):
    text = table("hs,tp", ["1.5,9", "0,9", "8.88,9"])
    assert read(f"Missing value: 0\n{text}", missing=(8.88,)).source.dropped == {"Hs missing": 2}


@given(
    st.lists(st.tuples(st.integers(0, 30), st.sampled_from(["1.5", "2.5", "", "-9", "99", "x"])), min_size=1)
)
def test_every_row_is_kept_or_counted_and_times_rise(tmp_path_factory, rows):
    path = tmp_path_factory.mktemp("rows") / "waves.csv"
    path.write_text("time,hs,tp\n" + "".join(f"2020-01-{day + 1:02} 00:00,{hs},9\n" for day, hs in rows))
    [site] = read_sites([path])
    assert len(site.states) + sum(site.source.dropped.values()) == len(rows)
    expected = {day: float(hs) for day, hs in reversed(rows) if hs in ("1.5", "2.5")}
    assert site.states.fields["hs"].tolist() == [expected[day] for day in sorted(expected)]


def test_files_are_merged_in_time_and_their_overlap_is_counted(write):
    late = write(table("Tp,Hs (cm),Te", ["9,300,8", "9,400,8", "9,500,8"], first=2), "pier_2021.csv")
    early = write(table("hs,tp", ["1,9", "2,9", "3,9"]), "pier_2020.csv")
    [site] = read_sites([early, late])
    assert site.name == "pier"
    assert site.states.fields["hs"].tolist() == [1, 2, 3, 4, 5]
    np.testing.assert_array_equal(site.states.fields["te"], [np.nan, np.nan, 8, 8, 8])
    assert site.source.dropped == {"overlap between files": 1}
    assert [len(file.sha256) for file in site.source.files] == [64, 64]


def test_a_file_for_each_variable_makes_one_site(write):
    [site] = read_sites([write(table("VTPK", [8, 9, 10]), "tp.csv"), write(table("VHM0", [1, 2]), "hs.csv")])
    assert site.states.fields["tp"].tolist() == [8, 9]
    assert site.source.dropped == {"no Hs at that time": 1}


def test_merging_two_stations_is_not_silent(write):
    paths = [write(table("hs,tp", [f"{hs},9"] * 4), f"{hs}.csv") for hs in (1, 2)]
    assert any("may not be of one station" in text for text in read_sites(paths)[0].source.warnings)


def test_files_are_grouped_by_station(write):
    def file(name, latitude, first):
        return write(f"# lat: {latitude}, lon: -9\n" + table("hs,tp", ["1,9"] * 4, first), name)

    sites = read_stations([file("a1.csv", 41, 0), file("b.csv", 42, 0), file("a2.csv", 41.001, 4)])
    assert [(site.name, len(site.states)) for site in sites] == [("a", 8), ("b", 4)]


def test_files_of_two_providers_stay_apart_or_warn(write):
    paths = [write(table("swh,mwp", ["1,9"]), "era5.csv"), write(table("VHM0", ["1"], 5), "copernicus.csv")]
    assert len(read_stations(paths)) == 2
    assert any("different providers" in text for text in read_sites(paths)[0].source.warnings)


def test_an_option_that_misses_its_mark_is_not_passed_over(read):
    text = table("Hsig,lat,lon", ["1,41,-9"])
    with pytest.raises(InputError, match='A unit is given for "hsig"'):
        read(text, units={"hsig": "ft"})
    assert "The data are from 111 km away from 42,-9." in read(text, points=("42,-9",)).source.warnings
    assert any('not call "B2"' in note for note in read(text, points=("B2",)).source.warnings)


def test_too_many_records_are_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "MOST_RECORDS", 10)
    with pytest.raises(InputError, match="limit of 10 records"):
        read(table("hs", [1] * 11))


def test_an_archive_that_unpacks_too_far_is_refused(read, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 1000)
    text = table("hs", [1] * 100)
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("big.csv", text)
    for packed in (gzip.compress(text.encode()), (tmp_path / "big.zip").read_bytes()):
        with pytest.raises(InputError, match="unpacks to more than"):
            read(packed)


def test_reading_can_be_cancelled(write):
    def cancel(fraction, message):
        raise Cancelled

    with pytest.raises(Cancelled):
        read_sites([write(table("hs", [1]))], progress=cancel)


def test_options_survive_being_saved_and_ignore_what_they_do_not_know():
    options = ImportOptions(
        ("A",), {"H": "hs"}, {"hs": "cm"}, "te", "dmy", "UTC+1", "to", (-1.0,), ",", "S", True
    )
    assert ImportOptions.from_json(options.to_json()) == options
    assert (
        ImportOptions.from_json('{"points": 3, "new": 1}') == ImportOptions.from_json("[") == ImportOptions()
    )
