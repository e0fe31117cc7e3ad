"""compute_many against PROJ's Cassini series, in turns on the same points. Run: python benchmarks/arrays.py"""

import time
from statistics import median

import numpy as np
import pyproj

import rechenblatt

random = np.random.default_rng(1896)
phi, lon = random.uniform(52.1, 53.1, 1_000_000), random.uniform(27, 28.5, 1_000_000)
cass = pyproj.Proj(proj="cass", lat_0=52.62574192, lon_0=27.74856881, ellps="bessel")


def timed(function, *arguments, **options):
    wall, processor = time.perf_counter(), time.process_time()
    function(*arguments, **options)
    return time.perf_counter() - wall, time.process_time() - processor


turns = [
    (timed(rechenblatt.compute_many, "jordan-xy", "celle", phi=phi, lon=lon), timed(cass, lon, phi)) for _ in range(15)
]
for index, clock in enumerate(("elapsed", "processor")):
    ours, theirs = (median(turn[side][index] for turn in turns) for side in (0, 1))
    print(f"A million points, {clock} time: {ours:.3f} s against cass {theirs:.3f} s, {ours / theirs:.2f} times")
