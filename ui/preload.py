"""Importing the rest of the program behind the first screen, so that no later click waits for it."""

import gc
from collections.abc import Callable, Iterator
from importlib import import_module

from engine.progress import Progress
from ui.document import Document
from ui.engine_thread import Job
from ui.tabs import TABS, Pages


def _page_modules(pages: Pages) -> Iterator[str]:
    for page in pages.values():
        yield from [page.rpartition(".")[0]] if isinstance(page, str) else _page_modules(page)


def _import_all(progress: Progress) -> None:
    for module in ("ui.importing", *_page_modules(TABS), "ui.reporting", "pandas"):
        progress(0.0, "")
        # Or each full collection walks all the libraries' objects, with both threads stopped.
        gc.disable()
        try:
            import_module(module)
        finally:
            gc.freeze()
            gc.enable()


def preload(document: Document, then: Callable[[], object]) -> None:
    """`then` follows even a failure, which is logged, and shows again where the module is used."""
    document.engine.submit(
        Job(preload, _import_all, lambda _: then(), lambda _: then(), "Starting", long=True, stopped=then)
    )
