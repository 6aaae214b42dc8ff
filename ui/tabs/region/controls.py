"""The page's settings: the hindcast and its depth, where a site may be, and how hot spots are chosen."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton

from engine.errors import InputError
from engine.region.layers import LAYERS
from engine.region.study import MOST_HOT_SPOTS, WIDEST_BUFFER_M, Ranking, Zone
from ui.tabs.region.actions import Actions
from widgets.form import Form, show_row

_DEPTH_SOURCES = {"file": "The hindcast's", "bathymetry": "The bathymetry's", "value": "One value"}


class Controls(Form):
    drawing_wanted = Signal()
    ranked_by = Signal(str)

    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self._actions = actions
        self._zones: tuple[Zone, ...] = ()
        self.opener = self._menu_button(
            "Open a hindcast", {"&Files…": actions.open_files, "A f&older of files…": actions.open_folder}
        )
        tip = "The bathymetry is the one on the page “Carry waves to the shore”."
        self.source = self.choice(
            "Depth", _DEPTH_SOURCES, lambda kind: actions.set_depth(depth_source=kind), tip
        )
        self.one_depth = self.number(
            "Every cell", "m", 0.1, 11_000, lambda m: actions.set_depth(depth=m), step=5
        )
        self._add_limits()
        self._add_zones()
        self._add_ranking()

    def _menu_button(self, text: str, items: Mapping[str, Callable[[], object]]) -> QPushButton:
        button = QPushButton(text)
        menu = QMenu(button)
        for label, action in items.items():
            menu.addAction(label, action)
        button.setMenu(menu)
        return self.add(button)

    def _add_limits(self) -> None:
        def limit(label: str, unit: str, name: str, low: float, tip: str) -> Any:
            def edit(value: float | None) -> None:
                self._change("Set where a site may be", "limits", **{name: value})

            return self.number(label, unit, low, 11_000, edit, tip, blank="any", step=5)

        self.heading("Where a site may be")
        self.min_depth = limit("Depth from", "m", "min_depth", 0, "The least depth allowed.")
        self.max_depth = limit("Depth to", "m", "max_depth", 0, "The greatest depth allowed.")
        tip = "The greatest distance from the shore, as the hindcast's land cells or the bathymetry show it."
        self.shore = limit("Shore within", "km", "max_shore_distance", 0.001, tip)

    def _add_zones(self) -> None:
        items = {
            "&Import GeoJSON or a shapefile…": self._actions.import_zones,
            "&Draw on the map": self.drawing_wanted.emit,
            "&Type its corners…": self._actions.type_zone,
        }
        self.zone_adder = self._menu_button("Add an exclusion zone", items)
        self.zone = self.choice("Zone", {}, lambda _: self._show_zone())
        self.name = self.text("Name", lambda name: self._edit_zone("Rename zone", name=name or "Zone"))
        tip = "A margin round the zone that is ruled out too."
        self.buffer = self.number(
            "Buffer",
            "m",
            0,
            WIDEST_BUFFER_M,
            lambda m: self._edit_zone("Set buffer", buffer=m),
            tip,
            step=500,
        )
        self.remover = self._menu_button(
            "Remove",
            {
                "&This zone": self._remove_zone,
                "&All zones": lambda: self._actions.edit("Remove zones", zones=()),
            },
        )

    def _add_ranking(self) -> None:
        self.heading("Hot spots")
        self.rank_by = self.choice("Rank by", {}, self._rank_by)
        self.offer_layers(list(LAYERS), Ranking.layer)
        self.count = self.number(
            "How many",
            "",
            1,
            MOST_HOT_SPOTS,
            lambda n: self._change("Set hot spots", "ranking", count=round(n)),
        )
        self.spacing = self.number(
            "Apart",
            "km",
            0,
            20_000,
            lambda km: self._change("Set hot spots", "ranking", spacing=km),
            "The least distance between two hot spots.",
            blank="about 3 cells",
            step=5,
        )

    def _rank_by(self, layer: str) -> None:
        self._change("Rank hot spots", "ranking", layer=layer)
        self.ranked_by.emit(layer)

    def _change(self, text: str, part: str, **change: Any) -> None:
        try:
            changed = replace(getattr(self._actions.study, part), **change)
        except InputError as error:
            self._actions.document.complained.emit(str(error))
            self.sync()
        else:
            self._actions.edit(text, tuple(change), **{part: changed})

    def _edit_zone(self, text: str, **change: Any) -> None:
        zones, number = list(self._zones), self.zone.value
        zones[number] = replace(zones[number], **change)
        self._actions.edit(text, (number, *change), zones=tuple(zones))

    def _remove_zone(self) -> None:
        number = self.zone.value
        self._actions.edit("Remove zone", zones=self._zones[:number] + self._zones[number + 1 :])

    def _show_zone(self) -> None:
        if self._zones:
            self.name.show_value(self._zones[self.zone.value].name)
            self.buffer.show_value(self._zones[self.zone.value].buffer)

    def offer_layers(self, available: list[str], ranked_by: str) -> None:
        self.rank_by.set_choices({key: LAYERS[key].label for key in available if LAYERS[key].best})
        self.rank_by.show_value(ranked_by)

    def sync(self) -> None:
        study = self._actions.study
        self.source.show_value(study.depth_source)
        self.one_depth.show_value(study.depth)
        self.min_depth.show_value(study.limits.min_depth)
        self.max_depth.show_value(study.limits.max_depth)
        self.shore.show_value(study.limits.max_shore_distance)
        self.count.show_value(study.ranking.count)
        self.spacing.show_value(study.ranking.spacing)
        show_row(self.one_depth, study.depth_source == "value")
        known = set(map(id, self._zones))
        new = [number for number, zone in enumerate(study.zones) if id(zone) not in known]
        chosen = new[0] if new else min(self.zone.value or 0, len(study.zones) - 1)
        self._zones = study.zones
        self.zone.set_choices({number: zone.name for number, zone in enumerate(study.zones)})
        self.zone.show_value(chosen)
        self._show_zone()
        for field in (self.zone, self.name, self.buffer, self.remover):
            show_row(field, bool(study.zones))
