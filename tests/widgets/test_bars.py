from widgets.charts.bars import BarChart, Bars


def test_the_numbers_of_a_bar_chart_keep_what_its_grey_means():
    bars = [Bars("A", [1, 2, 3], muted=frozenset({1, 2})), Bars("B", [4, 5, 6], muted=frozenset({2}))]
    chart = BarChart(title="", categories=["x", "y", "z"], bars=bars, value_label="", muted_label="part year")
    assert [row[-1] for row in chart.rows()] == ["Note", "", "A: part year", "part year"]
