"""Steps for the real QGIS desktop: every algorithm from its dialog, again and again.

Its arguments are a folder, the number of rounds, and perhaps the path of Asunción's GeoPackage.
"""

import gc
import hashlib
import re
from pathlib import Path

import processing
from qgis import utils
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.core import QgsProcessingOutputLayerDefinition as Destination
from qgis.PyQt.QtCore import QEvent, QThreadPool, QVariant
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QTextEdit

import paretositing
from paretositing.scripts.onscreen import play, wait_for

ROOT = Path(paretositing.__file__).parent
SAMPLE = ROOT / "resources" / "samples" / "alto_parana.gpkg"
EXPIRY_MS = 100
project = QgsProject.instance()


def pool():
    manager = QgsApplication.taskManager()
    return manager.threadPool() if hasattr(manager, "threadPool") else QThreadPool.globalInstance()


def named(name):
    return project.mapLayersByName(name)[0]


def from_dialog(name, given, cancel=False):
    """A digest of the layers that a run adds to the project, and its log."""
    dialog = processing.createAlgorithmDialog(name if ":" in name else f"paretositing:{name}")
    sinks = [d for d in dialog.algorithm().destinationParameterDefinitions() if d.type() == "sink"]
    dialog.setParameters(
        {**{d.name(): Destination("TEMPORARY_OUTPUT", project) for d in sinks}, **given}
    )
    before, text = set(project.mapLayers()), dialog.findChild(QTextEdit, "txtLog")
    dialog.show()
    dialog.runAlgorithm()
    if cancel:
        wait_for(lambda: "candidates" in text.toPlainText())
        dialog.cancelButton().click()
    wait_for(lambda: re.search("Execution (completed|failed)", text.toPlainText()))
    QTest.qWait(50)
    added = [project.mapLayer(key) for key in set(project.mapLayers()) - before]
    outcome = sorted(map(digest, added)), text.toPlainText()
    assert cancel or dialog.wasExecuted(), outcome[1]
    # In one instant, with Python's part of the dialog collected but Qt's not yet deleted.
    dialog.close()
    dialog = sinks = text = None
    gc.collect()
    project.removeMapLayers([layer.id() for layer in added])
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QTest.qWait(2 * EXPIRY_MS)
    return outcome


def digest(layer):
    rows = [
        ([None if isinstance(v, QVariant) else v for v in f.attributes()], f.geometry().asWkt(7))
        for f in layer.getFeatures()
    ]
    return (
        layer.name(),
        layer.crs().authid(),
        len(rows),
        hashlib.sha256(repr(rows).encode()).hexdigest(),
    )


def every_algorithm(folder):
    sites, study = named("sites"), str(folder / "study.gpkg")
    few = {"INPUT": sites, "MIN_CENTERS": 1, "MAX_CENTERS": 2}
    return {
        "validgrid": {"INPUT": named("boundary"), "CELL_SIZE": 20_000},
        "prepareroads": {"NETWORK": str(ROOT / "tests/cases/t_junction/roads.geojson")},
        "costmatrix": {"INPUT": sites},
        "scorefeatures": {"INPUT": sites, "MODEL": ["worth", 1, "relevance", 1, ""]},
        "touristcenters": {**few, "STUDY": study},
        "exchanges": {**few, "DEMAND_FIELDS": ["land_price"]},
        "callshops": {**few, "POPULATION_FIELD": "land_price"},
        "locatefacilities": few,
        "selectplan": {"STUDY": study},
        "studyreport": {"STUDY": study, "REPORT": str(folder / "report.html")},
        "planimpact": {"STUDY": study},
        "planmap": {"STUDY": study, "OUTPUT": str(folder / "map.pdf")},
        "mergestudies": {"STUDIES": [study]},
        "editplan": {"STUDY": study, "OPEN_IDS": "5"},
        "replan": {"STUDY": study, "KEEP_IDS": "5"},
        "buildorder": {"STUDY": study},
        "siteimportance": {"STUDY": study},
        "itinerary": {"INPUT": sites, "START_ID": "1", "EFFORT": 0.01},
    }


def the_main_job_on_real_roads(folder):
    clinics = str(ROOT / "tests" / "cases" / "clinics.csv")
    given = {"INPUT": named("barrios"), "WEIGHT_FIELD": "pop_2022", "EXISTING": clinics}
    given.update(NETWORK=named("roads"), NETWORK_COST=1, SPEED=20)
    return {"locatefacilities": given}


def native_tools_work():
    """Into the plane that the runs measure in, from a new thread."""
    output = Path(project.homePath(), "reprojected.geojson")
    given = {"INPUT": named("sites"), "TARGET_CRS": "EPSG:32721", "OUTPUT": str(output)}
    from_dialog("native:reprojectlayer", given)
    assert QgsVectorLayer(str(output)).extent().xMinimum() > 600_000


def a_cancel_is_told():
    endless = {"INPUT": named("sites"), "SEARCH": 1, "GENERATIONS": 10**8}
    layers, log = from_dialog("locatefacilities", endless, cancel=True)
    assert not layers and "The run was canceled" in log, log


def reopen(file):
    """With a dialog just closed, whose widgets still follow the layers."""
    dialog = processing.createAlgorithmDialog("paretositing:locatefacilities")
    dialog.show()
    dialog.close()
    del dialog
    gc.collect()
    project.removeAllMapLayers()
    project.clear()
    assert project.read(file)


def megabytes():
    gc.collect()
    return int(re.search(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def steps(folder, rounds, city=""):
    folder, file = Path(folder), f"{folder}/project.qgz"
    pool().setExpiryTimeout(EXPIRY_MS)
    for path, name in [(SAMPLE, "sites"), (SAMPLE, "boundary"), (city, "barrios"), (city, "roads")]:
        if path:
            project.addMapLayer(QgsVectorLayer(f"{path}|layername={name}", name))
    project.write(file)
    runs, first, memory = the_main_job_on_real_roads if city else every_algorithm, {}, []
    between = [a_cancel_is_told, lambda: reopen(file), lambda: utils.reloadPlugin("paretositing")]
    for turn in range(int(rounds)):
        for name, given in runs(folder).items():
            layers, log = from_dialog(name, given)
            assert first.setdefault(name, layers) == layers, (turn, name, first[name], layers)
            assert "alias" not in log.lower() and "No effect" not in log, log
        between[turn % len(between)]()
        memory.append(megabytes())
    native_tools_work()
    provider = QgsApplication.processingRegistry().providerById("paretositing")
    assert city or set(first) == {each.name() for each in provider.algorithms()}
    print("Megabytes:", *(round(each) for each in memory))
    print("Answer:", first["locatefacilities"])
    settled = len(memory) // 2
    assert memory[-1] - memory[settled] < 10 * (len(memory) - settled), memory
    print("All steps passed.")


play(steps)
