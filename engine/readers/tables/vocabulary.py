"""The symbols and words, in English, the Romance languages, Dutch and German, that name a table's columns."""

from engine.waves.states import QUANTITIES

TIME_PARTS = (
    "year",
    "month",
    "day",
    "day_of_year",
    "year_and_month",
    "day_and_time",
    "hour",
    "minute",
    "second",
)
TIME_ROLES = ("time", "clock", *TIME_PARTS)
# The parts that make a date when they come together.
DATES = ({"year", "month", "day"}, {"year", "day_of_year"}, {"year_and_month", "day_and_time"})

# What a column can be taken for → its label.
ROLES = {
    **{name: quantity.label for name, quantity in QUANTITIES.items()},
    "time": "Date and time",
    "clock": "Time of day",
    **{name: name.replace("_", " ").capitalize() for name in TIME_PARTS},
    "station": "Station",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "depth": "Water depth",
    "flag": "Quality flag",
    "parameter": "Parameter name",
    "value": "Parameter value",
}
# Periods whose name does not say which kind they are.
MEAN_PERIOD, ANY_PERIOD = "mean period", "period"


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Role → its symbols, without punctuation, from the most wanted group to the least.
SYMBOLS = {
    "hs": (
        "hm0 hmo vhm0 wvht vcar wssh",
        "hs hsig hsign hsignif swh htsgw vghs sigwh sigwaveht hmzero wavehs thgt swvht swvht1",
        "h13 h13d vavh whth h3 vwh hsd hthird",
    ),
    "te": ("te vtm10 tm10 tmm10 tm1m0 t0m1 tm0m1 tmminus10 tenergy",),
    "tp": (
        "pp1d vtpk dpd wppe wavetp",
        "tp tpeak tpico tpic tpk pwp rtp rtpeak perpw tpp tper",
        "tps tpsmoo vtp tp1 fp fpeak",
    ),
    "tm01": ("tm01 t01 tm1 mp1 vtm01 wpfm waveta",),
    "tz": ("tm02 t02 tm2 mp2 vtm02 wpsm", "tz tzero vtza apd avp wpmh tavgd tzc wavetz"),
    MEAN_PERIOD: ("tm tmean tmed tmoy tavg tav ta mwp vgta",),
    ANY_PERIOD: ("t per",),
    "direction": (
        "mwd vmdr dirm mdir dmd dm thetam thq sswmd wmdr thmean dmean dirmed wvdir wvdir1 mwdir vmd th0",
        "dir theta",
        "dp dirp pdir vped thetap thtp dirtp dmdp wpdi wpdir pkdir dirpw pwd dpeak dpm thp dirpeak "
        "tdir wavedp",
    ),
    "power": ("cge wef powerinthefile",),
    "net_power": ("netpower",),
    "spectral_width": ("spectralwidth",),
    "resolved_power": ("resolvedpower largestdirectionallyresolvedpower",),
    "resolved_direction": ("resolveddirection directionoflargestresolvedpower",),
    "directionality": ("directionality directionalitycoefficient",),
    "year": ("year yy yyyy yr aa aaaa ano anio anyo annee an",),
    "month": ("month mm mo mon mes mois",),
    "day": ("day dd dy dia jour jj",),
    "day_of_year": ("doy dayofyear yday yearday",),
    "year_and_month": ("ccyymm yyyymm",),
    "day_and_time": ("ddhhmm",),
    "hour": ("hour hh hr hours hrs",),
    "minute": ("minute minutes min mn mi minuto minutos",),
    "second": ("second seconds sec ss seg segundo segundos seconde",),
    "latitude": ("latitude lat latitud latituden latitudes latn lats",),
    "longitude": ("longitude lon long lng longitud longitudee longitudew lone lonw",),
    "depth": (
        "waterdepth dpt wmb bottomdepth seafloordepth",
        "depth profundidad profundidade profondeur prof",
    ),
    "station": (
        "stationname sitename buoyname pointname locationname platformname",
        "station stationid stationcode stnid stn site siteid buoy buoyid point pointid location locationid "
        "platform platformid platformcode estacion estacao boya boia bouee punto ponto campagne node "
        "meetpuntidentificatie",
        "name id nombre nome nom deployment sitenumber series",
    ),
    "parameter": (
        "grootheidcode",
        "parameter parametername parametercode variable variablename param parametro parametre",
    ),
    "flag": ("valid isvalid",),
    "value": ("value resultmean result valor valeur numeriekewaarde",),
}
FREQUENCY_SYMBOLS = words("fp fpeak")
DOUBTFUL_SYMBOLS = words("tp1 h3 theta")  # the first two may be partitions
GOING_TO_SYMBOLS = words("thq")

TIME = words(
    "time times date dates datetime timestamp timestring fecha hora data datahora dateheure heure horodatage "
    "tiempo tempo temps fechahora epoch unix unixtime datenum mjd utc gmt instante datum "
    "ora zeit tijd waarnemingdatum waarnemingtijd"
)
HEIGHT = words("height heights ht hgt altura alt hauteur altezza hoogte hohe")
SIGNIFICANT = words(
    "significant sig sign signif significante significativa significative significativo "
    "signifikante characteristic"
)
PERIOD = words("period periods periodo periode per")
FREQUENCY = words("frequency freq frecuencia frequencia frequence")
PEAK = words("peak pico pic picco piek dominant dominante dom modal")
ENERGY = words("energy energia energetico energie energetique inverse")
ZERO_CROSSING = words("zero crossing upcrossing downcrossing upcross zerocrossing cero ceros zeros second")
MEAN = words("mean average avg ave medio media moyen moyenne med")
DIRECTION = words("direction dir dirn direccion direcc direcao direccao rumo direzione richting richtung")
POWER = words("power flux potencia puissance flujo fluxo")
WAVE = words(
    "wave waves ola olas oleaje onda ondas agitacao vague vagues houle ondulacao onde golf wellen wv wav"
)
GOING_TO = words(
    "to toward towards going travel travelling traveling hacia vers propagation propagacion propagacao"
)
COMING_FROM = words("from coming proced procedencia proveniencia provenance nautical")
FLAG = words("qc flag flags qcflag quality qual qualite calidad qualidade qf qflag qartod qa validity")
TOTAL = words("total totale tot combined")

# A column with one of these words is part of the sea, or not a wave parameter at all.
NOT_THE_SEA_STATE = words(
    "swell swells windsea wind winds ww sw sea viento fondo vento fundo vent vaga "
    "partition part "
    "primaire secondaire primaria secundaria primario secundario "
    "primary secondary tertiary max maximum maxima maximo maximale maximal highest min minimum minima "
    "spread spreading spr dispersion dispersao etalement width current currents corriente courant "
    "std stdev sd deviation error err bias anomaly uncertainty count rms tenth crest trough tide tidal level "
    "infragravity ig gust steepness percentile temperature temp air sensor ship compass heading battery "
    "return breaking cutoff separation sampling cur curr wnd corrente courants stroom deining "
    "low high lf hf sin cos"
)
# These change nothing: "Hs total", "observed Tp".
HARMLESS = words(
    "wave waves total totale tot obs observed measured buoy model hindcast "
    "spectral espectral spectrale 0 value "
    "of the de del da do des la le du at in true deg m s offshore all mean "
    "degree degrees grados graus degres north clockwise n tn 90 e"
)
