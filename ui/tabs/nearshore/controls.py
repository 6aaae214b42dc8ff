"""The side form: the sea bed, the chosen point, and the model."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from engine.nearshore.study import Point
from ui.file_dialogs import file_to_open
from ui.page import SIDE_WIDTH
from ui.tabs.nearshore.actions import Actions, set_swan_program, swan_program
from ui.tabs.nearshore.dialogs import FARTHEST, ask_contour, ask_position
from widgets.charts.map import coordinate_names
from widgets.form import Form, enable_row, relabel_row, show_row
from widgets.text import plain_tip


class Controls(Form):
    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self._actions = actions
        self._chosen: int | None = None
        self._add_sea_bed()
        self._add_points()
        self._add_model()
        self._add_swan()
        self._add_more()

    def _add_sea_bed(self) -> None:
        self.load = self.button("Load bathymetry…", self._actions.load_bathymetry)
        self.about = self.note()
        self.positive = self.choice(
            "Values are",
            {"down": "Depths", "up": "Elevations"},
            lambda way: self._actions.correct_bathymetry(lambda bed: bed.taken_as(way)),
            "If the map has land and sea the wrong way round, change this.",
        )

    def _add_points(self) -> None:
        actions = self._actions
        self.heading("Points: click the map to add one")
        self.points_menu = QMenu(self)
        self.points_menu.addAction("Add at a &position…", self._ask_position)
        self.points_menu.addAction(
            "Add along a &contour…", lambda: ask_contour(self, actions.add_along_contour)
        )
        self.points_menu.addAction("Add from a &file…", actions.add_from_file)
        self.points_menu.addSeparator()
        self._removals = (
            self.points_menu.addAction("&Remove the chosen point", self.remove_chosen),
            self.points_menu.addAction(
                "Remove &all", lambda: actions.remove_points(range(len(actions.study.points)))
            ),
        )
        self.button("Add or remove", lambda: None).setMenu(self.points_menu)
        self.name = self.text("Name", lambda name: self._edit_point(name=name))
        self.east = self.number("x", "", -FARTHEST, FARTHEST, lambda x: self._edit_point(x=x), step=0)
        self.north = self.number("y", "", -FARTHEST, FARTHEST, lambda y: self._edit_point(y=y), step=0)
        for field in (self.east, self.north):
            field.setButtonSymbols(field.ButtonSymbols.NoButtons)

    def _add_model(self) -> None:
        actions = self._actions
        self.heading("Waves")
        self.offshore = self.choice(
            "Offshore site",
            {},
            lambda site: actions.edit("Choose the offshore site", offshore_site_id=site),
            "Its records enter all along the green edges of the map.",
        )
        self.model = self.choice(
            "Model",
            {"rays": "Built-in", "swan": "SWAN"},
            lambda model: actions.edit_settings("Choose the model", model=model),
            "The built-in model takes seconds. SWAN, which you install yourself, takes hours.",
        )
        self.level = self.number(
            "Water level",
            "m",
            -20,
            20,
            lambda level: actions.edit_settings("Set the water level", water_level=level),
            "Above the datum of the bathymetry. It holds for every record.",
            step=0.5,
        )
        self.transfer = self.button("Transfer", actions.transfer, "Each point becomes a site.")

    def _add_swan(self) -> None:
        edit = self._actions.edit_swan
        self.swan = self.add(Form())
        self.program = self.swan.text("SWAN program", set_swan_program, "The path of swan.exe.")
        self.swan.button("Find the program…", self._find_program)
        form = self.swan.fold("SWAN's settings")
        self.energy = form.number(
            "Energy to run",
            "%",
            1,
            100,
            lambda share: edit(energy_share=share),
            "The most energetic bins that hold this share are run. The rest take the nearest, scaled.",
        )
        self.wind = form.number(
            "Wind", "m/s", 0, 50, lambda speed: edit(wind_speed=speed), "From the direction of the waves."
        )
        self.nest = form.number(
            "Nested grid",
            "× finer",
            1,
            10,
            lambda times: edit(nest_refinement=round(times)),
            "Above 1, a finer grid is nested round the points.",
        )
        self.triads = form.check("Triads", lambda on: edit(triads=on))
        self.diffraction = form.check(
            "Diffraction",
            lambda on: edit(diffraction=on),
            "It needs cells of a fifth of a wavelength or less.",
        )
        self.export = form.button("Export decks…", self._actions.export_decks, "To run them on a cluster.")
        self.read = form.button("Read results…", self._actions.read_results, "Of decks that were exported.")

    def _add_more(self) -> None:
        actions, form = self._actions, self.fold("More")
        edit = actions.edit_settings
        self.units = form.choice(
            "Grid is in",
            {True: "Degrees", False: "Metres"},
            lambda degrees: actions.correct_bathymetry(lambda bed: replace(bed, geographic=degrees)),
        )
        self.sides = form.text(
            "Open sides",
            lambda text: edit("Set the open sides", open_sides="".join(filter(str.isalpha, text.upper()))),
            "The sides of the grid that waves enter by, such as NW. Left blank: all that reach deep water.",
        )
        self.sides.setPlaceholderText("the deep ones")
        self.spread = form.number(
            "Spread",
            "°",
            10,
            35,
            lambda spread: edit("Set the spread", spread=spread),
            "Of offshore directions.",
        )
        self.ray_period = form.number("Rays shown", "s", 2, 25, tip="Or click a column of the gain chart.")
        self.ray_period.show_value(12.0)
        self.friction = form.check("Bottom friction", lambda on: edit("Set friction", friction=on))
        self.breaking = form.check("Depth-limited breaking", lambda on: edit("Set breaking", breaking=on))

    def _ask_position(self) -> None:
        if bed := self._actions.study.bathymetry:
            ask_position(self, bed, self._actions.add_at)

    def _find_program(self) -> None:
        if path := file_to_open(self, "The SWAN program"):
            set_swan_program(str(path))
            self.program.show_value(str(path))

    def _edit_point(self, **changes: Any) -> None:
        if self._chosen is not None:
            self._actions.edit_point(self._chosen, **changes)

    def remove_chosen(self) -> None:
        if self._chosen is not None:
            self._actions.remove_points([self._chosen])

    def show_study(self, sites: Mapping[str, str], chosen: int | None) -> None:
        """`sites` are labels by id."""
        study, offshore, self._chosen = self._actions.study, self._actions.offshore, chosen
        if (bed := study.bathymetry) is None:
            return
        east, north = bed.cell_size
        self.about.setToolTip(plain_tip(f"{bed.name}: {bed.describe()}"))
        file_name = self.fontMetrics().elidedText(bed.name, Qt.TextElideMode.ElideMiddle, SIDE_WIDTH - 30)
        self.about.setText(
            f"{file_name}\n{len(bed.x):,} × {len(bed.y):,} cells of {east:,.0f} × {north:,.0f} m, "
            f"in {'degrees' if bed.geographic else 'metres'}"
        )
        point = Point("", 0.0, 0.0) if chosen is None else study.points[chosen]
        for field, name in zip((self.east, self.north), coordinate_names(bed.geographic), strict=True):
            relabel_row(field, name)
        for each in (self.name, self.east, self.north):
            show_row(each, chosen is not None)
        for removal in self._removals:
            removal.setEnabled(chosen is not None)
        self.offshore.set_choices(sites)
        settings, swan = study.settings, study.settings.swan
        values: dict[Any, Any] = {
            self.positive: bed.positive,
            self.units: bed.geographic,
            self.name: point.name,
            self.east: point.x,
            self.north: point.y,
            self.offshore: offshore and offshore.id,
            self.model: settings.model,
            self.level: settings.water_level,
            self.sides: settings.open_sides,
            self.spread: settings.spread,
            self.friction: settings.friction,
            self.breaking: settings.breaking,
            self.program: swan_program(),
            self.energy: swan.energy_share,
            self.wind: swan.wind_speed,
            self.nest: swan.nest_refinement,
            self.triads: swan.triads,
            self.diffraction: swan.diffraction,
        }
        for control, value in values.items():
            control.show_value(value)
        show_row(self.swan, settings.model == "swan")
        for button in (self.transfer, self.export, self.read):
            enable_row(button, bool(study.points))
