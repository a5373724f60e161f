"""The swarm on screen, and its controls."""
