"""What the pages about the selected device share."""

from collections.abc import Callable
from typing import Any

from engine.devices.device import Device
from engine.progress import Progress
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.months import Span
from ui.document import Document
from ui.page import Empty, Page, Work
from widgets.fields import ChoiceField


def edit_device(document: Document, text: str, changed: Device) -> None:
    document.edit(text, document.project.with_device(changed))


class DevicePage(Page):
    """Subclasses give `compute`, and `show_device` if they have controls. `span` is the ranking's."""

    def __init__(self, document: Document, span: ChoiceField) -> None:
        super().__init__(document)
        self._span = span
        span.edited.connect(self.refresh)

    @property
    def device(self) -> Device:
        assert self.document.device is not None
        return self.document.device

    def show_device(self, device: Device) -> None:
        """Make the controls show it."""

    @staticmethod
    def compute(site: Site, device: Device, settings: Settings, span: Span, progress: Progress) -> Any:
        raise NotImplementedError

    def sync(self) -> None:
        if self.document.device is not None:
            self.show_device(self.document.device)

    def work(self) -> Work | Empty:
        document, span = self.document, self._span.value
        site, device, settings = document.site, document.device, document.project.settings
        if device is None:
            return Empty("There is no device.")
        compute: Callable[..., Any] = self.compute
        return lambda progress: compute(site, device, settings, span, progress)
