"""What stands behind `Enxame` and `Particula`: the run that they are views of, and the turns that particles take."""
