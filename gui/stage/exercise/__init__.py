"""Setting an exercise by hand: the initial swarm, and the random numbers."""
