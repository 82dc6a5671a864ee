"""The kinds of tourist site, known by their words in English, Spanish and OpenStreetMap."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ....core.errors import InputError
from ....core.messages import tr
from ....core.models.tourist import HOSPITALITY_WEIGHT, OTHER_WEIGHT, VISIT_WEIGHT
from .values import folded, read_plain

REST = "*"

#: Rows of words and their weight. Semicolons, because qgis_process splits a table at commas.
DEFAULT_WEIGHTS = [
    "lodging; accommodation; hotel; hostel; motel; inn; resort; guest house; apartment; chalet; "
    "camp site; campsite; camping; caravan site; alpine hut; wilderness hut; "
    "alojamiento; hospedaje; hostal; hostería; posada; pensión; albergue; cabaña",
    HOSPITALITY_WEIGHT,
    "restaurant; food; dining; cafe; bar; pub; fast food; food court; biergarten; "
    "restaurante; comida; comedor; cafetería; gastronomía; alimentación",
    HOSPITALITY_WEIGHT,
    "visit; sight; attraction; museum; gallery; artwork; viewpoint; monument; memorial; castle; "
    "ruins; archaeological site; tomb; church; place of worship; zoo; aquarium; theme park; "
    "park; nature reserve; peak; spring; waterfall; cave; beach; "
    "visita; atractivo; atracción; museo; galería; mirador; monumento; castillo; ruina; "
    "iglesia; zoológico; parque; reserva; cerro; salto; cascada; cueva; playa",
    VISIT_WEIGHT,
    REST,
    OTHER_WEIGHT,
]


class CategoryWeights:
    def __init__(self, rows: Sequence[Sequence[Any]]) -> None:
        self._weights: dict[str, float] = {}
        for words, value in rows:  # a later row overrides an earlier one
            weight = read_plain(value)
            if weight is None or not 0 <= weight <= 1:
                problem = tr("CATEGORY_WEIGHTS: the weight of “{words}” must be between 0 and 1.")
                raise InputError(problem.format(words=words))
            self._weights.update({folded(word): weight for word in re.split("[;,]", str(words))})
        self.rest = self._weights.pop(REST, OTHER_WEIGHT)

    def of(self, category: Any) -> float | None:
        """The weight of the whole text, or else of its first known word, singular or plural."""
        text = folded(category)
        for word in (text, *re.findall(r"\w+", text)):
            for form in (word, word.removesuffix("s"), word.removesuffix("es")):
                if form and form in self._weights:
                    return self._weights[form]
        return None
