"""Delimited text."""

import numpy as np

from engine.progress import Progress
from engine.readers.data_file import DataFile
from engine.readers.decoding import looks_binary
from engine.readers.options import ImportOptions, NoWaveData
from engine.readers.reading import Reading
from engine.waves.states import QUANTITIES


def recognises(file: DataFile) -> bool:
    return not looks_binary("\n".join(file.head_lines[:50]))


def read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    import pandas as pd

    with file.open() as stream:
        frame = pd.read_csv(stream, comment="#")
    frame = frame.rename(columns=str.lower).rename(columns={"swh": "hs", "pp1d": "tp", "mwd": "direction"})
    if "hs" not in frame or "time" not in frame:
        raise NoWaveData(f"{file.name} has no time and Hs columns.")
    time = pd.to_datetime(frame["time"], utc=True).dt.tz_convert(None).to_numpy()
    return [
        Reading(
            "Text table", time, {name: np.array(frame[name], float) for name in QUANTITIES if name in frame}
        )
    ]
