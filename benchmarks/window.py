"""Playback and start-up in the real window. Set QT_QPA_PLATFORM=offscreen if there is no display."""

import itertools
import os
import subprocess
import sys
import tempfile
import time
from functools import partial

from PySide6.QtWidgets import QApplication

from benchmarks.common import race, report
from gui.program import Program
from pso import load_scenario

EMPTY_CANVAS = """
import os
from PySide6.QtWidgets import QApplication
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
class Canvas(FigureCanvasQTAgg):
    def paintEvent(self, event):
        super().paintEvent(event)
        os._exit(0)
application = QApplication([])
canvas = Canvas(Figure())
canvas.show()
application.exec()
"""
FIRST_FRAME = """
import os, runpy, sys
class Watch:  # imports nothing early, so that the program starts as it always does
    def find_spec(name, *rest):
        if name == "gui.stage.controls":
            canvas = sys.modules["gui.stage.canvas"].SceneCanvas
            def paint_and_leave(self, event, paint=canvas.paintEvent):
                paint(self, event)
                if self._scene:
                    os._exit(0)
            canvas.paintEvent = paint_and_leave
sys.meta_path.insert(0, Watch)
runpy.run_path("main.py", run_name="__main__")
"""
FRAMES = 20  # in one iteration, at 60 fps and normal speed
CASES = {
    "contour": ("ackley-2d", {}, {"view": "contour"}),
    "surface": ("ackley-2d", {}, {"view": "surface"}),
    "space": ("ackley-3d", {}, {"view": "space"}),
    "contour, a particle selected": ("ackley-2d", {}, {"view": "contour", "particle": 3}),
    "space, a particle selected": ("ackley-3d", {}, {"view": "space", "particle": 3}),
    "contour, 5000 particles": ("ackley-2d", {"particles": 5000}, {"view": "contour", "particle": None}),
    "contour, following": ("ackley-2d", {}, {"view": "contour", "follow": True}),
    "surface, following": ("ackley-2d", {}, {"view": "surface", "follow": True}),
}


def playback() -> None:
    application = QApplication([])
    program = Program()
    window = program.start()
    session, canvas = program.session, window.stage.canvas
    for name, (example, changes, look) in CASES.items():
        session.open(load_scenario(example).changed(changes))
        while window.context.jobs.busy:
            application.processEvents()
            time.sleep(0.005)
        session.set_look(**look)
        window.stage.player.play()
        times = itertools.count(0, 1 / FRAMES)  # over the first iterations, while the swarm is spread out

        def frame(times: "itertools.count[float]" = times) -> None:
            for time_now in itertools.islice(times, FRAMES):
                session.seek(time_now)
                canvas.repaint()

        def redraw() -> None:
            canvas.figure.draw(canvas.get_renderer())
            canvas.repaint()

        iteration, full = race(frame, redraw, rounds=15)
        quick = iteration / FRAMES
        detail = f"{quick * 1e3:.1f} ms, {1 / quick:.0f} fps; {full * 1e3:.0f} ms"
        if "follow" in look or changes:
            print(f"{name + ': a frame':58} ({detail})")
        else:
            report(f"{name}: a full redraw / a frame", full / quick, detail, at_least=5)
    window.retire()


def start_up() -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # users have the compiled modules from the second start on
    # Qt slows every import that comes after it, so the empty canvas is quicker with matplotlib loaded first.
    programs = (FIRST_FRAME, EMPTY_CANVAS, "import matplotlib.figure" + EMPTY_CANVAS)
    ours, bare, quickest = race(
        *(partial(subprocess.check_call, [sys.executable, "-c", code]) for code in programs), rounds=15
    )
    report("first frame: time / an empty canvas's", ours / bare, f"{ours:.2f} s, {bare:.2f} s", at_most=1.5)
    print(f"{'the same, if that imports matplotlib before Qt':58} {ours / quickest:6.2f}  ({quickest:.2f} s)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["ENXAME_HOME"]:
        start_up()
        playback()
