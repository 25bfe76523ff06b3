"""The socioeconomic comparison in NumPy.

The strata are higher and low, and once the risks are fitted, a third: low with the independent gap closed.
"""

import numpy as np
from bridge import ATTACKS, CHD_DEATHS, DEATHS, FIRST_CHD, PEOPLE, STROKE_ONLY
from cells import YEARS, Cells, Layout
from grids import MASSES, Moves, moved, moves, normalised
from population import Population, steady_transfers
from preset import Array, Preset
from regime import Regime

PRESET = Preset("us-ses-2015", 2)
LAYOUT = Layout(PRESET)
# The fastest size tried.
BATCH = 10 if MASSES == 1 else 5
RUNS, INDEPENDENT = [0, 1, 1], [0, 1, 0]


def open_population(cells: Cells, regime: Regime, staying: Moves, ageing: Moves) -> Array:
    people = Population(cells)
    counts = people.live_a_year(regime)
    for year in range(YEARS - 1):
        people.grow_older(year, staying, ageing)
        counts += people.live_a_year(regime)
    return np.asarray(counts.sum(1))


def cumulative_incidence(cells: Cells, regime: Regime, staying: Moves, ageing: Moves) -> Array:
    people, prevalence = cells.by_age()
    prior = people[:, :, :, :1, :1, None] * prevalence[:, :, :, :1, :1]
    healthy = people[:, :, :, :1, :1] - prior.sum(-1)
    grids, at_risk = cells.joint[:, :, :, :1, None] * healthy[..., None], healthy + prior[..., STROKE_ONLY]
    events = np.zeros_like(at_risk)
    for year in range(30):
        band = np.s_[year // 10 : year // 10 + 1]
        outcomes = regime.outcomes(grids, band) + prior @ regime.prior[:, :, :, band]
        prior, events = outcomes[..., :6], events + outcomes[..., FIRST_CHD]
        grids = moved(grids * regime.spared[:, :, :, band, None], staying, band)
        if year in (9, 19):
            grids = moved(grids, ageing, band)
    return np.asarray(events.sum(1) / at_risk.sum(1))[..., 0, 0]


def figures(values: Array, _rng: np.random.Generator | None) -> dict[str, Array]:
    cells = Cells(LAYOUT, values)
    cells.repeat(RUNS)
    cells.independent, cells.fatality_rr = cells.independent[:, :, INDEPENDENT], cells.fatality_rr[:, :, INDEPENDENT]
    regime = Regime(cells).set_trends()
    # Closing the gap leaves the moves between levels as they were.
    staying, ageing = map(moves, steady_transfers(cells, regime.spared[:, :, RUNS]))
    counts = open_population(cells, regime, staying, ageing)
    rates = 1e4 * counts / (counts[..., PEOPLE, None] - counts[..., DEATHS, None] / 2)
    standard = normalised(cells.rate("standard_population")[0, 0, 0])
    measures = {
        "mi_rate": rates[..., ATTACKS] @ standard,
        "chd_death_rate": rates[..., CHD_DEATHS] @ standard,
        "cumulative_chd": cumulative_incidence(cells, regime, staying, ageing),
    }
    found: dict[str, Array] = {}
    for measure, runs in measures.items():
        higher, low, closed = runs.T
        found |= {f"{measure},,,,,higher": higher, f"{measure},,,,,low": low, f"{measure},excess,,,,": low - higher}
        found |= {
            f"{measure},excess_traditional,,,,": closed - higher,
            f"{measure},excess_independent,,,,": low - closed,
        }
    return found
