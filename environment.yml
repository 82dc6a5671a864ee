# The newest QGIS that conda-forge offers, with the plugin's libraries. It needs no root.
name: paretositing
channels:
  - conda-forge
dependencies:
  - qgis=3.44
  - numpy>=2
  - scipy
  - shapely>=2
  - pyproj
  - matplotlib-base
  - pip
