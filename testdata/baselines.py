"""Speed baselines for `make bench`, beside reference.py's. It prints name,time rows."""

import time
from collections.abc import Callable

import numpy as np


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def monte_carlo_nanoseconds(paths: int = 26000, steps: int = 200, dt: float = 1e-3) -> float:
    """Euler-Maruyama in the double well, per path and step: in place, on NumPy's fastest generator."""
    rng = np.random.Generator(np.random.SFC64(1))
    x, factor, noise = np.zeros(paths), np.empty(paths), np.empty(paths)

    def run() -> None:
        for _ in range(steps):
            np.multiply(x, x, out=factor)
            np.multiply(factor, -4 * dt, out=factor)
            np.add(factor, 1 + 4 * dt, out=factor)
            np.multiply(x, factor, out=x)
            rng.standard_normal(out=noise)
            np.multiply(noise, dt**0.5, out=noise)
            np.add(x, noise, out=x)

    return 1e9 * median_seconds(run, 11) / (paths * steps)


def transport_milliseconds(dim: int) -> float:
    """POT's emd2 on 2000 against 2500 standard normal points, its cost matrix not counted."""
    import ot

    rng = np.random.default_rng(1)
    cost = ot.dist(rng.normal(size=(2000, dim)), rng.normal(size=(2500, dim)), metric="euclidean")
    return 1e3 * median_seconds(lambda: ot.emd2([], [], cost, numItermax=10**9), 3)


if __name__ == "__main__":
    print(f"montecarlo,{monte_carlo_nanoseconds():.3f}")
    try:
        for dimensions in (2, 30):
            print(f"transport,{dimensions},{transport_milliseconds(dimensions):.1f}")
    except ImportError:
        pass
