"""The map tool: drag a center, double-click for a new one, and right-click for the rest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsProject
from qgis.gui import QgsMapCanvas, QgsMapTool
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtWidgets import QMenu

from ...core.errors import InputError
from ...core.messages import tr
from ...layers.study.decisions.editing import Site
from ...layers.study.decisions.promise import promising
from ...layers.study.decisions.sites import Spot
from ...layers.study.study import Study
from .editor import Editor, State
from .jobs import Jobs
from .overlay import IN_HAND, SHADING, Overlay, shading_of
from .session import FORBID, KEEP, RELEASE

#: In pixels: how near the pointer must be to take a center, and to snap to a candidate; and how
#: far it must move for a click to be a drag.
_REACH, _SNAP, _DRAG = 12, 7, 4

_LEFT, _RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


class EditTool(QgsMapTool):
    """Dragging the map itself pans it."""

    def __init__(self, canvas: QgsMapCanvas, editor: Editor, overlay: Overlay) -> None:
        super().__init__(canvas)
        self._editor, self._overlay = editor, overlay
        self.shader = Jobs(editor)
        #: Where the left button went down, and the center that was there.
        self._pressed: tuple[QPoint, int | None] | None = None
        self._is_dragging = False
        self.menu: QMenu | None = None
        self.setCursor(Qt.CursorShape.CrossCursor)

    def canvasPressEvent(self, event: Any) -> None:
        state = self._editor.state
        if event.button() == _LEFT:
            center = state and self._near(event.pos(), state.plan.centers, _REACH)
            self._pressed = QPoint(event.pos()), center

    def canvasMoveEvent(self, event: Any) -> None:
        state = self._editor.state
        if self._pressed is None:
            over = state and self._near(event.pos(), state.plan.centers, _REACH)
            shapes = Qt.CursorShape
            self.setCursor(shapes.CrossCursor if over is None else shapes.OpenHandCursor)
            return
        start, center = self._pressed
        if not self._is_dragging and (event.pos() - start).manhattanLength() < _DRAG:
            return
        if not self._is_dragging and state is not None and center is not None:
            self._lift(state, center)
        self._is_dragging = True
        if center is None:
            self.canvas().panAction(event)
        elif state is not None and (site := self._site(event)) is not None:
            study = state.session.study
            xy = site.xy if isinstance(site, Spot) else study.candidates.xy[site]
            self._overlay.points(IN_HAND, study, xy[None])
            self._editor.try_at(site)

    def _lift(self, state: State, center: int) -> None:
        session, others = state.session, [each for each in state.plan.centers if each != center]
        self.setCursor(Qt.CursorShape.ClosedHandCursor)
        self._editor.lift(center)
        self.shader.start(
            lambda progress: shading_of(session.bench, others, progress),
            partial(self._overlay.shade, session.study),
        )

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() == _RIGHT and self._pressed is None:
            self._open_menu(event)
        elif event.button() == _RIGHT and self._editor.lifted is not None:
            self._put_down(None)
        elif event.button() == _LEFT and self._pressed is not None:
            if self._is_dragging and self._pressed[1] is None:
                self.canvas().panActionEnd(event.pos())
            self._put_down(self._site(event) if self._is_dragging else None)

    def _put_down(self, site: Site | None) -> None:
        self._pressed, self._is_dragging = None, False
        self.shader.cancel()
        self._overlay.clear(SHADING, IN_HAND)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._editor.drop_at(site)

    def canvasDoubleClickEvent(self, event: Any) -> None:
        state, site = self._editor.state, self._site(event)
        if event.button() != _LEFT or state is None or site is None:
            return
        if self._near(event.pos(), state.plan.centers, _REACH) is None:
            self._editor.edit([site], [])

    def _key_pressed(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape and self._editor.lifted is not None:
            self._put_down(None)

    def activate(self) -> None:
        super().activate()
        # While a button is down, the canvas tells its tool of no key.
        self.canvas().keyPressed.connect(self._key_pressed)
        if (state := self._editor.state) is not None and state.session.study.roads is not None:
            # The roads remember the ways from the candidates, so the first drag need not wait.
            session, plan = state
            self.shader.start(lambda go: promising(session.bench, plan.centers, go), lambda _: None)

    def deactivate(self) -> None:
        with suppress(TypeError):  # a tool that is not active may be told too
            self.canvas().keyPressed.disconnect(self._key_pressed)
        self._put_down(None)
        super().deactivate()

    def _open_menu(self, event: Any) -> None:
        if (state := self._editor.state) is None:
            return
        if self.menu is not None:
            self.menu.deleteLater()
        self.menu = QMenu(self.canvas())
        for text, is_possible, act in self._choices(state, event):
            action = self.menu.addAction(text)
            action.setEnabled(is_possible)
            action.triggered.connect(lambda _, act=act: act())
        self.menu.popup(self.canvas().mapToGlobal(event.pos()))

    def _choices(self, state: State, event: Any) -> list[tuple[str, bool, Callable[[], None]]]:
        editor, (session, plan) = self._editor, state
        ruled = [*session.ruled(KEEP), *session.ruled(FORBID)]
        site = self._near(event.pos(), [*plan.centers, *ruled], _REACH)
        choices: list[tuple[str, bool, Callable[[], None]]] = []
        if site is not None and site in plan.centers:
            remove = partial(editor.edit, [], [site])
            choices.append((tr("Remove this center"), len(plan.centers) > 1, remove))
        elif (spot := self._site(event)) is not None:
            choices.append((tr("Add a center here"), True, partial(editor.edit, [spot], [])))
            site = spot if site is None and isinstance(spot, int) else site
        if site is None:
            return choices
        marks = (
            (tr("Keep it in every plan"), KEEP, session.may_keep(site)),
            (tr("Forbid this site"), FORBID, session.may_forbid(site)),
        )
        for text, mark, is_possible in marks:
            if site not in session.ruled(mark):
                choices.append((text, is_possible, partial(editor.mark, [site], mark)))
        if site in ruled:
            choices.append(
                (tr("Leave it to the search"), True, partial(editor.mark, [site], RELEASE))
            )
        district, fellows = session.district_of(site)
        if len(fellows) > 1:  # on a grid, a forbidden cell gives way to the one beside it
            text, mark = tr("Forbid all of {district}"), FORBID
            if set(fellows) <= set(session.ruled(FORBID)):
                text, mark = tr("Leave all of {district} to the search"), RELEASE
            text = text.format(district=district).replace("&", "&&")
            choices.append((text, True, partial(editor.mark, fellows, mark)))
        return choices

    def _transform(self, study: Study) -> QgsCoordinateTransform:
        shown_in = self.canvas().mapSettings().destinationCrs()
        return QgsCoordinateTransform(shown_in, study.plane.crs, QgsProject.instance())

    def _spot(self, pixel: QPoint) -> Spot | None:
        """None off the Earth."""
        if (session := self._editor.session) is None:
            return None
        study = session.study
        try:
            at = self._transform(study).transform(self.toMapCoordinates(pixel))
            xy = np.array([[at.x(), at.y()]])
            return Spot(study.plane.points_in(xy, study.plane.crs)[0], xy[0])
        except (QgsCsException, InputError):
            return None

    def _near(self, pixel: QPoint, among: Sequence[int] | None, reach: float) -> int | None:
        """The nearest of some candidates, or of all, if it is within `reach` pixels."""
        session, spot, beside = (
            self._editor.session,
            self._spot(pixel),
            self._spot(pixel + QPoint(1, 0)),
        )
        if session is None or spot is None or beside is None:
            return None
        points = session.study.candidates.points
        rows = np.arange(len(points)) if among is None else np.array(among, dtype=int)
        meters = np.nan_to_num(np.hypot(*(points[rows] - spot.point).T), nan=np.inf)
        within = meters.min() < reach * np.hypot(*(beside.point - spot.point))
        return int(rows[meters.argmin()]) if within else None

    def _site(self, event: Any) -> Site | None:
        """The candidate under the pointer, unless Ctrl is held; or else the very spot."""
        session = self._editor.session
        if session is not None and session.on_candidates_only:
            return self._near(event.pos(), None, np.inf)
        is_free = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        candidate = None if is_free else self._near(event.pos(), None, _SNAP)
        return self._spot(event.pos()) if candidate is None else candidate
