"""How the dock learns of a new study without the algorithms knowing of the dock."""

from qgis.PyQt.QtCore import QObject, pyqtSignal


class _Events(QObject):
    #: With the file's path. It may come from any thread.
    study_written = pyqtSignal(str)


events = _Events()
