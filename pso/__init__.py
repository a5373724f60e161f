"""Particle swarm optimisation to see, understand and report."""

__version__ = "1.0.0"
