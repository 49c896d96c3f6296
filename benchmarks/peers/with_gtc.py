"""The end gauge to first order in GTC."""

import GTC

ROOT_2, ROOT_3 = 2**0.5, 3**0.5
standard = GTC.ureal(50_000_623, 25, 18)
difference = sum(GTC.ureal(*source) for source in ((215, 5.8, 24), (0, 3.9, 5), (0, 6.7, 8)))
by_coefficient = GTC.ureal(0, 1e-6 / ROOT_3, 50) * (GTC.ureal(-0.1, 0.2) + GTC.ureal(0, 0.5 / ROOT_2))
by_temperature = GTC.ureal(11.5e-6, 2e-6 / ROOT_3) * GTC.ureal(0, 0.05 / ROOT_3, 2)
result = standard * (1 - by_coefficient - by_temperature) + difference
print(result.x, result.u, result.df, GTC.reporting.k_factor(result.df, 99))
