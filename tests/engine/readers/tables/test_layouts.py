"""Providers' layouts, written from their documentation with made-up values.

Each holds the same two records: 13 January 2020 at 00:00 and 03:00 UTC, with Hs 1.5 and 2.5 m. Where it has
them, Te is 8 s, Tp 10 s, Tm01 7 s, Tz 6 s, and the waves come from 270°.
"""

import numpy as np
import pytest

VALUES = {"te": 8, "tp": 10, "tm01": 7, "tz": 6, "direction": 270}

LAYOUTS = {
    "NDBC before 1999": (
        "tp tz direction",
        """YY MM DD hh WD   WSPD GST  WVHT  DPD   APD  MWD  BAR    ATMP  WTMP  DEWP  VIS
20 01 13 00 120 05.1 06.0 01.50 10.00 06.00 270 1017.3  15.7  13.5 999.0 99.0
20 01 13 01 120 05.1 06.0 99.00 99.00 99.00 999 1017.3  15.7  13.5 999.0 99.0
20 01 13 03 120 05.1 06.0 02.50 10.00 06.00 270 1017.3  15.7  13.5 999.0 99.0""",
    ),
    "NDBC wave summary": (
        "tz direction",
        """#YY  MM DD hh mm WVHT  SwH  SwP  WWH  WWP SwD WWD  STEEPNESS  APD MWD
#yr  mo dy hr mn    m    m  sec    m  sec  -  degT     -      sec degT
2020 01 13 03 00  2.5  1.0 12.9  0.4  4.0 WNW   N    AVERAGE  6.0 270
2020 01 13 00 00  1.5  1.0 12.9  0.4  4.0 WNW   N        N/A  6.0 270""",
    ),
    "ERA5 from the CDS": (
        "te direction",
        """valid_time,mwd,mwp,swh,tp,latitude,longitude
2020-01-13 00:00:00,270.0,8.0,1.5,0.0002,41.0,-9.0
2020-01-13 03:00:00,270.0,8.0,2.5,0.0,41.0,-9.0""",
    ),
    "REDEXT": (
        "tp tz direction",
        """ CONJUNTO DE DATOS REDEXT
 CODIGO BD      2246
 LATITUD        43.500
 LONGITUD       -9.210
 PROFUNDIDAD    386 m
 Hm0  : Altura significante Espectral   (m)
 Tm02 : Periodo Medio Espectral         (s)
 DATO NULO  : Es representado por -9999.9

 AA   MM DD HH   Hm0  Tm02    Tp  Hmax Thmax   Dmd Dmd_P  Ds_P Qual_E  Ts2 Qual_Ts2  Vv_md  Dv_md

 2020 01 13 00   1.5   6.0  10.0   2.4   9.1   270   281    20    1   14.1    4      5.0    100
 2020 01 13 01   9.5   6.0  10.0   2.4   9.1   270   281    20    4   14.1    1      5.0    100
 2020 01 13 03   2.5   6.0  10.0   3.9   9.3   270   283    22    1   14.1    1      5.0    100""",
    ),
    "Portus buoy": (
        "tp tz direction",
        """Valor nulo: -9999.9
Fecha (GMT)\tAltura Máxima del Oleaje(m)\tAltura Signif. del Oleaje(m)\t\
Periodo Medio Tm02(s)\tPeriodo de Pico(s)\t\
Periodo de la Ola Maxima(s)\tDirecc. de pico de proced.(0=N,90=E)\tDirecc. Media de Proced.(0=N,90=E)
2020 01 13 00\t2.4\t1.5\t6\t10\t9\t281\t270
2020 01 13 03\t3.9\t2.5\t6\t10\t9\t281\t270""",
    ),
    "Cefas WaveNet": (
        "tp tz direction",
        """Time (GMT),Dominant (peak) wave period (s),Average (zero crossing) wave period (s),\
Significant wave height (Hm0) (m),Dominant (peak) wave direction (degrees),\
Wave spread (degrees),Temperature (°C)
2020-01-13T00:00:00,10,6,1.5,270,20,9.1
2020-01-13T03:00:00,10,6,2.5,270,20,9.1""",
    ),
    "a row for each parameter": (
        "tp direction",
        """Date/Time,Deployment,Parameter,Unit,ResultMean
13/01/2020 00:00:00,WEST/012,Significant wave height,cm,150
13/01/2020 00:00:00,WEST/012,Tpeak,s,10
13/01/2020 00:00:00,WEST/012,TEMP,degC,9
13/01/2020 00:00:00,WEST/012,W_PDIR,deg,270
13/01/2020 03:00:00,WEST/012,W_PDIR,deg,270
13/01/2020 03:00:00,WEST/012,Tpeak,s,10
13/01/2020 03:00:00,WEST/012,Significant wave height,cm,250""",
    ),
    "Instituto Hidrográfico": (
        "tp tz direction",
        """Bóia ondógrafo de Leixões
Data;Hora;HMAX (m);HS (m);TZ (s);TMAX (s);TP (s);THTP (º);SPRTP (º);Temp (ºC)
13-01-2020;00:00;2,4;1,5;6,0;14,1;10,0;270;20;13,5
13-01-2020;03:00;3,9;2,5;6,0;14,1;10,0;270;20;13,5""",
    ),
    "Portuguese in words": (
        "tp tz direction",
        """Data/Hora (UTC);Altura máxima (m);Altura significativa (m);\
Período de pico (s);Período médio T02 (s);\
Direção do vento (°);Direção média da agitação (°)
13/jan/2020 00h00;2,4;1,5;10;6;100;270
13/jan/2020 03h00;3,9;2,5;10;6;100;270""",
    ),
    "French in words": (
        "te tp direction",
        """Date;Heure (TU);Hauteur maximale (m);Hauteur significative de la houle (m);Période de pic (s);\
Période énergétique (s);Direction du vent (°);Direction de provenance au pic (°)
13 janv. 2020;0;2,4;1,5;10;8;100;270
13 janv. 2020;3;3,9;2,5;10;8;100;270""",
    ),
    "MEDS": (
        "tp",
        """STN_ID,DATE,Q_FLAG,LATITUDE,LONGITUDE,DEPTH,VCAR,VTPK,VWH$,VCMX,VTP$,WDIR,WSPD,WSS$,GSPD,WDIR,WSPD,
C46206,01/13/2020 00:00,1,48.83,126.0,73.0,1.5,10.0,1.4,2.4,9.8,100,5,5,6,100,5,
C46206,01/13/2020 01:00,4,48.83,126.0,73.0,9.5,10.0,1.4,2.4,9.8,100,5,5,6,100,5,
C46206,01/13/2020 03:00,1,48.83,126.0,73.0,2.5,10.0,2.4,3.9,9.8,100,5,5,6,100,5,""",
    ),
    "Channel Coastal Observatory": (
        "tp tz direction",
        """Date/Time (GMT)\tLatitude\tLongitude\tFlag\tHs (Hm0)(m)\tHmax (m)\tTp (s)\t\
Tz (Tm)(s)\tDirp (degrees)\t\
Spread (deg)\tSST (deg C)
13-Jan-2020 00:00:00\t50.7\t-1.6\t0\t1.5\t2.4\t10\t6\t270\t20\t9.1
13-Jan-2020 00:30:00\t50.7\t-1.6\t1\t7.5\t2.4\t10\t6\t270\t20\t9.1
13-Jan-2020 01:00:00\t9999\t9999\t9\t9999\t9999\t9999\t9999\t9999\t9999\t9999
13-Jan-2020 03:00:00\t50.7\t-1.6\t4\t2.5\t3.9\t10\t6\t270\t20\t9.1""",
    ),
    "AODN": (
        "tp tm01 direction",
        """FID,site_name,TIME,LATITUDE,LONGITUDE,water_depth,WSSH,WMXH,WPPE,WPFM,SSWMD,WPDI,WAVE_quality_control
a.1,Cape Sorell,2020-01-13T00:00:00Z,-42.1,145.0,100,1.5,2.4,10,7,270,281,1
a.2,Cape Sorell,2020-01-13T01:00:00Z,-42.1,145.0,100,9.5,2.4,10,7,270,281,4
a.3,Cape Sorell,2020-01-13T03:00:00Z,-42.1,145.0,100,2.5,3.9,10,7,270,281,1""",
    ),
    "Open-Meteo": (
        "te direction",
        """latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
54.5,10.2,0.0,3600,Europe/Berlin,GMT+1

time,swell_wave_height (m),wind_wave_height (m),wave_height (m),wave_direction (°),wave_period (s)
2020-01-13T01:00,1.0,0.4,1.5,270,8
2020-01-13T04:00,1.0,0.4,2.5,270,8""",
    ),
    "ERDDAP with CF names": (
        "tp tz direction",
        """time (UTC),depth (m),sea_surface_swell_wave_significant_height (m),\
sea_surface_wave_significant_height (m),\
sea_surface_wave_period_at_variance_spectral_density_maximum (s),sea_surface_wave_from_direction (degree),\
sea_surface_wave_mean_period_from_variance_spectral_density_second_frequency_moment (s),wind_from_direction
2020-01-13T00:00:00Z,0,1.0,1.5,10,270,6,100
2020-01-13T03:00:00Z,0,1.0,2.5,10,270,6,100""",
    ),
    "Queensland, later files": (
        "tp tz direction",
        """Date/Time (AEST),Hs (m),Hmax (m),Tz (s),Tp (s),Peak Direction (degrees),SST (degrees C)
2020-01-13T10:00,1.5,2.4,6,10,270,25
2020-01-13T13:00,2.5,3.9,6,10,270,25""",
    ),
    "Datawell with a row of units": (
        "te tp tz direction",
        """Timestamp,Hm0,TI,TE,T1,Tz,T3,Tp,Dirp,Sprp
,cm,s,s,s,s,s,s,rad,rad
1578873600,150,9,8,7.1,6,5,10,4.712389,0.3
1578884400,250,9,8,7.1,6,5,10,4.712389,0.3""",
    ),
    "a data logger": (
        "tp direction",
        """"TOA5","Pier","CR1000","1234","CR1000.Std.32","CPU:waves.CR1","5","Waves"
"TIMESTAMP","RECORD","Hs","Tp","WaveDir"
"TS","RN","feet","seconds","degrees"
"","","Smp","Smp","Smp"
"2020-01-13 00:00:00",1,4.92126,10,270
"2020-01-13 01:00:00",2,"NAN","NAN","NAN"
"2020-01-13 03:00:00",3,8.2021,10,270""",
    ),
    "MIKE text": (
        "tp tm01 tz direction",
        """Point output
Time\tPoint 1: Sign. Wave Height\tPoint 1: Peak Wave Period\t\
Point 1: Wave Period, T01\tPoint 1: Wave Period, T02\t\
Point 1: Mean Wave Direction
2020-01-13 00:00:00\t1.5\t10\t7\t6\t270
2020-01-13 03:00:00\t2.5\t10\t7\t6\t270""",
    ),
    "headings over groups of columns": (
        "tp direction",
        """,Swell,,,Total sea,,,Wind,
Time,Hs,Tp,Dir,Hs,Tp,Dir,Speed,Dir
2020-01-13 00:00,1.0,14,300,1.5,10,270,5,100
2020-01-13 03:00,1.0,14,300,2.5,10,270,5,100""",
    ),
    "blanks between a date and its time": (
        "tp direction",
        """# time   Hs [m]   fp [Hz]   Dir (going to)
2020-01-13 00:00   1,5   0,1   90
2020-01-13 03:00   2,5   0,1   90
End of data: 2 records""",
    ),
    "names with blanks in them": (
        "tp",
        """Date        Time      Sig. wave height   Peak period
----------  --------  ----------------   -----------
01/13/2020  12:00 AM  1.5                10
01/13/2020  03:00 AM  2.5                10""",
    ),
    "a legend": (
        "te direction",
        """% X1 = significant wave height (cm)
% X2 = energy period (s)
% X3 = mean wave direction (Cartesian)
% Time zone: UTC-3
% Year DOY Hour X1 X2 X3
2020 12 21 150 8 0
2020 13 0 250 8 0""",
    ),
    "Copernicus in situ": (
        "tp",
        """variable,platform_id,time,longitude,latitude,depth,value,value_qc
VHM0,6200024,2020-01-13T00:00:00Z,-3.0,43.6,0,1.5,1
VHM0,6200024,2020-01-13T01:00:00Z,-3.0,43.6,0,9.5,4
VHM0,6200024,2020-01-13T03:00:00Z,-3.0,43.6,0,2.5,1
VTPK,6200024,2020-01-13T00:00:00Z,-3.0,43.6,0,10,1
VTPK,6200024,2020-01-13T03:00:00Z,-3.0,43.6,0,10,1""",
    ),
    "names on two lines": (
        "tp direction",
        "Date,Significant,Peak,Mean\n,wave height,period,direction\n,(m),(s),(deg)\n"
        "2020-01-13 00:00,1.5,10,270\n2020-01-13 03:00,2.5,10,270",
    ),
    "fixed widths with blank columns": (
        "tp direction",
        """YEAR MO DY HR MN   Hs  Depth    Tp   Dp   Pres   Temp
2020 01 13 00 00  1.50        10.00 270          14.1
2020 01 13 03 00  2.50        10.00 270          14.1""",
    ),
    "hours, minutes and seconds under one name": (
        "tp",
        "Date Time Hs fp\n20200113 0 00 00 1.5 0.1\n20200113 3 00 00 2.5 0.1",
    ),
    "two directions with one name": (
        "direction",
        "Time,Wind speed,Direction,Hs,Direction\n2020-01-13 00:00,5,100,1.5,270\n2020-01-13 "
        "03:00,5,100,2.5,270",
    ),
    "single letters": ("tp", "Y M D H Hs Tp\n2020 1 13 0 1.5 10\n2020 1 13 3 2.5 10"),
    "an index from pandas": ("te", ",Hm0,Tm-10\n2020-01-13 00:00:00,1.5,8\n2020-01-13 03:00:00,2.5,8"),
    "row names from R": (
        "tp",
        '"date" "hs" "tp"\n"1" "2020-01-13 00:00" 1.5 10\n"2" "2020-01-13 03:00" 2.5 10',
    ),
    "units after underscores": (
        "te tp",
        "time_utc,hs_cm,te_s,Tp_s\n2020011300,150,8,10\n2020011303,250,8,10",
    ),
    "compass points": (
        "tp direction",
        "Fecha|Hs|Tp|Dirección\n13.01.2020 0:00|1.5|10|O\n13.01.2020 3:00|2.5|10|W",
    ),
    "a transferred point": (
        "te tp direction power net_power",
        """time,hs,te,tp,direction,power_kw_m,net_power_kw_m
2020-01-13T00:00:00Z,1.5,8,10,270,9,8
2020-01-13T03:00:00Z,2.5,8,10,270,25,23""",
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_sea(read, layout):
    names, text = LAYOUTS[layout]
    states = read(text + "\n").states
    assert states.time.astype(str).tolist() == ["2020-01-13T00:00:00", "2020-01-13T03:00:00"]
    assert set(states.fields) == {"hs", *names.split()}
    np.testing.assert_allclose(states.fields["hs"], [1.5, 2.5], rtol=1e-5)
    for name in set(names.split()) & set(VALUES):
        np.testing.assert_allclose(states.fields[name], VALUES[name], rtol=1e-5, err_msg=name)


@pytest.mark.parametrize(
    ("layout", "place"),
    [
        ("REDEXT", (43.5, -9.21, 386)),
        ("MEDS", (48.83, -126, 73)),
        ("AODN", (-42.1, 145, 100)),
        ("Open-Meteo", (54.5, 10.2, None)),
        ("Channel Coastal Observatory", (50.7, -1.6, None)),
        ("ERDDAP with CF names", (None, None, None)),
    ],
)
def test_position_and_water_depth_are_taken_where_given(read, layout, place):
    site = read(LAYOUTS[layout][1])
    assert (site.latitude, site.longitude, site.depth) == place


@pytest.mark.parametrize(
    ("line", "place"),
    [
        ("Latitude: 41° 19.00' N  Longitude: 8° 59.00' W  Depth: 83 m", (41.3167, -8.9833, 83)),
        ("Lat 33 46 30 S, Long 151 25 00 E, Water depth (ft) = 100", (-33.775, 151.4167, 30.48)),
        ("# latitude: 41.2, longitude: -8.9, depth: 30 m", (41.2, -8.9, 30)),
        ("Latitud: 43,5º N; Longitud: 9,25º O; Sensor depth: 3 m", (43.5, -9.25, None)),
    ],
)
def test_a_position_above_the_table_is_read_however_it_is_written(read, line, place):
    site = read(f"{line}\ntime;hs;tp\n2020-01-13 00:00;1.5;10\n")
    assert (site.latitude, site.longitude, site.depth) == pytest.approx(place, abs=1e-4)


def test_only_a_transferred_point_uses_its_own_power_unasked(read):
    assert read(LAYOUTS["a transferred point"][1]).use_file_power
    assert not read("time,hs,te,cge\n2020-01-13,1.5,8,9\n").use_file_power
