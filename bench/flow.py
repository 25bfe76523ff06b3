"""Who is offered a policy, who starts it and who is on it, for each year's births as they age.

Arrays have people without disease and with it in front, and then a cell's axes.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from cells import CHD, INCIDENCES, OTHER_DEATH, STROKE, YEARS, Cells
from grids import SMOKING
from preset import Array

HEALTHY, ILL = range(2)
TINY = 1e-300


@dataclass
class Cover:
    # These three are shares of everyone.
    offered: Array
    started: Array
    on: Array
    # The share of the chosen on whom it acts, and for each risk how much of a smoker's excess they still carry.
    acting: Array
    risk_left: Array


def half_lives(cells: Cells) -> Array:
    return np.array([np.maximum(cells.rate(f"quitting_{kind}half_life"), 1e-9) for kind in ("", "", "other_")])


def by_age(by_band: Array) -> Array:
    return np.repeat(by_band, 10, -1)


def older(by_single_age: Array) -> Array:
    return np.concatenate([np.zeros_like(by_single_age[..., :1]), by_single_age[..., :-1]], -1)


def next_year(by_single_age: Array) -> Array:
    return np.concatenate([by_single_age[..., 1:], by_single_age[..., -1:]], -1)


def by_band(amounts: Array) -> Array:
    return np.asarray(amounts.reshape(*amounts.shape[:-1], -1, 10).sum(-1))


def excess_of_other_deaths(cells: Cells) -> Array:
    risks = cells.hard_rr[OTHER_DEATH]
    mean = (risks * cells.shares[..., SMOKING, :]).sum(-1)
    return np.asarray(np.maximum(cells.rate("other_death_rate") * (risks[..., 2] - risks[..., 0]) / mean, 0))


def follow(cells: Cells, of: Callable[..., Array], chosen: Array, is_service: bool, quits: bool) -> Iterator[Cover]:
    """`of` gives the policy's inputs, and `chosen` the share who are at its levels and risk."""
    untreated, take_up, adherence = (of(name, default=1) for name in ("untreated_share", "take_up", "adherence"))
    eligible = np.array([of("eligible", item, default=1) for item in ("without_disease", "with_disease")])
    pool, within_reach = untreated * chosen, by_age(eligible * of("reach", default=1))
    offers = by_age(np.minimum(of("yearly_reach") * of("dose"), 1)) if is_service else 1
    joining = by_age(take_up * adherence) if is_service else 1
    chd, stroke, other = (cells.rate(INCIDENCES[risk]) for risk in (CHD, STROKE, OTHER_DEATH))
    ill = cells.prevalence.sum(-1)
    newly_ill = next_year(by_age((1 - ill) * (chd + stroke) / (ill + (1 - ill) * (chd + stroke))))
    carried, later = by_age(eligible[ILL] > 0) * newly_ill, next_year(by_age(pool))
    kept = by_age(1 - of("dropout")) * np.minimum(by_age(pool) / np.maximum(later, TINY), 1) * (later > 0)
    shed, half_year_left = by_age(excess_of_other_deaths(cells)), by_age(np.exp2(-0.5 / half_lives(cells)))[:, None]
    lag = of("lag")[:, :1, :1, :1]
    steps = np.arange(np.ceil(lag.max()) + 2 if is_service else 1)[:, None, None, None, None, None]
    ramp = np.diff(np.minimum(steps / (lag + 1), 1), axis=0)

    people = (cells.rate("population")[..., None] * cells.layout.age_shares).reshape(*ill.shape[:-1], -1)
    # Those on it; those on whom it acts; the same for each excess risk; and what the lag holds back, year by year.
    stock = np.zeros((5 + len(ramp) if is_service else 1, *within_reach.shape))
    for year in range(YEARS):
        offered = offers * np.maximum(within_reach - stock[0], 0)
        stock[0] += offered * joining
        if is_service:
            stock[5:] += offered * joining * ramp
            stock[1] += stock[5]
            stock[2:5] = (stock[2:5] * half_year_left + stock[5]) * half_year_left
            stock[5:-1], stock[-1] = stock[6:], 0
        means, offered = (by_band(amounts * people) / by_band(people) for amounts in (stock[:5], offered))
        acting = means[1] if is_service else means[0]
        left = means[2:] / np.maximum(acting, TINY)
        yield Cover(offered * pool, offered * pool * take_up, means[0] * pool, acting * untreated, left)

        gain = shed * (1 - stock[4] / np.maximum(stock[1], TINY)) if quits else 0
        staying = kept * (1 + gain) / (1 + gain * stock[0])
        stock[:, ILL] = staying[ILL] * ((1 - newly_ill) * stock[:, ILL] + carried * stock[:, HEALTHY])
        stock[:, HEALTHY] *= staying[HEALTHY]
        stock, people = older(stock), older(people * by_age(1 - other))
        people[..., 0] = cells.layout.entrants[..., year]
