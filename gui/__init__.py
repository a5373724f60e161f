"""The window: Qt widgets that observe a small model. The numbers and the pictures come from `pso`."""

from pso.launch.windows import prepare_for_qt

prepare_for_qt()
