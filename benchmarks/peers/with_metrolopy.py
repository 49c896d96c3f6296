"""The end gauge by a million trials in MetroloPy."""

import metrolopy
from metrolopy import gummy


def rectangular(centre, half_width):
    return gummy(metrolopy.UniformDist(center=centre, half_width=half_width))


def simulated_u():
    standard = gummy(50_000_623, 25, dof=18)
    difference = gummy(215, 5.8, dof=24) + gummy(0, 3.9, dof=5) + gummy(0, 6.7, dof=8)
    temperature = gummy(-0.1, 0.2) + gummy(metrolopy.ArcSinDist(center=0, half_width=0.5))
    strain = rectangular(0, 1e-6) * temperature + rectangular(11.5e-6, 2e-6) * rectangular(0, 0.05)
    result = standard + difference - standard * strain
    result.p, result.cimethod = 0.99, "symmetric"
    gummy.simulate([result], n=10**6)
    low, high = result.cisim
    assert low < result.xsim < high
    return result.usim
