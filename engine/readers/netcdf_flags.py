"""Quality flags of NetCDF variables."""

import re

from engine.readers.netcdf_file import Dataset, Variable

_SUFFIXES = ("_qc", "_quality_control", "_qc_agg", "_flag", "_qc_flag", "_quality_flag")
_FOR_ALL_WAVES = ("waveFlagPrimary", "wave_quality_control")
_PASSED = re.compile(r"good|pass|accept|correct\b")
_REJECTED = re.compile(r"bad|fail|missing|questionable|suspect|doubtful|erroneous|reject|not_good")
_USUALLY_REJECTED = (3.0, 4.0, 9.0)  # doubtful, bad and missing, in the OceanSITES and QARTOD schemes alike


def find_flags(dataset: Dataset, variable: Variable, dims: set[str]) -> list[tuple[Variable, list[float]]]:
    """The flag variables that judge `variable` within `dims`, each with the values that reject it."""
    names = variable.attrs.text("ancillary_variables").replace(",", " ").split()
    names += [variable.name + suffix for suffix in _SUFFIXES] + list(_FOR_ALL_WAVES)
    flags = {flag for name in names if (flag := dataset.named(name)) and flag.numeric}
    return [
        (flag, rejected)
        for flag in sorted(flags, key=lambda flag: flag.name)
        if flag.dims and set(flag.dims) <= dims and (rejected := _rejected_values(flag))
    ]


def _rejected_values(flag: Variable) -> list[float]:
    values = flag.attrs.numbers("flag_values")
    meanings = flag.attrs.text("flag_meanings").lower().replace(",", " ").split()
    if values and len(values) == len(meanings):
        # A flag with no "good" among its meanings only gives the reasons for another flag's verdict.
        if not any(_PASSED.search(meaning) for meaning in meanings):
            return []
        return [value for value, meaning in zip(values, meanings, strict=True) if _REJECTED.search(meaning)]
    is_flag = flag.name.lower().endswith((*_SUFFIXES, "flagprimary"))
    return list(_USUALLY_REJECTED) if is_flag and not flag.attrs.numbers("flag_masks") else []
