import re

import pytest

from paretositing.scripts import make_reference
from support.runs import ROOT


def test_the_reference_is_current(plugin):
    assert make_reference.PAGE.read_text() == "\n".join(make_reference.lines())


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere_and_python_examples_run(page):
    text = page.read_text()
    assert all((page.parent / link).exists() for link in re.findall(r"\]\(([^)#:]+)[)#]", text))
    names = {"__name__": "__main__"}
    for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        if "distributed" in example:
            pytest.importorskip("distributed")
        exec(example, names)
