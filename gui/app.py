"""`enxame-gui`: starts Qt and opens the window."""

import sys
from collections.abc import Sequence

from pso.launch.notify import show_error
from pso.launch.qt_check import missing_libraries_message


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if message := missing_libraries_message():  # Qt itself would abort without a word
        show_error(message)
        return 1

    from PySide6.QtWidgets import QApplication

    from gui.program import Program

    application = QApplication.instance() or QApplication(["enxame"])
    program = Program()
    program.catch_errors()
    program.start(*arguments[:1])
    return application.exec()
