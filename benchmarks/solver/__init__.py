"""How good `minimize` is, beside its peers. Each module runs by itself: python -m benchmarks.solver.NAME"""
