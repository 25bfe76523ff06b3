"""Social care and lost work, which count only from society's perspective. Early deaths are not priced."""

import numpy as np
from figures import Array
from table import Table

# The share of earnings lost three years on (Garland 2019). Angina's is assumed to be half a heart attack's.
MI, STROKE = 0.08, 0.31
EARNINGS_LOST = {
    **dict.fromkeys(("angina", "angina_revascularised"), MI / 2),
    **dict.fromkeys(("mi", "mi_revascularised"), MI),
    "stroke": STROKE,
    "chd_stroke": 1 - (1 - MI) * (1 - STROKE),
}
# In the first year (Kotseva 2019).
WORKDAYS_LOST = {"mi": 59, "stroke": 56}
WORKDAYS = 5 * 52


def add_doubtful(table: Table, keys: str, costs: Array, source: str) -> None:
    costs = np.where(costs > 0, costs, np.nan).round()
    credit = ("assumed", f"{source}; limits assumed")
    table.grid(keys, costs, credit, low=costs / 2, high=costs * 2, evidence="lost work")


def add_lost_work(table: Table, earnings: Array, source: str) -> None:
    """`earnings` are a year's for the mean person of each sex and age, in work or not."""
    for state, share in EARNINGS_LOST.items():
        add_doubtful(
            table, f"lost_work_cost {state}", share * earnings, f"Garland 2019's share of earnings lost, on {source}"
        )
    for event, days in WORKDAYS_LOST.items():
        add_doubtful(
            table,
            f"event_lost_work_cost {event}",
            days / WORKDAYS * earnings,
            f"Kotseva 2019's days off work, on {source}",
        )


def add_social_care(table: Table, coronary: float, stroke: float, source: str) -> None:
    for state in EARNINGS_LOST:
        cost = round(coronary * (state != "stroke") + stroke * ("stroke" in state))
        credit = ("assumed", f"{source}; limits assumed")
        table.add(f"social_care_cost {state}", cost, credit, low=round(cost / 3), high=cost * 3, evidence="social care")
