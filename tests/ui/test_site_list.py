import numpy as np

from engine.resource.settings import Breakwater


def test_removing_a_site_selects_its_neighbour(user, make_site):
    user.open(*(make_site(np.ones(5), te=8, name=name, id=name) for name in "ABCD"))
    user.document.select(site="C")
    selected = []
    for _ in range(2):
        user.menu("Remove site")
        selected.append(user.document.site.name)
    assert selected == ["D", "B"]


def test_the_headline_keeps_nothing_of_the_last_site(user, make_site):
    wall = make_site(np.ones(5), te=8, direction=90, breakwater=Breakwater(facing=91.0))
    user.open(wall, make_site(np.ones(5), name="Heights only", id="heights"))
    figure = user.window.headline.figures["breakwater"]
    assert "facing 91°" in figure.caption.text()
    user.document.select(site="heights")
    user.settle()
    assert (figure.value.text(), "facing" in figure.caption.text()) == ("–", False)
