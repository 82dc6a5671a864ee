"""One study while it is edited: the sites that have been tried, and those that are marked."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path

from ...layers.study.decisions.replanning import Conditions
from ...layers.study.decisions.sites import Ground
from ...layers.study.decisions.workbench import Workbench
from ...layers.study.naming import districts_of
from ...layers.study.study import Study
from ..map.preview import is_large

KEEP, FORBID, RELEASE = "keep", "forbid", "release"


class Session:
    """Sites are only ever added, so every plan that it has made stays a plan of its study."""

    def __init__(self, study: Study, path: Path | None) -> None:
        self.opened = study
        self.path = path
        #: The last workbench that an edit has given, with the sites that edits have added.
        self.grown: Workbench | None = None
        #: By site: KEEP, FORBID or RELEASE, for the next search.
        self.marks: dict[int, str] = {}

    @property
    def study(self) -> Study:
        return self.grown.study if self.grown else self.opened

    @cached_property
    def base(self) -> Workbench:
        """It may be slow to unpack, so ask for it in the work itself."""
        return Workbench(self.opened)

    @property
    def bench(self) -> Workbench:
        return self.grown or self.base

    @cached_property
    def ground(self) -> Ground:
        return Ground(self.base)

    @property
    def on_candidates_only(self) -> bool:
        """Whether travel is a cost table, which knows no other site."""
        return self.opened.problem is not None and self.opened.problem.travel["table"] is not None

    @property
    def is_slow(self) -> bool:
        """Whether scoring a plan may take long enough to be felt."""
        study = self.opened
        given = study.problem.arguments if study.problem else {}
        limited = any(given.get(name) for name in ("capacity", "sizes", "min_load"))
        return is_large(study) or limited or self.on_candidates_only or study.roads is not None

    def ruled(self, rule: str) -> list[int]:
        """The sites that the next search is to KEEP, or to FORBID."""
        stored = self.opened.problem
        if stored is None:
            return []
        before = stored.arguments.get("kept", ()) if rule == KEEP else stored.forbidden
        now = {**dict.fromkeys(before, rule), **self.marks}
        return sorted(site for site, mark in now.items() if mark == rule)

    def may_forbid(self, site: int) -> bool:
        stored, existing = self.opened.problem, self.opened.metadata.existing
        closing = sum(each in existing for each in self.ruled(FORBID))
        most = stored.arguments.get("max_closed", 0) if stored else 0
        return site not in existing or closing < most

    def may_keep(self, site: int) -> bool:
        """An existing center stays anyway, unless some may close."""
        stored = self.opened.problem
        may_close = stored is not None and stored.arguments.get("max_closed", 0) > 0
        return may_close or site not in self.opened.metadata.existing

    def district_of(self, site: int) -> tuple[str | None, list[int]]:
        """A site's district, and those of its candidates that neither exist nor are kept."""
        district = self.study.names.district(site)
        staying = {*self.opened.metadata.existing, *self.ruled(KEEP)}
        own = (row for row, each in enumerate(self._districts) if each and each == district)
        return district, [row for row in own if row not in staying]

    @cached_property
    def _districts(self) -> list[str | None]:
        return districts_of(self.opened.candidates.table)

    def conditions(self) -> Conditions:
        released = [site for site, mark in self.marks.items() if mark == RELEASE]
        return Conditions(self.ruled(KEEP), self.ruled(FORBID), release=released)
