"""Assumptions about care that the presets for Explain and What if share."""

from table import NOT_FOR_EVERYONE, Table

# The papers' case fatalities count deaths from any cause, and no source gives the coronary part by group.
ACUTE = (0.9, 0.8, 0.95, "Nearly every death soon after an acute coronary event is coronary")
CHRONIC = (0.5, 0.3, 0.7, "About half of the deaths of people with chronic coronary disease")
PREVENTIVE = (0.1, 0.05, 0.15, "Few deaths of people without coronary disease are coronary")
PREVENTIVE_GROUPS = ("hypertension", "hyperlipidaemia")
ACUTE_GROUPS = ("ami", "stemi", "nsteacs", "unstable_angina", "cardiac_arrest")
# Procedures, and drugs for a minority.
SELECTIVE = (
    "thrombolysis primary_pci pci cabg cabg_late cpr glycoprotein_inhibitor warfarin gemfibrozil niacin"
).split()


def add_shares(table: Table) -> None:
    """Whom each treatment in the table is right for, and which of each group's deaths are coronary."""
    for group, treatment in dict.fromkeys((row[1], row[2]) for row in list(table.rows.values()) if row[0] == "rrr"):
        kind = ACUTE if group in ACUTE_GROUPS else PREVENTIVE if group in PREVENTIVE_GROUPS else CHRONIC
        table.add(f"coronary_share {group}", kind[0], ("assumed", kind[3]), low=kind[1], high=kind[2])
        if treatment in SELECTIVE:
            table.add(f"indicated_share {group} {treatment}", 0, NOT_FOR_EVERYONE)
        elif treatment == "spironolactone":
            reason = "Tried only in severe heart failure with reduced ejection"
            table.add(f"indicated_share {group} {treatment}", 0.5, ("assumed", reason))
