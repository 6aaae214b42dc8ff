"""Damaged files give a result or a clear error, and nothing else. WAVEYIELD_FUZZ sets how many are tried."""

import gzip
import io
import os
import random
import re
import zipfile

import numpy as np
import openpyxl
import pytest

from engine.errors import InputError
from engine.readers import ImportOptions, read_sites
from engine.readers.bin_labels import bin_axis
from engine.readers.cells import read_cells
from engine.readers.quality import possible

TRIES = int(os.environ.get("WAVEYIELD_FUZZ", "25"))
TEXTS = {
    "iso": "# lat: 41 19 N, lon: 8.9 W, depth: 30 m\ntime,station,Hs (m),Hs_QC,Tp,Dir,lat,lon\n"
    + "".join(f"2020-01-13T0{n}:00Z,{name},1.{n},1,9.5,27{n},41,-9\n" for n in range(4) for name in "AB"),
    "spaces": "#YY MM DD hh mm WVHT   DPD MWD\n#yr mo dy hr mn    m   sec deg\n"
    + "".join(f"96 01 13 0{n} 00  1.{n}0  9.50 270\n" for n in range(6)),
    "commas": "Valor nulo: -9\nFecha;Hora;Altura significativa (cm);fp\n"
    + "".join(f'1{n}/01/2020;{n}:30 PM;"15{n},5";0,1\n' for n in range(6)),
    "numbers": "epoch\tHs\tT\n" + "".join(f"157887{n}600\t1.5\t8\n" for n in range(6)),
    "long": "time,parameter,unit,value\n"
    + "".join(f"2020011{n}.03,{name},{n + 1}\n" for n in range(3) for name in ("Hm0,m", "Tz,s")),
    "spotter": "Epoch Time,Hs,f_0,f_1,df_0,df_1,varianceDensity_0,varianceDensity_1\n"
    + "".join(f"157887{n}600,1.5,0.1,0.2,0.1,0.1,1,0.4\n" for n in range(3)),
    "scatter": "Hs/Te,<7,7-9,9-11,Total\n0-1,10,20,0,30\n1-2,5,40,10,55\n>2,0,5,10,15\n",
    "centres": "Hs / Te 6 8 10\n0.5 10 20 0\n1.5 5 40 10\n2.5 0 5 10\n",
    "list": "Hs,Te,Hours\n0.5,6,10\n0.5,8,20\n1.5,6,5\n1.5,8,40\n",
}
PIECES = [
    *"\n\r\t ,;|\"'#%()[]<>-+.:/\\0é٣\0\x1a\x0c\x85\u2028",
    *("", "nan", "inf", "-inf", "1e308", "-1e308", "1e-320", "9" * 30, "True", "Hs", "time", "PM", "UTC+99"),
]
OPTIONS = [
    ImportOptions(points=("all",), period="te"),
    ImportOptions(points=("41,-9",), time_zone="Europe/Lisbon", date_order="dmy", decimal=","),
    ImportOptions(columns={"1": "time", "2": "hs", "3": "clock"}, units={"hs": "ft"}, convention="to"),
]


def damaged(text, chance):
    words = re.findall(r"\w+|.", text, re.DOTALL)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(words) + 1)
        end = start + chance.choice([0, 1, 1, 1, 2, 9, 9999])
        words[start:end] = chance.choice([[chance.choice(PIECES)]] * 4 + [words[start : start + 9] * 2])
    if chance.random() < 0.2:
        old, new = chance.choice([*words, "0"]), chance.choice(PIECES)
        words = [new if word == old else word for word in words]
    return "".join(words)


def check(path, options):
    try:
        sites = read_sites([path], options)
    except InputError as error:
        assert len(str(error).split()) >= 3
        return
    for states in (site.states for site in sites):
        assert possible("hs", states.fields["hs"]).all()
        assert all(
            (possible(name, values) | np.isnan(values)).all() for name, values in states.fields.items()
        )
        assert states.time is None or (np.diff(states.time).astype(int) > 0).all()
        assert states.bins is None or (
            states.bins.share.sum() == pytest.approx(1) and states.bins.hs_width.min() > 0
        )


@pytest.mark.parametrize("name", TEXTS)
def test_damaged_text(write, name):
    for seed in range(TRIES):
        chance = random.Random(seed)
        path = write(damaged(TEXTS[name], chance))
        check(path, chance.choice([OPTIONS[0], *OPTIONS]))
        try:
            cells = read_cells(path)
            assert bin_axis(cells.rows[0][1:4], "here", cells.decimal).widths.min() > 0
        except InputError as error:
            assert len(str(error).split()) >= 3


def packed(kind):
    stream = io.BytesIO()
    if kind == "gzip":
        return gzip.compress(TEXTS["iso"].encode(), mtime=0)
    if kind == "zip":
        with zipfile.ZipFile(stream, "w") as archive:
            archive.writestr(zipfile.ZipInfo("a.csv"), TEXTS["iso"], zipfile.ZIP_DEFLATED)
    else:
        book = openpyxl.Workbook()
        for line in TEXTS["numbers"].splitlines():
            book.active.append(line.split("\t"))
        book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("kind", ["gzip", "zip", "xlsx"])
def test_damaged_archives(write, kind):
    whole = packed(kind)
    for seed in range(TRIES):
        chance, data = random.Random(seed), bytearray(whole)
        for _ in range(chance.randint(1, 3)):
            data[chance.randrange(len(data))] = chance.choice([0, 1, 12, 14, 255, chance.randrange(256)])
        check(write(bytes(data)), OPTIONS[0])
