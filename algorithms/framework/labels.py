"""Messages name a parameter by its id. This puts the dialog's own words before each."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any

from ...core.messages import tr

#: Quoted text, which is the user's; or a word in capitals that is no part of a path or a name.
_TOKEN = re.compile(r"“[^”]*”|«[^»]*»|(?<![\w/\\.=|-])[A-Z][A-Z_]+(?![\w/\\=-]|\.\w)")


def labeler(definitions: Iterable[Any]) -> Callable[[str], str]:
    labels = {each.name(): _shortened(each.description()) for each in definitions}

    def label(message: str) -> str:
        unseen = dict(labels)

        def expand(word: re.Match[str]) -> str:
            if word[0] not in unseen:
                return word[0]
            return tr("“{label}” ({name})").format(label=unseen.pop(word[0]), name=word[0])

        return _TOKEN.sub(expand, message)

    return label


def _shortened(label: str) -> str:
    """Without its unit, default or example."""
    return re.split(rf" \(|, {re.escape(tr('such as'))} ", label)[0]
