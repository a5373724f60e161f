"""Small functions on arrays shaped (runs, particles, dimensions). A single swarm has one run."""
