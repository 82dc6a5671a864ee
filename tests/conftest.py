import gc

import pytest
from qgis.core import QgsMapLayer, QgsProcessingContext
from qgis.PyQt import sip


@pytest.fixture(scope="session", autouse=True)
def layers_close_before_qgis(qgis_app):
    """QGIS never frees the traceback of a failed run, nor so the layers of the test that ran it.

    One that is closed after GDAL has gone crashes Python as it exits.
    """
    yield
    gc.collect()
    for each in gc.get_objects():
        holds_files = isinstance(each, (QgsMapLayer, QgsProcessingContext))
        if holds_files and not sip.isdeleted(each) and sip.ispyowned(each):
            sip.delete(each)


@pytest.fixture(scope="session")
def plugin(qgis_app, qgis_processing):
    import paretositing

    plugin = paretositing.classFactory(None)
    plugin.initProcessing()
    yield plugin
    plugin.unload()


@pytest.fixture(scope="session")
def shell(tmp_path_factory):
    from support.runs import Shell

    return Shell(tmp_path_factory.mktemp("profile"))
