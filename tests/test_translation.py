import re

import pytest
from qgis.PyQt.QtCore import QCoreApplication

from paretositing.plugin import tr, translator_for
from paretositing.scripts import translate
from support.runs import SITES, Shell


@pytest.fixture
def spanish(qgis_app):
    QCoreApplication.installTranslator(translator := translator_for("es_PY"))
    yield
    QCoreApplication.removeTranslator(translator)


def test_no_text_is_missing_and_the_compiled_file_is_current(spanish):
    known = translate.translations(translate.FOLDER / "es.ts")
    assert list(known) == translate.texts(), "run scripts/translate.py"
    for text, translation in known.items():
        assert translation and tr(text) == translation
        marks = r"\{[^}]*\}|</?[bi]>|\b[A-Z]+_[A-Z_]+\b"
        assert sorted(re.findall(marks, text)) == sorted(re.findall(marks, translation)), text


def test_qgis_process_speaks_spanish(tmp_path):
    shell = Shell(tmp_path)
    for settings in tmp_path.rglob("*.ini"):
        settings.write_text(settings.read_text() + "\n[locale]\noverrideFlag=true\nuserLocale=es\n")
    log = shell.run("touristcenters", INPUT=SITES, MAX_CENTERS=2, REPORT=tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert "52 lugares" in log and '<html lang="es">' in page and "160.000" in page
