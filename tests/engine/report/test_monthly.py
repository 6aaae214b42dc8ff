import math

import numpy as np
import pandas as pd
import pytest

from engine.assessment import assess
from engine.report.monthly import monthly_tables


def test_each_month_agrees_with_pandas(make_site):
    site = make_site(np.random.default_rng(5).gamma(4.0, 0.5, 8760), te=8.0)
    table = next(monthly_tables(assess(site)))
    assert table.columns[6:] == [f"Hs {name} (m)" for name in ("mean", "std. dev.", "10th", "50th", "90th")]
    hs = pd.Series(site.states.fields["hs"], site.states.time)
    for row, (_, month) in zip(table.rows, hs.groupby(hs.index.month), strict=False):
        levels = np.quantile(month, [0.1, 0.5, 0.9], method="inverted_cdf")
        assert row[6:] == pytest.approx([month.mean(), month.std(ddof=0), *levels])
        assert row[1] == pytest.approx(15.6886 / 4 * (month**2).mean(), rel=1e-4)


def test_a_month_without_records_is_unknown(make_site):
    january, february = next(monthly_tables(assess(make_site([2.0] * 100, te=8.0)))).rows[:2]
    assert january[6] == pytest.approx(2.0)
    assert all(map(math.isnan, february[1:]))
