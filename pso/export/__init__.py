"""Scenes and runs → files. Every file appears whole or not at all."""
