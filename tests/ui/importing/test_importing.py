import numpy as np
import pytest
from PySide6.QtCore import Qt

from engine.readers import ImportOptions
from ui.importing import import_files, reimport_site
from ui.importing.dialog import ImportDialog


@pytest.fixture
def drop(user, tmp_path):
    """Opens files made of these texts, and gives the dialog if one shows."""

    def drop(*paths, **texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        import_files(user.document, [*paths, *(tmp_path / f"{name}.csv" for name in texts)], user.window)
        return dialog_of(user)

    return drop


def dialog_of(user):
    user.settle()
    return next((each for each in user.window.findChildren(ImportDialog) if each.isVisible()), None)


def table(heading, row, year=2020):
    return f"time,{heading}\n" + "".join(f"{year}-01-01 0{hour}:00,{row}\n" for hour in range(4))


def assign(user, dialog, column, label):
    menu = dialog.table.offer_roles(column)
    next(action for action in menu.actions() if action.text() == label).trigger()
    menu.close()
    user.settle()


def test_a_recognised_file_opens_without_the_dialog_as_one_undo_step(user, drop):
    assert drop(pier=table("Hs,Tp,Dir", "1.5,9,270")) is None
    assert (user.document.site.name, len(user.document.site.states)) == ("pier", 4)
    user.document.history.undo()
    assert not user.document.project.sites


def test_a_question_is_answered_once_for_each_header(user, drop):
    dialog = drop(first=table("Hs,T", "1.5,8"))
    assert "Which kind of period" in dialog.headline.text()
    assert not dialog.ok.isEnabled()
    user.click(dialog.answers[0])
    user.click(dialog.ok)
    assert ImportOptions.from_json(user.document.site.source.import_settings).period == "te"
    assert drop(second=table("Hs,T", "2.5,9")) is None
    assert user.document.site.states.fields["te"][0] == 9
    assert any("the period as te" in text for text in user.document.site.source.warnings)


def test_a_guess_is_marked_and_every_choice_can_be_corrected(user, drop):
    dialog = drop(odd=table("H,X,Dir", "10,8,90") + "2020-01-01 05:00,7.77,8,90\n")
    assert dialog.table.item(0, 1).text().startswith("Hs (guess)")
    assign(user, dialog, 2, "Te")
    user.choose(dialog.form.units["hs"], "ft")
    user.choose(dialog.form.convention, "to")
    user.type_in(dialog.form.missing, "7,77")
    user.type_in(dialog.form.time_zone, "Nowhere")
    assert "no time zone" in dialog.headline.text()
    assert not dialog.ok.isEnabled()
    user.type_in(dialog.form.time_zone, "UTC-3")
    assert dialog.plot.chart.subtitle == "4 records. Mean Hs 3.05 m, Te 8.00 s, from 270° (W)."
    user.click(dialog.ok)
    assert user.document.site.states.time[0] == np.datetime64("2020-01-01T03:00")


def test_cancelling_adds_and_remembers_nothing(user, drop):
    dialog = drop(first=table("Hs,T", "1.5,8"))
    user.click(dialog.answers[0])
    dialog.reject()
    assert not user.document.project.sites
    assert drop(second=table("Hs,T", "1.5,8")) is not None


@pytest.mark.parametrize(("answer", "lengths"), [("One site", [8]), ("Separate", [4, 4])])
def test_files_that_do_not_name_their_station_ask(user, drop, answer, lengths):
    user.will_answer(answer)
    drop(a=table("Hs,Tp", "1,9", 2020), b=table("Hs,Tp", "2,9", 2021))
    assert [len(site.states) for site in user.document.project.sites] == lengths


def test_files_are_sorted_by_station_and_a_bad_one_is_reported(user, drop):
    files = {"a1": ("1,9,41,-9", 2020), "b": ("2,9,42,-9", 2020), "a2": ("1,9,41,-9", 2021)}
    drop(empty="", **{name: table("Hs,Tp,lat,lon", *file) for name, file in files.items()})
    assert [(site.name, len(site.states)) for site in user.document.project.sites] == [("a", 8), ("b", 4)]
    assert user.document.site.name == "a"
    assert user.messages() == ["empty.csv is empty."]


def test_stations_are_ticked_in_a_list(user, drop):
    rows = "".join(f"2020-01-01 0{hour}:00,{name},1,9\n" for hour in range(3) for name in ("<b>A", "B", "C"))
    dialog = drop(network="time,station,hs,tp\n" + rows)
    for row in (0, 2):
        dialog.picker.list.item(row).setCheckState(Qt.CheckState.Checked)
    user.settle()
    user.click(dialog.ok)
    assert [site.name for site in user.document.project.sites] == ["<b>A", "C"]


def test_a_land_cell_offers_the_nearest_wet_one(user, drop, shared_data):
    dialog = drop(shared_data / "series/era5/ERA5_DutchCoast.nc")
    dialog.picker.map.clicked.emit(4.1, 53.9)
    user.type_in(dialog.picker.position, "52,6")
    assert "on land" in dialog.headline.text()
    user.click(dialog.answers[0])
    user.click(dialog.ok)
    first, _ = user.document.project.sites
    assert np.mean(first.states.fields["hs"]) == pytest.approx(3.3704, abs=1e-4)


def test_a_file_that_is_all_flagged_offers_to_keep_its_values(user, drop):
    dialog = drop(flagged=table("Hs,Tp,QC", "1.5,9,bad"))
    assert not dialog.ok.isEnabled()
    user.click(dialog.answers[0])
    user.click(dialog.ok)
    assert len(user.document.site.states) == 4


def test_reading_again_keeps_the_site_and_its_settings(user, drop):
    drop(pier=table("Hs,Tp", "3,12"))
    user.document.edit_site("Edit", name="West quay", depth=25.0)
    before = user.document.site
    reimport_site(user.document, before, user.window)
    dialog = dialog_of(user)
    user.choose(dialog.form.units["hs"], "ft")
    user.click(dialog.ok)
    after = user.document.site
    assert (after.id, after.name, after.depth) == (before.id, "West quay", 25.0)
    assert after.states.fields["hs"][0] == pytest.approx(0.9144)
    user.document.history.undo()
    assert user.document.site is before


def test_files_merged_from_different_choices_are_each_read_again_with_their_own(user, drop):
    in_cm = table("Site,Hs,Tp", "A,150,8") + "2020-01-02 00:00,A,200,8\n"
    dialog = drop(first=in_cm, second=table("Site,Hs,Tp,Dir", "A,2.5,9,270", 2021))
    user.click(dialog.answers[0])
    user.click(dialog.ok)
    user.settle()
    reimport_site(user.document, user.document.site, user.window)
    user.click(dialog_of(user).ok)
    user.settle()
    assert user.document.site.states.fields["hs"].tolist() == [1.5] * 4 + [2] + [2.5] * 4
