import pytest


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
