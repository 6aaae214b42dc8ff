import threading

import pytest

from engine.errors import InputError
from ui.engine_thread import EngineThread, Job


@pytest.fixture
def engine(qtbot):
    engine = EngineThread()
    yield engine
    engine.close()


def endless(started):
    def work(progress):
        started.set()
        while True:
            progress(0.5, "Working")
            threading.Event().wait(0.001)

    return work


def test_a_result_that_was_replaced_never_lands(engine, qtbot):
    landed, started, release = [], threading.Event(), threading.Event()
    engine.submit(
        Job("page", lambda _: (started.set(), release.wait(10), "old")[2], landed.append, landed.append)
    )
    assert started.wait(10)
    engine.submit(Job("page", lambda _: "new", landed.append, landed.append))
    release.set()
    qtbot.waitUntil(lambda: engine.idle)
    assert landed == ["new"]


def test_quick_work_lands_during_a_long_job_which_can_then_be_cancelled(engine, qtbot):
    events, started = [], threading.Event()
    long = Job(
        "long",
        endless(started),
        events.append,
        events.append,
        long=True,
        stopped=lambda: events.append("stopped"),
    )
    engine.submit(long)
    assert started.wait(10)
    engine.submit(Job("page", lambda _: threading.current_thread().name, events.append, events.append))
    qtbot.waitUntil(lambda: bool(events))
    engine.cancel(long)
    assert events == ["engine", "stopped"]
    assert engine.idle


def test_a_fault_goes_to_the_log_and_bad_input_to_the_user(engine, qtbot, caplog):
    def refuse(_):
        raise InputError("No period.")

    errors = []
    engine.submit(Job("a", refuse, errors.append, errors.append))
    engine.submit(Job("b", lambda _: 1 / 0, errors.append, errors.append))
    qtbot.waitUntil(lambda: engine.idle)
    assert str(errors[0]) == "No period."
    assert "Show log" in str(errors[1])
    assert "division" not in str(errors[1])
    assert "ZeroDivisionError" in caplog.text
