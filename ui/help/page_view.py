"""A page of the manual, with room between its parts and pictures that fit."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from ui.help.pages import Page, anchor

_MARGIN = 18
# Translucent grey suits both light and dark themes.
_RULE = QColor(128, 128, 128, 110)
_SHADE = QColor(128, 128, 128, 36)


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._pictures: list[tuple[QTextCursor, QImage]] = []
        self._links: list[QTextCursor] = []
        self.setAccessibleName("Page")

    def show_page(self, page: Page) -> None:
        self.setMarkdown(page.text)
        self.document().setDocumentMargin(_MARGIN)
        edit = QTextCursor(self.document())
        edit.beginEditBlock()
        self._pictures, self._links = [], []
        for block in self._blocks():
            _style_block(block)
            self._find_spans(block, page.path.parent)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        self._colour_links()
        self._fit_pictures()
        edit.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def go_to_heading(self, name: str) -> bool:
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor(block.text()) == name:
                self.setTextCursor(QTextCursor(block))
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(int(top) - _MARGIN)
                return True
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._colour_links()

    def _blocks(self) -> Iterator[QTextBlock]:
        return (self.document().findBlockByNumber(number) for number in range(self.document().blockCount()))

    def _find_spans(self, block: QTextBlock, folder: Path) -> None:
        for span in block.textFormats():
            cursor = QTextCursor(block)
            cursor.setPosition(block.position() + span.start)
            cursor.setPosition(cursor.position() + span.length, QTextCursor.MoveMode.KeepAnchor)
            style = cursor.charFormat()
            if style.isImageFormat():
                self._pictures.append((cursor, QImage(folder / style.toImageFormat().name())))
            elif style.isAnchor():
                self._links.append(cursor)

    def _colour_links(self) -> None:
        for cursor in self._links:
            style = cursor.charFormat()
            style.setForeground(self.palette().link())
            style.setFontUnderline(True)
            cursor.setCharFormat(style)

    def _fit_pictures(self) -> None:
        """Qt's own scaling of pictures is too coarse for the text in a screenshot."""
        ratio = self.devicePixelRatioF()
        room = max(100, self.viewport().width() - 2 * _MARGIN - 2)
        for cursor, image in self._pictures:
            if image.isNull():
                continue
            size = image.size().scaled(QSize(room, image.height()), Qt.AspectRatioMode.KeepAspectRatio)
            scaled = image.scaled(size * ratio, mode=Qt.TransformationMode.SmoothTransformation)
            scaled.setDevicePixelRatio(ratio)
            style = cursor.charFormat().toImageFormat()
            self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(style.name()), scaled)
            style.setWidth(size.width())
            style.setHeight(size.height())
            cursor.setCharFormat(style)


def _style_block(block: QTextBlock) -> None:
    style = block.blockFormat()
    if style.headingLevel():
        style.setTopMargin(20 if block.blockNumber() else 0)
        style.setBottomMargin(8)
    elif _is_code(block):
        style.setBackground(_SHADE)
        style.setNonBreakableLines(False)
        style.setTopMargin(0 if _is_code(block.previous()) else 6)
        style.setBottomMargin(0 if _is_code(block.next()) else 10)
    QTextCursor(block).setBlockFormat(style)


def _is_code(block: QTextBlock) -> bool:
    return block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage)


def _style_table(table: QTextTable) -> None:
    style = table.format()
    style.setBorder(1)
    style.setBorderCollapse(True)
    style.setBorderBrush(_RULE)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setCellSpacing(0)
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(10)
    table.setFormat(style)
