"""The window: Qt widgets that observe a small model. The numbers and the pictures come from `pso`."""
