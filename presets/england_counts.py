"""England's people, deaths and events. Arrays are by sex, five-year band from 35, and fifth, until `in_decades`."""

import numpy as np
import projection
from figures import AGE, PROJECTED_AGES, QUINTILES, SEX, SEXES, STRATUM, WIDTH, Array, Source
from table import Credit, Table

DATA = Source("england-2019")
FIRST_AGES = np.arange(35, 95, 5)
FIVE_YEARS = (*(f"{age}-{age + 4}" for age in FIRST_AGES[:-1]), "90+")
ONS = "Office for National Statistics"
STANDARD = np.array([14, 14, 12.5, 10.5, 6.5, 2.5]) * 1000
# Each target's figure, and the factor by which a fifth's share of it may have changed since 2014-2016. That is assumed.
CAUSES = {"chd_deaths": ("deaths", 1.1), "stroke_deaths": ("stroke deaths", 1.1), "all_deaths": ("all deaths", 1.05)}
# Public Health England's estimate for 2016, of which 38% were at 40-69 and 59% from 70.
FIRST_STROKES_FROM_40 = 57_000 * (0.38 + 0.59)
RECURRENT_STROKES = np.linspace(0.1, 0.3, len(PROJECTED_AGES))


def counted(figure: str) -> Array:
    return DATA.read(figure, SEXES, QUINTILES, FIVE_YEARS).swapaxes(AGE, STRATUM)


def in_decades(counts: Array) -> Array:
    sums: Array = counts[:, ::2] + counts[:, 1::2]
    return sums


def within(band: str) -> Array:
    """1 for the five-year bands that lie in a band such as 50-64 or 80+, and otherwise 0."""
    first, _, last = band.rstrip("+").partition("-")
    return ((FIRST_AGES >= int(first)) & (FIRST_AGES <= int(last or 99)))[:, None].astype(float)


def registered(figure: str, sex: str) -> dict[str, float]:
    """A cause's deaths in England and Wales in 2019, by the bands that are known."""
    known = DATA.cells[f"{figure} with Wales"]
    deaths = {band: count for band, count in known[sex].items() if band != "all"}
    if not np.isnan(deaths["35-49"]):
        return deaths
    # Of those under 65, as large a share as of men is taken to be over 35.
    under_65 = {of: known[of]["all"] - known[of]["65-79"] - known[of]["80+"] for of in SEXES}
    share = (known["male"]["35-49"] + known["male"]["50-64"]) / under_65["male"]
    return {"35-64": under_65[sex] * share, "65-79": deaths["65-79"], "80+": deaths["80+"]}


def deaths_in_2019(figure: str) -> Array:
    """The rates of 2014-2016 on the people of 2019, scaled to England's share of that year's registered deaths."""
    deaths = counted(f"{figure} 2014-2016") / counted("population 2014-2016") * counted("population 2019")
    for of_sex, sex in zip(deaths, SEXES, strict=True):
        share = DATA.value("all deaths in England", "2019", sex) / DATA.value("all deaths with Wales", sex, "all")
        for band, total in registered(figure, sex).items():
            of_sex *= np.where(within(band), total * share / (of_sex * within(band)).sum(), 1)
    return deaths


def event_pattern(event: str, people: Array, deaths: Array) -> Array:
    """Hospital episodes by age. Within an age, half of a gap in death rates is taken to be in the number of events."""
    pattern, events = np.sqrt(people * deaths), np.zeros(people.shape)
    for band, episodes in DATA.cells["episodes"][event].items():
        # The youngest band's episodes are nearly all from 35.
        events += episodes * pattern * within(band) / (pattern * within(band)).sum()
    return events


def heart_attacks(people: Array, deaths: Array) -> Array:
    rates, sudden = (DATA.read("heart attacks", row, SEXES) for row in ("per 100000", "percent dead before admission"))
    events, from_45 = event_pattern("heart attack", people, deaths), within("45+")
    admitted = rates / 1e5 * (1 - sudden / 100) * (people * from_45).sum(axis=(AGE, STRATUM))
    scaled: Array = events * (admitted / (events * from_45).sum(axis=(AGE, STRATUM)))[:, None, None]
    return scaled


def strokes(people: Array, deaths: Array) -> Array:
    events = event_pattern("stroke", people, deaths)
    are_first = 1 - np.repeat(RECURRENT_STROKES, 2)[:, None]
    scaled: Array = events * FIRST_STROKES_FROM_40 / (events * are_first * within("40+")).sum()
    return scaled


def add_people(table: Table, year: int) -> None:
    people = counted(f"population {year}")
    table.grid("population", in_decades(people), ("published", f"{ONS}; 85-94 is its 85+"), period="start")
    single = DATA.read("ages 2019", SEXES, FIRST_AGES[:-1].tolist(), [f"+{n}" for n in range(5)])
    # From 90 the numbers are taken to fall as they do from 85.
    single = np.concatenate([single, single[:, -1:]], axis=AGE)
    by_age = people[..., None] * (single / single.sum(axis=-1, keepdims=True))[:, :, None]
    by_age = np.concatenate([by_age[:, ::2], by_age[:, 1::2]], axis=-1)
    source = f"{ONS}: each fifth's five-year bands, split as England's were in 2019"
    projection.add_age_shares(table, by_age / by_age.sum(axis=-1, keepdims=True), source)
    for rank, fifth in enumerate(QUINTILES, 1):
        table.add("stratum_rank", rank, ("published", "Fifths of the Index of Multiple Deprivation"), stratum=fifth)
    table.standard_population(STANDARD, "European Standard Population of 2013")


def add_entrants(table: Table) -> None:
    """Young adults move to less deprived areas as they settle, so a fifth's own young are no guide to its entrants."""
    young = DATA.read("ages 2019", SEXES, range(0, 35, 5), [f"+{n}" for n in range(5)]).reshape(len(SEXES), -1)
    settled = counted("population 2019")[:, 0]
    credit = ("assumed", f"{ONS}: England's young of 2019, aged on, and shared among the fifths as those aged 35-39")
    for years in range(1, 36):
        entrants = young[:, -years, None] * settled / settled.sum(axis=-1, keepdims=True)
        projection.add_entrants(table, 2019 + years, entrants, credit)


def add_estimate(table: Table, outcome: str, counts: Array, factor: Array | float, credit: Credit, name: str) -> None:
    """`name` is that of the evidence, and may have a place for the fifth."""
    for index, fifth in enumerate(QUINTILES):
        own = np.where(np.arange(len(QUINTILES)) == index, counts, np.nan).round(1)
        low, high = (own / factor).round(1), (own * factor).round(1)
        table.grid(f"target_{outcome}", own, credit, low=low, high=high, evidence=name.format(fifth))


def add_events(table: Table, people: Array, coronary: Array, stroke: Array) -> None:
    shape = "By age as hospital episodes, and by fifth as the square root of death rates; limits assumed"
    credit = ("assumed", f"Asaria 2022: the admitted heart attacks of 2015-2018. {shape}")
    add_estimate(table, "mi", in_decades(heart_attacks(people, coronary)), 1.3, credit, "heart attacks")
    credit = ("assumed", f"Public Health England's first strokes of 2016, second-hand, with those that recur. {shape}")
    add_estimate(table, "stroke", in_decades(strokes(people, stroke)), 1.4, credit, "strokes")
    projection.add_recurrent_shares(table)
    for age, share in zip(table.ages, RECURRENT_STROKES, strict=True):
        table.add("recurrent_share stroke", share, ("assumed", "Rises with age about the United States' 23%"), age=age)


def add_targets_of_2019(table: Table) -> None:
    deaths = {outcome: deaths_in_2019(figure) for outcome, (figure, _) in CAUSES.items()}
    source = f"{ONS}: the rates of 2014-2016 by fifth, scaled to England's share of the deaths registered with Wales"
    for outcome, (figure, drift) in CAUSES.items():
        chance = WIDTH / 2 / np.sqrt(in_decades(counted(f"{figure} 2014-2016")))
        credit, factor = ("derived", f"{source} in 2019; limits assumed"), np.exp(np.hypot(np.log(drift), chance))
        add_estimate(table, outcome, in_decades(deaths[outcome]), factor, credit, outcome + " in {}")
    add_events(table, counted("population 2019"), deaths["chd_deaths"], deaths["stroke_deaths"])


def mean_by_decade(levels: Array) -> Array:
    """From a level for each sex and five-year band to one for each ten-year band, by the people of 2019."""
    people = counted("population 2019").sum(axis=STRATUM)
    return in_decades(levels * people) / in_decades(people)


def yearly_change(figure: str, start: int, end: int) -> float:
    """Of a standardised death rate, with the sexes weighted alike."""
    first, last = DATA.read(f"rate of {figure}", SEXES, (start, end)).sum(axis=SEX)
    return round(float((last / first) ** (1 / (end - start)) - 1), 4)


def new_table() -> Table:
    return Table(PROJECTED_AGES, QUINTILES)
