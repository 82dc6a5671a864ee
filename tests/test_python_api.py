"""What Python users were offered stays where it was, and its examples run. It needs no QGIS."""

import doctest
import importlib
import inspect
import json
import os
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cached_property
from pathlib import Path

import pytest

from paretositing import core
from paretositing.core import objectives

PROMISED = Path(__file__).with_name("promised.json")

OFFERED = {
    "paretositing.core": core.__all__,
    "paretositing.core.objectives": ["Additive", "Objective", "PER_CENTER", "PER_PLACE"],
}
#: What the docs show an objective reading from its `service`.
SERVICE = ["count", "distance", "over_served"]

DOCUMENTED = [getattr(core, name) for name in core.__all__]
DOCUMENTED += [objectives.Additive, objectives.Objective]


def parameters(function):
    """In order: each one's kind, and whether it may be left out."""
    return {
        name: each.kind.name.lower() + ("" if each.default is each.empty else ", optional")
        for name, each in inspect.signature(function).parameters.items()
        if name != "self"
    }


def members(kind):
    """The public methods, properties and fields that a class has from this package."""
    found = {each.name: {} for each in fields(kind)} if is_dataclass(kind) else {}
    for base in reversed(kind.__mro__):
        for name, member in vars(base).items() if "paretositing" in base.__module__ else ():
            public = not name.startswith("_") or name in ("__iter__", "__len__")
            if public and isinstance(member, (property, cached_property)):
                found[name] = {}
            elif public and inspect.isfunction(member):
                found[name] = describe(member)
    return found


def describe(thing):
    if inspect.isroutine(thing):
        return {"parameters": parameters(thing)}
    if not inspect.isclass(thing):
        return {}
    if issubclass(thing, Enum):
        return {"members": {each.name: {"value": each.value} for each in thing}}
    if issubclass(thing, Exception):
        return {"base": thing.__base__.__name__}
    return {"parameters": parameters(thing), "members": members(thing)}


def surface():
    found = {
        f"{module}.{name}": describe(getattr(importlib.import_module(module), name))
        for module, names in OFFERED.items()
        for name in names
    }
    service = core.facility_location(core.cost_matrix([[1]])).service([0])
    found["service"] = {"members": {name: describe(getattr(service, name)) for name in SERVICE}}
    return found


def breaks(old, new, name):
    """A sentence for each way in which code written for `old` could fail with `new`."""
    if new is None:
        return [f"{name} has gone"]
    found = [f"{name} has another {k}" for k in ("value", "base") if old.get(k) != new.get(k)]
    if ("parameters" in old) != ("parameters" in new):
        return [f"{name} is another kind of thing"]
    found += parameter_breaks(old.get("parameters", {}), new.get("parameters", {}), name)
    for member, was in old.get("members", {}).items():
        found += breaks(was, new.get("members", {}).get(member), f"{name}.{member}")
    return found


def parameter_breaks(old, new, name):
    found = [
        f"{name}: {key} has gone or changed"
        for key, kind in old.items()
        if new.get(key) not in (kind, f"{kind}, optional")
    ]
    found += [
        f"{name}: {key} is new, so it must be optional"
        for key, kind in new.items()
        if key not in old and not kind.endswith("optional") and not kind.startswith("var_")
    ]
    was, now = ([k for k, kind in each.items() if "positional" in kind] for each in (old, new))
    if not found and now[: len(was)] != was:
        found.append(f"{name}: a parameter has moved")
    return found


def test_nothing_that_was_released_has_gone():
    """To add to the list, run this test with PARETOSITING_PROMISE=1. Never remove from it."""
    promised = json.loads(PROMISED.read_text(encoding="utf-8"))
    now = surface()
    released = promised["python"].items()
    assert [each for name, old in released for each in breaks(old, now.get(name), name)] == []
    if os.environ.get("PARETOSITING_PROMISE"):
        promised["python"] = now
        text = json.dumps(promised, indent=1, ensure_ascii=False) + "\n"
        PROMISED.write_text(text, encoding="utf-8")
    assert promised["python"] == now, "run this test with PARETOSITING_PROMISE=1"


@pytest.mark.parametrize(
    ("changed", "breaking"),
    [
        (lambda a, b=1, *, c=2: 0, False),
        (lambda a=0, b=1, d=3, *, e=4, c=2, **more: 0, False),
        (lambda a, b=1: 0, True),
        (lambda a, b, *, c=2: 0, True),
        (lambda a, *, b=1, c=2: 0, True),
        (lambda a, d=3, b=1, *, c=2: 0, True),
        (lambda a, b=1, *, c=2, d: 0, True),
        (0, True),
    ],
)
def test_a_change_that_would_break_a_caller_is_noticed(changed, breaking):
    released = describe(lambda a, b=1, *, c=2: 0)
    assert bool(breaks(released, describe(changed), "f")) == breaking


@pytest.mark.parametrize("thing", [core, *DOCUMENTED], ids=lambda thing: thing.__name__)
def test_it_has_examples_and_they_run(thing):
    finder = doctest.DocTestFinder(recurse=thing is not core)
    runner = doctest.DocTestRunner(verbose=False)
    for example in finder.find(thing, globs={}):
        runner.run(example)
    assert ">>>" in thing.__doc__ and runner.tries and not runner.failures


@pytest.mark.parametrize("thing", DOCUMENTED, ids=lambda thing: thing.__name__)
def test_its_docstring_lists_every_parameter(thing):
    described = describe(thing)
    lines = inspect.getdoc(thing).splitlines()
    listed = {name.strip("*") for line in lines for name in line.split(" : ")[0].split(", ")}
    assert set(described.get("parameters", described.get("members", ()))) <= listed
