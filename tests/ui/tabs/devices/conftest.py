import pytest


@pytest.fixture
def page(user, make_site):
    """The Devices tab with Pelamis selected. The sea is always 2 m and 8 s, in which it gives 152 kW."""
    page = user.page("Devices")
    user.open(make_site([2.0] * 365, hours=24, te=8.0, depth=60.0))
    user.document.select(device="pelamis")
    user.settle()
    return page


@pytest.fixture
def ranked(user, page):
    """A figure of the selected device, as the ranking has it."""

    def look_up(heading):
        user.settle()
        table = page.table.table
        return table.rows[page.table.chosen_row][table.columns.index(heading)]

    return look_up
