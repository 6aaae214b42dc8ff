import shutil
import time
from dataclasses import replace

import pytest

from engine import Project, open_project, save_project
from engine.files import user_folder
from ui.preferences import recent_projects
from ui.recovery import abandoned_copies


@pytest.fixture
def path(user, tmp_path, make_site):
    """A project at 30 m, opened and then changed to 12 m."""
    save_project(Project((make_site([2, 2], te=10, depth=30),)), tmp_path / "quay.wyp")
    user.window.open_paths([tmp_path / "quay.wyp"])
    user.settle()
    user.document.edit_site("Set depth", depth=12.0)
    user.settle()
    return tmp_path / "quay.wyp"


def test_the_title_marks_unsaved_work_until_it_is_undone(user, path):
    assert user.window.isWindowModified()
    user.menu("Undo Set depth")
    assert not user.window.isWindowModified()
    assert recent_projects() == [path]


@pytest.mark.parametrize(
    ("answer", "closes", "depth"), [("Save", True, 12), ("Discard", True, 30), ("Cancel", False, 30)]
)
def test_closing_asks_about_unsaved_work(user, path, answer, closes, depth):
    user.will_answer(answer)
    user.window.close()
    user.settle()
    assert user.questions == ["Save the changes to “quay”?"]
    assert user.window.isVisible() != closes
    assert open_project(path).sites[0].depth == depth


def test_closing_during_a_save_finishes_it(user, path, qtbot):
    user.window.files.save()
    user.window.close()
    qtbot.waitUntil(lambda: not user.window.isVisible())
    assert open_project(path).sites[0].depth == 12


def test_a_failed_save_keeps_the_window_and_the_work(user, path):
    shutil.rmtree(path.parent)
    user.will_answer("Save")
    user.window.close()
    user.settle()
    assert "Your work is still here" in user.messages()[0]
    assert user.window.isVisible()
    assert user.document.modified


def test_a_project_open_twice_is_not_overwritten_unasked(user, path):
    theirs = open_project(path)
    save_project(theirs.with_site(replace(theirs.sites[0], depth=99.0, name="Their quay")), path)
    user.will_answer("Save a copy")
    user.will_pick(path.with_name("mine"))
    user.menu("Save")
    assert "changed by another window" in user.questions[0]
    assert [open_project(each).sites[0].depth for each in (path, path.with_name("mine.wyp"))] == [99, 12]


def test_a_damaged_project_leaves_the_open_one_alone(user, path):
    path.with_name("cut.wyp").write_bytes(path.read_bytes()[:3000])
    user.window.open_paths([path.with_name("cut.wyp")])
    user.settle()
    assert "cut.wyp is damaged or cut short" in user.messages()[0]
    assert user.document.site.depth == 12


def test_unsaved_work_is_recovered_after_a_crash(user, path):
    user.window.files.recovery.keep()
    user.settle()
    assert abandoned_copies() == []
    folder = user_folder() / "recovery"
    for kept in (*folder.glob("*.wyp"), *folder.glob("*.txt")):  # as a crash leaves them: with no live lock
        shutil.copy(kept, kept.with_stem("crashed"))
    user.open()
    user.will_answer("Recover")
    user.window.start()
    user.settle()
    assert "quay.wyp" in user.questions[0]
    assert (user.document.site.depth, user.document.path, user.document.modified) == (12, path, True)
    user.menu("Save")
    assert open_project(path).sites[0].depth == 12
    assert not list(folder.glob("*.wyp"))


@pytest.mark.parametrize(("answer", "closes"), [("Stop it", True), ("Cancel", False)])
def test_closing_during_a_long_job_asks_first(user, qtbot, answer, closes):
    def endless(progress):
        while True:
            progress(0.5, "")
            time.sleep(0.001)

    user.document.run("Exporting", endless, print)
    user.will_answer(answer)
    user.window.close()
    qtbot.waitUntil(lambda: user.window.isVisible() != closes)
    assert user.questions == ["“Exporting” has not finished. Stop it?"]
    assert user.document.engine.idle == closes
