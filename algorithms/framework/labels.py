"""Messages name a parameter by its id. This puts the dialog's own words before each."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any

from ...core.messages import tr

#: Quoted text, which is the user's; or a word in capitals that is no part of a path or a name.
_TOKEN = re.compile(r"“[^”]*”|«[^»]*»|(?<![\w/\\.=|-])[A-Z][A-Z_]+(?![\w/\\=-]|\.\w)")


def labeler(definitions: Iterable[Any]) -> Callable[[str], str]:
    labels = {each.name(): short_label(each.description()) for each in definitions}

    def label(message: str) -> str:
        unseen = dict(labels)

        def expand(word: re.Match[str]) -> str:
            if word[0] not in unseen:
                return word[0]
            return tr("“{label}” ({name})").format(label=unseen.pop(word[0]), name=word[0])

        return _TOKEN.sub(expand, message)

    return label


def short_label(label: str, with_unit: bool = False) -> str:
    """Without its default or example. In parentheses, what has no colon is a unit."""
    aside = r" \([^)]*:" if with_unit else r" \("
    return re.split(rf"{aside}|, {re.escape(tr('such as'))} ", label)[0]
