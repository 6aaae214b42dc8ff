"""Tables in which the wrong column or line is easily taken. The rows are made up.

In each, Hs is 1.5 m and Tp 10 s from 270°, on 3 January 2020 at 06:00 UTC.
"""

import pytest

from engine.readers import Question
from engine.readers.data_file import plain_file
from engine.readers.swan_table import read_columns

TIME = "2020-01-03 06:00:00"
TABLES = {
    "a current's direction": f"time,Hs,Tp,MeanCurDirTo,PeakDirection\n{TIME},1.5,10,33,270",
    "a mean direction of something unknown": f"time,Hs,Tp,Mean Drift Dir,Dp\n{TIME},1.5,10,33,270",
    "three decimals": f"time,H3,Hm0,fp,Tp,Dir\n{TIME},0.9,1.500,0.2,10.000,270",
    "MIKE's partitions and numbered units": (
        "Time\tSign. Wave Height, W\tPeak Wave Period, S\tSign. Wave Height\tPeak Wave Period\tMWD\n"
        f"Unit\t100079\t1000\t0\t100080\t1400\t0\t100080\t1400\n{TIME}\t0.5\t14\t1.5\t10\t270"
    ),
    "Oceanweather": "CCYYMM,DDHHmm,WD,WS,ETOT,TP,VMD,TPSe,HS\n202001,30600,45,7,0.14,10,90,4,1.5",
    "Octopus": "CCYYMM,DDHHmm,Tp,VMD,HSig,DomDr\n202001,'030600,10,270,1.5,260",
    "CDIP's blank columns": (
        "YEAR MO DY HR MN   Hs   Tp   Dp    Depth   Ta    Pres   Wspd Wdir Temp  Temp\n"
        "       UTC          m   sec  deg     m     sec    mB    m/s  deg  Air(C) Sea(C)\n"
        "2020 01 03 06 00  1.50 10.00 270           7.00                            15.2"
    ),
    "rows that hold the names of columns": "variable,platform_type,time,longitude,latitude,value\n"
    + "\n".join(f"{name},MO,{TIME},-3,43,{n}" for name, n in (("VHM0", 1.5), ("VTPK", 10), ("VMDR", 270))),
    "Rijkswaterstaat": "GROOTHEID_ CODE;PARAMETER_ CODE;EENHEID_CODE;WAARNEMINGDATUM;"
    "WAARNEMINGTIJD (MET/CET);NUMERIEKEWAARDE\n"
    + "\n".join(
        f"{name};2020-01-03;07:00:00;{n}"
        for name, n in (("Hm0;;cm", 150), ("Fp;;Hz", "0,1"), ("Th0;;graad", 270))
    ),
    "a forecast's run time": f"time,valid_time,swh,pp1d,mwd\n2020-01-01 00:00:00,{TIME},1.5,10,270",
    "a time of day on day zero": "Date,Time,Hs,Tp,Dir\n2020-01-03,1899-12-31 06:00:00,1.5,10,270",
    "hours with a letter": "Data;Hora;Hs (0,1 m);Tp;Dir\n2020-01-03;06h;15;10;270",
    "a band of the spectrum": f"time,Sig height low frequency,Sig height,Tp,Dir\n{TIME},1,1.5,10,270",
    "lists inside cells": f"time,hs,tp,dir,bands\n{TIME},1.5,10,270,{';'.join('123456789')}",
    "Italian": "Data;Ora;Altezza significativa;Periodo di picco;Direzione\n2020-01-03;06:00;1,5;10;270",
    "wrapped headings": f'Date,"Hs\n(cm)","Peak\nperiod (s)","Wave\ndirection"\n{TIME},150,10,270',
    "Datawell without a header": f"{TIME},10,270,20,6,150,8,7,4,8.3,9.1,9.9,0.5,0.8,1.2,0.03,25,11,7",
    "WIS without a header": "20200103060000 63218 36.25 -75.58 7 45 0.2 1.2 0.1 1.5 9.9 10 8 7 6 270 30"
    + " 0.5 4 4 4 4 4 45 30" * 2,
}


@pytest.mark.parametrize("name", TABLES)
def test_the_total_sea_is_found(read, name):
    site = read(TABLES[name] + "\n")
    assert site.states.time.astype(str).tolist() == ["2020-01-03T06:00:00"]
    assert [site.states.fields[own][0] for own in ("hs", "tp", "direction")] == pytest.approx([1.5, 10, 270])
    assert not site.source.dropped


def test_a_period_that_may_be_either_of_two_kinds_is_asked_about(read):
    assert "te" in read(f"time;Hs;Tm0,-1\n{TIME};1.5;8\n").states.fields
    with pytest.raises(Question, match="Which kind of period"):
        read(f"time;Hs;Tm0-1\n{TIME};1.5;8\n")


def test_a_lone_column_is_named_though_its_times_are_not(read):
    assert read(f",hs\n{TIME},1.5\n").states.fields["hs"].tolist() == [1.5]


def test_an_empty_column_of_te_does_not_displace_the_mean_period(read):
    assert read(f"time,Te,Tavg,Hm0\n{TIME},,6,1.5\n").states.fields["tz"].tolist() == [6]


def test_a_heading_over_the_names_does_not_hide_the_position(read):
    site = read(f"When,Values,,,,,\ntime,lat,lon,depth,hs,temp,temp\n{TIME},41,-9,80,1.5,9,9\n")
    assert (site.latitude, site.longitude, site.depth) == (41, -9, 80)


def test_a_position_depth_or_direction_that_cannot_be_read_is_mentioned(read):
    said = " ".join(read(f"time,lat,lon,depth,hs,dir\n{TIME},41,(9),deep,1.5,westerly\n").source.warnings)
    assert all(words in said for words in ("position could not", '"depth" was not', "no directions"))


def test_numbered_stations_are_offered_by_their_names(read):
    text = "buoy_id,Name,time,hs\n" + f"7,North,{TIME},1.5\n8,South,{TIME},2.5\n" * 2
    with pytest.raises(Question, match='"North", "South"'):
        read(text)
    assert read(text, points=("8",)).states.fields["hs"][0] == 2.5


@pytest.mark.filterwarnings("error")
def test_absurd_values_of_a_swan_table_are_masked(write):
    rows = "1.5 8.0 1.0 1.0\n1E308 8.0 1.0 1.0\n1.5 -1E200 1E308 1.0\n"
    text = f"% SWAN version:41\n% Hsig Tm_10 X-Transp Y-Transp\n% [m] [sec] [m3/s] [m3/s]\n{rows}"
    fields = read_columns(plain_file(write(text))).fields
    assert [(fields[name] ** 2 > 0).tolist() for name in ("hs", "te", "power")] == [
        [True, False, True],
        [True, True, False],
        [True, False, False],
    ]
