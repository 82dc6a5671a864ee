import gc

import pytest


@pytest.fixture(scope="session", autouse=True)
def layers_close_before_qgis(qgis_app):
    """A layer that waits for the garbage collector until after GDAL has gone crashes Python."""
    yield
    gc.collect()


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
