"""Steps for the real QGIS desktop; test_desktop.py runs them."""

import sys
import zipfile
from pathlib import Path

import processing
from processing.modeler.ModelerDialog import ModelerDialog
from qgis import utils
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm, QgsProject, QgsVectorLayer
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget

from paretositing.algorithms.framework.algorithm import RESOURCES
from paretositing.scripts.onscreen import play, settle, wait_for

iface, project = utils.iface, QgsProject.instance()


def docks():
    return iface.mainWindow().findChildren(QDockWidget, "ParetoSitingDock")


def bands():
    return sum(isinstance(item, QgsRubberBand) for item in iface.mapCanvas().scene().items())


def the_sample_runs():
    (dock,) = docks()
    assert not dock.isVisible()
    utils.plugins["paretositing"].desktop.action.trigger()
    assert dock.isVisible() and dock.new_study.sample_button.isVisible()
    dock.new_study.sample_button.click()
    wait_for(lambda: dock.browser.study)
    settle()
    assert "4 new centers cut the mean trip" in dock.finding.toPlainText()
    project.setDirty(False)
    dock.browser.choose(2)
    settle()
    assert not project.isDirty()
    dock.new_study.dialog_button.click()
    dialog = next(w for w in QgsApplication.topLevelWidgets() if hasattr(w, "mainWidget"))
    assert dialog.createProcessingParameters()["NEW_CENTERS"] == 4
    dialog.close()
    project.clear()
    for table, name in (("boundary", "Alto Paraná"), ("sites", "Sites (synthetic)")):
        project.addMapLayer(
            QgsVectorLayer(f"{RESOURCES}/samples/alto_parana.gpkg|layername={table}", name)
        )


def a_parameter_shows_only_while_it_matters():
    dialog = processing.createAlgorithmDialog("paretositing:locatefacilities")
    dialog.show()

    def shown(name):
        QTest.qWait(50)
        return dialog.mainWidget().wrappers[name].wrappedWidget().isVisible()

    assert shown("NETWORK") and shown("MAX_CENTERS") and not shown("TRAVEL_MODE")
    dialog.setParameters(
        {"NEW_CENTERS": 3, "NETWORK": f"{RESOURCES}/samples/town.gpkg|layername=streets"}
    )
    assert shown("TRAVEL_MODE") and not shown("MAX_CENTERS")
    dialog.close()


def a_run_from_the_dialog_opens_the_dock(study):
    (dock,), (sites,) = docks(), project.mapLayersByName("Sites (synthetic)")
    dock.close()
    (outline,) = project.mapLayersByName("Alto Paraná")
    given = {
        "INPUT": outline,
        "CANDIDATES": sites,
        "LAND_PRICE_FIELD": "land_price",
        "STUDY": str(study),
    }
    dialog = processing.createAlgorithmDialog("paretositing:touristcenters", given)
    assert dialog.createProcessingParameters()["LAND_PRICE_FIELD"] == "land_price"
    dialog.setParameters({"INPUT": sites, "MAX_CENTERS": 3, "RADIUS": 500})
    dialog.show()
    dialog.runAlgorithm()
    wait_for(lambda: dock.browser.path == study and len(project.mapLayers()) == 6)
    names = [layer.name().split(" ·")[0] for layer in project.layerTreeRoot().layerOrder()]
    ours = [name for name in names if name not in ("Sites (synthetic)", "Alto Paraná")]
    assert ours == ["Centers", "Plans", "Allocation", "Service areas"], names
    (group,) = project.layerTreeRoot().findGroups()
    assert [node.isVisible() for node in group.children()] == [True, False, False, True]
    settle()
    assert dock.isVisible() and len(iface.mapCanvas().layers()) == 2  # the preview stands in
    dialog.close()


def the_preview_gives_way_to_an_itinerary(idle_bands):
    (dock,), (sites,) = docks(), project.mapLayersByName("Sites (synthetic)")
    processing.runAndLoadResults(
        "paretositing:itinerary",
        {"INPUT": sites, "START_ID": "1", "EFFORT": 0.01, "STOPS": "TEMPORARY_OUTPUT"},
    )
    settle()
    assert bands() == idle_bands and len(iface.mapCanvas().layers()) == 5
    project.removeMapLayer(project.mapLayersByName("Stops")[0])
    settle()
    dock.browser.choose(1 + (dock.browser.plan.id == 1))
    assert bands() > idle_bands


def a_map_is_a_layout_too(study, file):
    processing.run(
        "paretositing:planmap", {"STUDY": str(study), "TITLE": "Centers", "OUTPUT": str(file)}
    )
    (layout,) = project.layoutManager().layouts()
    assert file.read_bytes().startswith(b"%PDF") and layout.itemById("title").text() == "Centers"
    assert all(layout.itemById(key) for key in ("map", "legend", "scale", "credits"))
    project.layoutManager().removeLayout(layout)
    project.removeMapLayers(project.layerTreeRoot().children()[0].findLayerIds())


def field_lists_follow_an_optional_layer():
    (sites,), (outline,) = map(project.mapLayersByName, ("Sites (synthetic)", "Alto Paraná"))
    for given in ({"SUM_FIELDS": ["source"]}, {"DATA": sites, "SUM_FIELDS": ["land_price"]}):
        dialog = processing.createAlgorithmDialog(
            "paretositing:validgrid", {"INPUT": outline, **given}
        )
        assert dialog.createProcessingParameters()["SUM_FIELDS"] == given["SUM_FIELDS"]
        dialog.close()


def every_dialog_opens():
    for algorithm in QgsApplication.processingRegistry().providerById("paretositing").algorithms():
        dialog = processing.createAlgorithmDialog(algorithm.id())
        dialog.show()
        names = {each.name() for each in algorithm.parameterDefinitions()}
        assert dialog.isVisible() and names <= set(dialog.mainWidget().wrappers)
        dialog.close()


def every_example_opens_in_the_model_builder():
    for path in (RESOURCES / "models").iterdir():
        model = QgsProcessingModelAlgorithm()
        assert model.fromFile(str(path))
        builder = ModelerDialog.create(model)
        builder.show()
        assert builder.isVisible() and len(builder.view().scene().items()) > 5
        builder.close()


def the_study_returns_with_the_project(study, file):
    (dock,) = docks()
    dock.browser.choose(3)
    dock.commands.by_name["layers"].trigger()
    dock.commands.by_name["frequency"].trigger()
    project.removeMapLayer(project.mapLayersByName("How often each site is chosen")[0])
    kept = {
        k: v.featureCount() for k, v in project.mapLayers().items() if v.providerType() == "ogr"
    }
    assert len(kept) == 6 and all(kept.values())  # the two inputs, and the plan's four
    project.write(str(file))
    assert sum(name.endswith(".gpkg") for name in zipfile.ZipFile(file).namelist()) == 1
    project.clear()
    assert dock.browser.study is None
    project.read(str(file))
    assert (dock.browser.path, dock.browser.plan.id) == (study, 3)
    assert {key: project.mapLayer(key).featureCount() for key in kept} == kept


def a_reload_keeps_the_study_and_an_unload_leaves_nothing(idle_bands):
    # Closed dialogs are deleted only once these steps return, and would outlive their algorithms.
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    utils.reloadPlugin("paretositing")
    (dock,) = docks()
    assert dock.browser.plan.id == 3 and bands() > idle_bands
    utils.unloadPlugin("paretositing")
    assert not docks() and bands() == idle_bands
    left = [module for name, module in sys.modules.items() if name.startswith("paretositing.")]
    assert all(hasattr(module, "__path__") for module in left), left  # folders hold no code
    assert QgsApplication.processingRegistry().providerById("paretositing") is None
    assert not any(
        action.objectName() == "ParetoSitingBrowse" or "Pareto" in action.text()
        for action in iface.pluginToolBar().actions() + iface.pluginMenu().actions()
    )
    project.clear()
    utils.loadPlugin("paretositing")
    utils.startPlugin("paretositing")


def steps(folder):
    study, file, idle_bands = Path(folder, "study.gpkg"), Path(folder, "project.qgz"), bands()
    the_sample_runs()
    a_parameter_shows_only_while_it_matters()
    field_lists_follow_an_optional_layer()
    every_dialog_opens()
    every_example_opens_in_the_model_builder()
    a_run_from_the_dialog_opens_the_dock(study)
    the_preview_gives_way_to_an_itinerary(idle_bands)
    a_map_is_a_layout_too(study, Path(folder, "map.pdf"))
    the_study_returns_with_the_project(study, file)
    a_reload_keeps_the_study_and_an_unload_leaves_nothing(idle_bands)
    study.unlink()
    project.read(str(file))
    assert "study.gpkg cannot be opened" in docks()[0].notice.toPlainText()
    print("All steps passed.")


play(steps)
