"""Small synthetic hindcasts, as providers lay them out."""

import numpy as np
import xarray as xr

UNITS = {"swh": "m", "mwp": "s", "pp1d": "s", "mp2": "s", "mwd": "degree", "wmb": "m"}


def times(start, end, hours=3):
    return np.arange(start, end, np.timedelta64(hours, "h"), dtype="datetime64[s]")


def hindcast(time, latitude=(41.0, 40.5), longitude=(350.0, 350.5, 351.0), seed=0):
    """ERA5's names, with rough winters, falling latitudes and longitudes from 0 to 360."""
    random = np.random.default_rng(seed)
    shape = (len(time), len(latitude), len(longitude))
    winter = np.cos(2 * np.pi * time.astype("datetime64[D]").astype(float) / 365.25)[:, None, None]
    hs = np.round(random.gamma(4, 0.45, shape) * (1 + 0.45 * winter), 2)
    te = np.round(5 + 1.3 * hs + random.uniform(0, 3, shape), 2)
    values = {"swh": hs, "mwp": te, "pp1d": np.round(te * 1.2, 2), "mwd": random.uniform(200, 340, shape)}
    return xr.Dataset(
        {
            name: (("time", "latitude", "longitude"), array, {"units": UNITS[name]})
            for name, array in values.items()
        },
        {"time": time, "latitude": list(latitude), "longitude": list(longitude)},
    )


def steady(hs, latitude, longitude, te=8.0, depth=None):
    """Two days in which each cell keeps its own Hs. NaN is land."""
    data = hindcast(times("2020-01-01", "2020-01-03"), latitude, longitude).drop_vars("pp1d")
    data["swh"][:], data["mwp"][:] = hs, te
    if depth is not None:
        data["wmb"] = (
            ("latitude", "longitude"),
            np.broadcast_to(depth, data["swh"].shape[1:]),
            {"units": "m"},
        )
    return data


def save(data, path, **options):
    data.to_netcdf(path, **{"engine": "h5netcdf", **options})
    return path
