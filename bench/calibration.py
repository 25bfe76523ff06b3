"""Calibration in each draw: seven dials in each cell are turned until its first year meets the draw's targets.

The first three dials are the intercepts, from which the incidences follow, so that no search is nested in
another. The slopes are those at the best estimates (the chord method).
"""

from functools import cache

import bridge
import numpy as np
from cells import INCIDENCES, Cells, Layout
from preset import Array
from regime import Regime

# The other four dials, and the most that each can be.
CEILINGS = {"recurrent_mi_rate": 0.3, "arrests_per_mi": 10, "recurrent_stroke_rate": 0.4, "stroke_fatality": 0.9}
DIALS = len(INCIDENCES) + len(CEILINGS)
COUNTED = [bridge.ATTACKS, bridge.STROKES, bridge.DEATHS, bridge.RECURRENT_ATTACKS, bridge.CHD_DEATHS]
COUNTED += [bridge.RECURRENT_STROKES, bridge.STROKE_DEATHS]
TOLERANCE = 1e-4
MOST_ROUNDS = 12


def watched(counts: Array) -> Array:
    """From the seven counts, the logarithm of what each dial is turned to meet."""
    attacks, strokes, deaths, recurrent_attacks, chd_deaths, recurrent_strokes, stroke_deaths = counts
    firsts = [attacks - recurrent_attacks, strokes - recurrent_strokes, deaths - chd_deaths - stroke_deaths]
    others = [recurrent_attacks, chd_deaths, recurrent_strokes, stroke_deaths]
    return np.asarray(np.log(np.stack(firsts + others, -1)))


def targets(cells: Cells) -> Array:
    attacks, strokes, deaths, chd_deaths, stroke_deaths = (
        cells.rate(f"target_{name}") for name in ("mi", "stroke", "all_deaths", "chd_deaths", "stroke_deaths")
    )
    again = attacks * cells.rate("recurrent_share", "mi"), strokes * cells.rate("recurrent_share", "stroke")
    return watched(np.array([attacks, strokes, deaths, again[0], chd_deaths, again[1], stroke_deaths]))


def turn(cells: Cells, by: Array) -> None:
    factors = np.exp(np.moveaxis(by, -1, 0))
    cells.intercepts = cells.intercepts * factors[:3]
    for (name, ceiling), factor in zip(CEILINGS.items(), factors[3:], strict=True):
        cells.set_rate(name, np.minimum(cells.rate(name) * factor, ceiling))
    cells.set_smoking()


def prior_people(cells: Cells) -> Array:
    people, prevalence = cells.by_age()
    return np.asarray(people[..., None, :] @ prevalence)


def first_year(cells: Cells, prior: Array) -> tuple[Regime, Array]:
    regime = Regime(cells)
    for name, risks in zip(INCIDENCES, regime.risks, strict=True):
        cells.set_rate(name, np.einsum("...i,...i", cells.joint, risks))
    healthy = cells.rate("population")[..., None, None] - prior.sum(-1, keepdims=True)
    counts = healthy * regime.set_trends().outcomes(cells.joint[..., None, :]) + prior @ regime.prior
    return regime, watched(np.moveaxis(counts[..., 0, COUNTED], -1, 0))


@cache
def steps_for_misses(layout: Layout) -> Array:
    nudge = -0.01
    cells = Cells(layout, np.repeat(layout.preset.best[:, None], 1 + DIALS, axis=1))
    turn(cells, nudge * np.eye(1 + DIALS, DIALS, -1)[:, None, None, None])
    _, found = first_year(cells, prior_people(cells))
    return np.linalg.inv(np.moveaxis(found[1:] - found[0], 0, -1) / nudge)


def calibrate(cells: Cells) -> Regime:
    """Leaves the cells calibrated, and returns their first year."""
    wanted, prior = targets(cells), prior_people(cells)
    for left in reversed(range(MOST_ROUNDS)):
        regime, found = first_year(cells, prior)
        if not left or np.abs(wanted - found).max() < TOLERANCE:
            break
        turn(cells, np.einsum("...ij,...j", steps_for_misses(cells.layout), wanted - found).clip(-0.7, 0.7))
    return regime
