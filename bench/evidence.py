"""What each row of a preset says about its uncertainty, and which rows are one random variable."""

import re
from collections.abc import Hashable

from preset import Row


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These lists hold only the parameters that the baselines read.
RATIOS = words("""relative_risk ses_chd_rr ses_mi_fatality_rr passive_smoke_rr passive_smoke_stroke_rr
    smoker_chd_death_rr smoker_stroke_death_rr state_mi_rr state_death_rr chd_stroke_rr""")
REALS = words("""beta chd_beta stroke_beta death_beta bmi_effect effect relative_effect chd_trend_error
    stroke_trend_error""")
DEATH_TARGETS = words("target_chd_deaths target_stroke_deaths target_all_deaths")
COUNTS = DEATH_TARGETS | words("patients target_mi target_stroke")
AMOUNTS = words("""mean risk_mean angina_per_mi arrests_per_mi quitting_half_life quitting_other_half_life lag
    event_qaly_loss event_cost state_cost diabetes_cost other_care_cost start_cost yearly_cost person_cost
    offer_cost starter_cost social_care_cost lost_work_cost event_lost_work_cost""")
SOLVED = words("""chd_incidence stroke_incidence other_death_rate arrests_per_mi stroke_fatality recurrent_mi_rate
    recurrent_stroke_rate""")
ESTIMATED_SHARES = words("""cvd_prevalence joint_smoothing level_share risk_prevalence smoking_angina_share mi_fatality
    arrest_fatality early_recurrence stroke_after_mi procedure_share procedure_fatality late_procedure_rate
    recurrent_share trend_fade utility state_utility_loss diabetes_utility_loss untreated_share reach adherence
    targeting treatment_utility_loss take_up dropout""")
SHARES = ESTIMATED_SHARES | (SOLVED - AMOUNTS) | words("case_fatality uptake compliance prevalence")
ONLY_AS_STATED = words("relative_risk beta mean risk_mean patients chd_trend_error stroke_trend_error")
ESTIMATED = (ESTIMATED_SHARES | RATIOS | REALS | AMOUNTS | COUNTS | SOLVED) - ONLY_AS_STATED
# All the states, or all the events, of these err together.
JOINED = words("cvd_prevalence state_mi_rr state_death_rr state_utility_loss state_cost event_cost")
EFFECTS = words("""rrr beta relative_risk chd_beta stroke_beta death_beta bmi_effect passive_smoke_rr ses_chd_rr effect
    relative_effect other_care_cost""")
USUAL_FACTOR = 1.25


def key(row: Row) -> tuple[str, ...]:
    return tuple(row[column] for column in ("parameter", "item", "treatment", "other", "period"))


def with_usual_spread(row: Row, has_targets: bool) -> Row:
    """An estimate that states no spread is within the usual factor, as one variable for all of its key's cells."""
    parameter, value = row["parameter"], float(row["value"])
    is_stated = any(row[column] for column in ("low", "se", "n"))
    is_solved = parameter in SOLVED and has_targets and row["basis"] == "calibrated"
    is_counted = parameter in DEATH_TARGETS and row["basis"] == "published"
    is_definition = value == 0 or (value == 1 and parameter in SHARES | RATIOS)
    if parameter not in ESTIMATED or is_stated or is_solved or is_counted or is_definition:
        return row
    low, high = sorted(
        value * by / (1 - value + value * by if parameter in SHARES else 1) for by in (1 / USUAL_FACTOR, USUAL_FACTOR)
    )
    name = row.get("evidence") or str(key(row | {"item": ""} if parameter in JOINED else row))
    return row | {"low": str(low), "high": str(high), "evidence": name}


def likenesses(row: Row, source: str, names_a_trial: bool) -> list[Hashable]:
    """What two rows have in common only if they state the same evidence."""
    if row.get("evidence"):
        return [row["evidence"]]
    if row["parameter"] not in EFFECTS or not (row["low"] or row["se"]):
        return []
    subject = row["treatment" if row["parameter"] == "rrr" else "item"]
    found: list[Hashable] = [(row["parameter"], subject, row["value"], row["low"], row["high"], row["se"])]
    found += [("error", key(row), row["se"])] if row["se"] else []
    found += [("source", key(row), source)] if source else []
    return found + ([("trial", source)] if source and names_a_trial else [])


def variables(rows: list[Row]) -> list[int]:
    """For each row, the first row that it is linked to by a chain of likenesses."""
    sources = [" ".join(re.findall(r"[^\W_]+", row["source"].lower())) for row in rows]
    cited_for: dict[str, set[str]] = {}
    for row, source in zip(rows, sources, strict=True):
        cited_for.setdefault(source, set()).add(row["treatment"] if row["parameter"] == "rrr" else "")
    parents, firsts = list(range(len(rows))), dict[Hashable, int]()

    def root(index: int) -> int:
        return index if parents[index] == index else root(parents[index])

    for index, (row, source) in enumerate(zip(rows, sources, strict=True)):
        for likeness in likenesses(row, source, len(cited_for[source]) == 1 and "" not in cited_for[source]):
            earlier, later = sorted((root(firsts.setdefault(likeness, index)), root(index)))
            parents[later] = earlier
    return [root(index) for index in range(len(rows))]
