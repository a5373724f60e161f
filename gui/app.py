"""`enxame-gui`: starts Qt and opens the window."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from pso.launch.notify import show_error
from pso.launch.qt_check import missing_libraries_message
from pso.launch.windows import name_the_program


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if message := missing_libraries_message():  # Qt itself would abort without a word
        show_error(message)
        return 1

    gc.disable()  # starting makes many objects and no garbage; looking for some costs a tenth of a second
    # Before Qt, which reads the source of every module that is imported after it.
    for module in ("pso.figures.scene", "pso.enxame", "pso.recipe", "gui.model.memory"):
        import_module(module)

    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from gui.program import Program
    from pso.figures.defaults import matplotlib_defaults

    name_the_program()
    application = QApplication.instance() or QApplication(["enxame"])
    with matplotlib_defaults:
        program = Program()
        program.catch_errors()
        program.start(*arguments[:1])
        gc.freeze()
        QTimer.singleShot(500, gc.enable)
        return application.exec()
