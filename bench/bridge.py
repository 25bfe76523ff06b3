"""The 30 days after an event, and a year with prior disease, for one person on each of eleven pathways."""

import numpy as np
from cells import CHD, OTHER_DEATH, STATES, STROKE, Cells
from preset import Array

ANGINA, ANGINA_TREATED, MI, MI_TREATED, STROKE_ONLY, BOTH = range(6)
# An outcome is the survivors in each state, and then these counts.
ATTACKS, STROKES, PROCEDURES, CHD_DEATHS, STROKE_DEATHS, DEATHS = range(6, 12)
FIRST_CHD, RECURRENT_ATTACKS, RECURRENT_STROKES, PEOPLE, DIABETIC = range(12, 17)
WIDTH = 17

# Pathways: a year in each state; a first angina and a first attack, alone and then with a stroke; a first stroke.
PATHS = np.arange(11)
PRIOR, FIRST_ANGINA, FIRST_ATTACK, WITH_STROKE, FIRST_STROKE = np.s_[:6], np.s_[6:10:2], np.s_[7:10:2], np.s_[8:10], 10
HAS_CHD, HAS_STROKE = [ANGINA, ANGINA_TREATED, MI, MI_TREATED, BOTH], np.s_[STROKE_ONLY : BOTH + 1]
AFTER_PROCEDURE = np.array([ANGINA_TREATED, ANGINA_TREATED, MI_TREATED, MI_TREATED, STROKE_ONLY, BOTH])
AFTER_CHD = np.array([MI, MI_TREATED, MI, MI_TREATED, BOTH, BOTH, ANGINA, MI, ANGINA, MI, MI])
AFTER_STROKE = np.array([BOTH] * 4 + [STROKE_ONLY, BOTH] + [STROKE_ONLY] * 5)


def events(cells: Cells, risks: Array) -> Array:
    """On each pathway, the chances of angina, an attack or arrest, a stroke, a planned procedure, and none."""
    rate = cells.rate
    angina, attack, stroke, planned, quiet = chances = np.zeros((5, len(PATHS), *risks.shape[1:]))
    angina[FIRST_ANGINA] = attack[FIRST_ATTACK] = stroke[FIRST_STROKE] = 1
    relative = np.array([rate("state_mi_rr", state) for state in STATES])
    attack[PRIOR] = relative * (rate("recurrent_mi_rate") * (1 + rate("arrests_per_mi")) * risks[CHD])
    attack[STROKE_ONLY] *= cells.independent
    stroke[:STROKE_ONLY] = rate("stroke_incidence") * rate("chd_stroke_rr") * risks[STROKE]
    stroke[HAS_STROKE] = rate("recurrent_stroke_rate") * risks[STROKE]
    planned[HAS_CHD] = rate("late_procedure_rate")
    total = chances[:, PRIOR].sum(0)
    chances[:, PRIOR] /= np.maximum(total, 1)
    quiet[PRIOR] = np.maximum(1 - total, 0)
    return chances


def pathways(cells: Cells, risks: Array, deadliness: Array) -> Array:
    """Each pathway's outcome. `risks` multiply the rates of prior disease, and `deadliness` the fatality of events."""
    rate = cells.rate
    angina, attack, stroke, planned, quiet = events(cells, risks)
    outcome = np.zeros((WIDTH, *angina.shape))

    # Nearly all arrests kill already, so heart attacks take the part of a rise that they cannot.
    arrests, arrest_fatality = rate("arrests_per_mi"), rate("arrest_fatality") * deadliness[CHD]
    overflow = arrests * np.maximum(arrest_fatality - 1, 0)
    fatality = np.minimum(rate("mi_fatality") * cells.fatality_rr * deadliness[CHD] + overflow, 1)
    attacks, again = attack / (1 + arrests), (1 - fatality) * rate("early_recurrence", "mi")
    deaths = attacks * (fatality * (1 + again) + arrests * np.minimum(arrest_fatality, 1))
    outcome[ATTACKS], outcome[RECURRENT_ATTACKS], outcome[FIRST_CHD] = (
        attacks * (1 + again),
        attacks * again,
        angina + attack,
    )
    outcome[RECURRENT_ATTACKS, HAS_CHD] += attacks[HAS_CHD]
    outcome[FIRST_CHD, HAS_CHD] = 0

    operated = angina * rate("procedure_share", "angina") + (attack - deaths) * rate("procedure_share", "mi")
    untreated, spared = angina + attack - deaths - operated, 1 - rate("procedure_fatality")
    treated, outcome[PROCEDURES] = operated * spared, operated + planned
    outcome[CHD_DEATHS] = deaths + outcome[PROCEDURES] * (1 - spared)

    stroke_risk = np.broadcast_to(rate("stroke_after_mi"), angina.shape).copy()
    stroke_risk[FIRST_ANGINA] = 0
    stroke_risk[WITH_STROKE] = 1
    following = (treated + untreated) * stroke_risk
    fatality = np.minimum(rate("stroke_fatality") * deadliness[STROKE], 1)
    strokes, again = stroke + following, (1 - fatality) * rate("early_recurrence", "stroke")
    outcome[STROKES], outcome[RECURRENT_STROKES] = strokes * (1 + again), strokes * again
    outcome[RECURRENT_STROKES, HAS_STROKE] += strokes[HAS_STROKE]
    outcome[STROKE_DEATHS], survival = outcome[STROKES] * fatality, 1 - fatality * (1 + again)

    # Survivors of an event face other deaths for half of the year, and the rest for all of it.
    relative = np.array([rate("state_death_rr", state) for state in STATES])
    other_death = np.minimum(relative * (rate("other_death_rate") * risks[OTHER_DEATH]), 1)
    outcome[AFTER_CHD, PATHS] = untreated * (1 - stroke_risk)
    outcome[AFTER_PROCEDURE[AFTER_CHD], PATHS] += treated * (1 - stroke_risk)
    outcome[AFTER_STROKE, PATHS] += stroke * survival
    outcome[BOTH] += following * survival
    outcome[:6] *= 1 - other_death[:, None] / 2
    outcome[AFTER_PROCEDURE, PATHS[PRIOR]] += planned[PRIOR] * spared * (1 - other_death[AFTER_PROCEDURE])
    outcome[PATHS[PRIOR], PATHS[PRIOR]] += quiet[PRIOR] * (1 - other_death)
    outcome[DEATHS], outcome[PEOPLE, PRIOR] = 1 - outcome[:6].sum(0), 1
    return np.moveaxis(outcome, (1, 0), (-2, -1)).copy()
