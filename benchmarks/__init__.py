"""Run each as `python -m benchmarks.NAME`, from the checkout, with the `benchmarks` extra installed."""

import os

# One core each, set before numpy loads.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
