//! Each option's yearly trace as numbers, and its QALYs, costs, discounting and ratios as formulas on it.

use std::collections::{BTreeMap, HashMap};

use super::book::{BookRow, Content, LiveBook};
use super::formula::Formula;
use crate::models::markov::{Appraisal, Candidacy, Count, Lived, MixRun, Perspective, State, Total};
use crate::params::Parameter::{self, *};
use crate::params::{Key, Name, Scope, Topic};
use crate::study::Measure::{self, *};
use crate::study::{Decision, Figure, Results, Standing, Subject};

/// Each with its name among the inputs.
const EVENTS: [(&str, &str, Count); 4] = [
    ("mi", "Heart attacks", Count::Mi),
    ("stroke", "Strokes", Count::Stroke),
    ("procedure", "Procedures", Count::Procedures),
    ("chd_death", "Coronary deaths", Count::ChdDeaths),
];
/// What falls after the horizon has no trace, so the model discounts it at each of these, and at the scenario's own.
const USUAL_RATES: [f64; 5] = [0.0, 0.015, 0.03, 0.035, 0.05];
const AFTER: &str = "by the model, at the prices exported";

/// What a row of the trace adds to each of an option's yearly sums.
type RowAmounts = HashMap<Measure, Formula>;

/// Cells with the same prices share a row.
fn priced_alike(book: &LiveBook) -> Vec<Vec<usize>> {
    let (inputs, mut groups) = (book.inputs, BTreeMap::<_, Vec<_>>::new());
    let is_a_price = |key: &Key| key.parameter.topic() == Topic::Valuation && key.parameter.varies_by()[0];
    for cell in 0..inputs.cells.len() {
        let slots: Vec<_> =
            inputs.all_series().filter(|(key, _)| is_a_price(key)).map(|(_, series)| series[cell]).collect();
        groups.entry(slots).or_default().push(cell);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort();
    groups
}

fn whom(book: &LiveBook, cells: &[usize]) -> String {
    let shared = |all: Scope, own: Scope| Scope {
        sex: all.sex.filter(|_| all.sex == own.sex),
        age: all.age.filter(|_| all.age == own.age),
        stratum: if all.stratum == own.stratum { all.stratum } else { Name::BLANK },
    };
    cells.iter().map(|cell| book.inputs.cells[*cell].clone()).reduce(shared).unwrap_or(Scope::ALL).to_string()
}

/// Fills a row of the trace, at the prices of a cell.
fn valued(book: &mut LiveBook, row: BookRow, lived: &[&Lived], cell: usize) -> RowAmounts {
    let mut put = |heading: &str, of: &dyn Fn(&Lived) -> f64| {
        book.put(row, heading, Formula::from(lived.iter().map(|own| of(own)).sum::<f64>()))
    };
    let years = put("Person-years", &|own| own.counts.person_years());
    let diabetic = put("Years with diabetes", &|own| own.counts.years_with_diabetes());
    let states = State::ALL.map(|state| {
        (
            state.name(),
            put(&format!("Years with: {}", Name::new(state.name()).label()), &|own| {
                own.state_years[state as usize]
            }),
        )
    });
    let events = EVENTS.map(|(item, heading, count)| (item, put(heading, &|own| own.counts[count])));
    let deaths = put("Deaths, any cause", &|own| own.counts[Count::AllDeaths]);
    let bother = put("QALYs lost by being on treatment", &|own| own.lost_qalys);
    let spending = put("Programme spending", &|own| own.spending);
    let industry = put("Of which by industry", &|own| own.industry_spending);
    let price =
        |parameter: Parameter, item: &str| book.keyed(&Key::of(parameter).item(&Name::new(item)), cell);
    let at = |parameter, amounts: &[(&str, Formula)]| {
        Formula::sum(amounts.iter().map(|(item, amount)| amount * price(parameter, item)))
    };
    let qalys = &years * price(Utility, "")
        - &diabetic * price(DiabetesUtilityLoss, "")
        - at(StateUtilityLoss, &states)
        - at(EventQalyLoss, &events)
        - bother;
    let worth = [
        (QalysGained, "QALYs", qalys),
        (
            CareSpending,
            "Care",
            at(EventCost, &events) + at(StateCost, &states) + diabetic * price(DiabetesCost, ""),
        ),
        (Measure::OtherCareCost, "Care for other things", &years * price(Parameter::OtherCareCost, "")),
        (Measure::SocialCareCost, "Social care", at(Parameter::SocialCareCost, &states)),
        (
            Measure::LostWorkCost,
            "Lost earnings",
            at(Parameter::LostWorkCost, &states) + at(EventLostWorkCost, &events),
        ),
    ];
    let [(_, mi), (_, stroke), _, (_, coronary)] = events;
    let counted = [
        (MiPrevented, mi),
        (StrokePrevented, stroke),
        (ChdDeathsPrevented, coronary),
        (DeathsPrevented, deaths),
        (LifeYearsGained, years),
        (ProgrammeSpending, spending),
        (IndustryCost, industry),
    ];
    worth
        .map(|(measure, heading, formula)| (measure, book.put(row, heading, formula)))
        .into_iter()
        .chain(counted)
        .collect()
}

struct Appraising<'a, 'b> {
    book: &'a mut LiveBook<'b>,
    model: Appraisal,
    results: &'a Results,
    groups: Vec<Vec<usize>>,
    threshold: Formula,
    /// 1 or 0, for care for other things and for society's costs.
    counts: [Formula; 2],
    /// For QALYs and for costs.
    rates: [Formula; 2],
    /// By year, for QALYs and for costs.
    factors: [Vec<Formula>; 2],
    figures: HashMap<Figure, Formula>,
}

impl Appraising<'_, '_> {
    fn calendar(&self, year: usize) -> i32 {
        self.model.kernel.layout.first_year + year as i32
    }

    /// By year, and then by group of cells.
    fn trace(&mut self, subject: &Subject, shares: &[f64]) -> Vec<Vec<RowAmounts>> {
        let (lived, mut years) = (self.model.trace(&self.results.study.inputs.values, shares), Vec::new());
        for year in 0..self.model.kernel.layout.years {
            let lived: Vec<_> = lived.iter().map(|years| &years[year]).collect();
            let when = self.calendar(year).to_string();
            let of_group = |cells: &Vec<usize>| {
                let row = self.book.row(
                    "Trace",
                    &[("Option", &subject.label()), ("Year", &when), ("For whom", &whom(self.book, cells))],
                );
                valued(self.book, row, &cells.iter().map(|cell| lived[*cell]).collect::<Vec<_>>(), cells[0])
            };
            years.push(self.groups.iter().map(of_group).collect());
        }
        years
    }

    /// An option's years against current practice's, undiscounted.
    fn by_year(
        &mut self,
        subject: &Subject,
        [with, without]: [&[Vec<RowAmounts>]; 2],
    ) -> (HashMap<Measure, Vec<Formula>>, Vec<BookRow>) {
        let (mut columns, mut rows) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        for (year, (with, without)) in with.iter().zip(without).enumerate() {
            let row = self
                .book
                .row("Years", &[("Option", &subject.label()), ("Year", &self.calendar(year).to_string())]);
            let rows_of = |measure| {
                [with, without].map(|rows| rows.iter().map(|row| row[&measure].clone()).collect::<Vec<_>>())
            };
            let more = |measure| {
                let [with, without] = rows_of(measure);
                Formula::sum_of_differences(&with, &without)
            };
            let mut put = |measure: Measure, formula| {
                let own = self.book.put(row, measure.label(), formula);
                columns.entry(measure).or_default().push(own.clone());
                own
            };
            for measure in [MiPrevented, StrokePrevented, ChdDeathsPrevented, DeathsPrevented] {
                let [with, without] = rows_of(measure);
                put(measure, Formula::sum_of_differences(&without, &with));
            }
            let [_, _, programme, industry, other_care, ..] = [
                LifeYearsGained,
                QalysGained,
                ProgrammeSpending,
                IndustryCost,
                Measure::OtherCareCost,
                Measure::SocialCareCost,
                Measure::LostWorkCost,
            ]
            .map(|measure| put(measure, more(measure)));
            put(BudgetSpending, &programme - industry);
            let care = put(CareSpending, more(CareSpending) + other_care * &self.counts[0]);
            let so_far = columns.get(&RunningTotal).map_or(0.0.into(), |earlier| earlier[year - 1].clone());
            columns.entry(RunningTotal).or_default().push(self.book.put(
                row,
                RunningTotal.label(),
                so_far - programme - care,
            ));
            rows.push(row);
        }
        (columns, rows)
    }

    fn publish_years(&mut self, subject: &Subject, columns: &HashMap<Measure, Vec<Formula>>) {
        for (measure, years) in columns {
            for (year, own) in years.iter().enumerate() {
                let own = if *measure == QalysGained { own * &self.factors[0][year] } else { own.clone() };
                self.figures.insert(measure.total().about(subject).year(Some(self.calendar(year))), own);
            }
        }
    }

    /// The first year from which the running total stays above 0. It is a year past the last if there is none.
    fn payback_year(&mut self, running: &[Formula], rows: &[BookRow]) -> Formula {
        let mut ahead = vec![Formula::from(1.0)];
        for (total, row) in running.iter().zip(rows).rev() {
            ahead.push(self.book.put(
                *row,
                "Stays ahead from here",
                total.if_above(0.0, &ahead[ahead.len() - 1], 0.0),
            ));
        }
        Formula::from(f64::from(self.calendar(rows.len()))) - Formula::sum(ahead[1..].iter().rev())
    }

    /// QALYs, care, other care, social care and lost earnings. At a rate that was not run they are #N/A, and never wrong.
    fn after_the_horizon(
        &mut self,
        subject: &Subject,
        years: &HashMap<Measure, Vec<Formula>>,
        runs: &[(f64, MixRun)],
    ) -> [Formula; 5] {
        let mut chosen = [(); 5].map(|()| Formula::call("NA", &[], f64::NAN));
        for (rate, run) in runs {
            let row = self.book.row(
                "After the horizon",
                &[("Option", &subject.label()), ("Discounted at", &format!("{:.2}%", 100.0 * rate))],
            );
            let of_model = |total: Total| total.place(None).map_or(0.0, |place| run.account[place]);
            let within = |measure| {
                (0..)
                    .zip(&years[&measure])
                    .map(|(year, own)| own.value / (1.0 + rate).powi(year))
                    .sum::<f64>()
            };
            let amounts = [
                ("QALYs", of_model(Total::QalysAfter)),
                ("Care", of_model(Total::CardiovascularCareAfter)),
                ("Other care", of_model(Total::OtherCareAfter)),
                ("Social care", of_model(Total::SocialCare) - within(Measure::SocialCareCost)),
                ("Lost earnings", of_model(Total::LostWork) - within(Measure::LostWorkCost)),
            ];
            for (index, (heading, amount)) in amounts.into_iter().enumerate() {
                let cell = self.book.put(row, heading, Content::Fixed(amount, AFTER));
                chosen[index] = self.rates[index.min(1)].if_equal(*rate, cell, &chosen[index]);
            }
        }
        chosen
    }

    /// Each option on the frontier, against the one before it.
    fn add_ratios(&mut self, decision: &Decision) {
        let of = |subject: &Subject| {
            [NetCost, QalysGained].map(|measure| {
                self.figures.get(&measure.total().about(subject)).cloned().unwrap_or(0.0.into())
            })
        };
        let standings = decision.subjects.iter().zip(&decision.verdict.standings);
        let mut frontier: Vec<_> = standings
            .filter(|(_, own)| matches!(own, Standing::Frontier(_)))
            .map(|(subject, _)| (subject, of(subject)))
            .collect();
        frontier.sort_by(|(_, [_, a]), (_, [_, b])| a.value.total_cmp(&b.value));
        for ((_, [less_cost, fewer]), (subject, [cost, qalys])) in frontier.iter().zip(&frontier[1..]) {
            self.figures.insert(Icer.total().about(subject), (cost - less_cost) / (qalys - fewer));
        }
    }

    fn option(
        &mut self,
        subject: &Subject,
        shares: &[f64],
        usual: &[Vec<RowAmounts>],
        runs: &[(f64, MixRun)],
    ) {
        let trace = self.trace(subject, shares);
        let (years, rows) = self.by_year(subject, [&trace, usual]);
        self.publish_years(subject, &years);
        let (payback, last) =
            (self.payback_year(&years[&RunningTotal], &rows), f64::from(self.calendar(rows.len() - 1)));
        let after = self.after_the_horizon(subject, &years, runs);
        let Self { book, factors, counts, threshold, figures, .. } = self;
        let row = book.row("Options", &[("Option", &subject.label())]);
        let within = |measure| {
            Formula::sum_of_products(&years[&measure], &factors[usize::from(measure != QalysGained)])
        };
        let mut after = after.into_iter();
        let [qalys, care, other_care, social, work] =
            ["QALYs", "Care", "Other care", "Social care", "Lost earnings"].map(|heading| {
                book.put(row, &format!("{heading} after the horizon"), after.next().unwrap_or(0.0.into()))
            });
        let life_years = runs
            .first()
            .zip(Total::LifeYearsAfter.place(None))
            .map_or(0.0, |((_, run), place)| run.account[place]);
        let life_years =
            book.put(row, "Life-years after the horizon", Content::Fixed(life_years, "by the model"));
        let [social, work] = [within(Measure::SocialCareCost) + social, within(Measure::LostWorkCost) + work];
        let mut put = |measure: Measure, formula: Formula| {
            let own = book.put(row, measure.label(), formula);
            figures.insert(measure.total().about(subject), own.clone());
            own
        };
        for measure in [MiPrevented, StrokePrevented, ChdDeathsPrevented, DeathsPrevented] {
            put(measure, Formula::sum(&years[&measure]));
        }
        put(LifeYearsGained, Formula::sum(&years[&LifeYearsGained]) + life_years);
        let (qalys, programme) =
            (put(QalysGained, within(QalysGained) + qalys), put(ProgrammeCost, within(ProgrammeSpending)));
        put(BudgetCost, within(BudgetSpending));
        put(IndustryCost, within(IndustryCost));
        put(Measure::OtherCareCost, within(Measure::OtherCareCost) + &other_care);
        let care = put(CareCost, within(CareSpending) + care + other_care * &counts[0]);
        let wider = put(Measure::SocialCareCost, social) + put(Measure::LostWorkCost, work);
        let net = put(NetCost, &programme + care + wider * &counts[1]);
        put(NetBenefit, &qalys * &*threshold - &net);
        put(
            ReturnOnSpending,
            programme.if_above(
                0.0,
                (Formula::from(0.0) - within(CareSpending)) / &programme,
                Formula::words("none"),
            ),
        );
        put(PaybackYear, payback.if_above(last, Formula::words("none"), &payback));
        book.put(
            row,
            "Cost for a QALY",
            qalys.if_above(
                0.0,
                net.if_above(0.0, &net / &qalys, Formula::words("saves money")),
                Formula::words("gains no health"),
            ),
        );
    }
}

/// By mix, its runs against current practice.
fn at_each_rate(model: &Appraisal, values: &[f64], mixes: &[&[f64]]) -> Vec<Vec<(f64, MixRun)>> {
    let mut rates =
        [&USUAL_RATES[..], &[model.accounting.discount_qalys, model.accounting.discount_costs]].concat();
    rates.sort_by(f64::total_cmp);
    rates.dedup();
    let (mut model, mut all) = (model.clone(), vec![Vec::new(); mixes.len()]);
    for rate in rates {
        (model.accounting.discount_qalys, model.accounting.discount_costs) = (rate, rate);
        let runs = model.run_mixes(values, mixes, &mut Default::default());
        all.iter_mut().zip(&runs[1..]).for_each(|(own, run)| own.push((rate, run.less(&runs[0]))));
    }
    all
}

/// `None` if the trace would have more than so many numbers.
pub fn formulas(
    book: &mut LiveBook,
    results: &Results,
    model: &Appraisal,
    most: usize,
) -> Option<HashMap<Figure, Formula>> {
    const COLUMNS: usize = 8;
    let (verdict, alternatives, layout, accounting) =
        (&results.decision.as_ref()?.verdict, &model.alternatives, &model.kernel.layout, model.accounting);
    let on = alternatives.all.iter().filter(|own| own.candidacy != Candidacy::Off).map(|own| {
        let shares =
            (0..alternatives.policies.len()).map(|policy| f64::from(alternatives.has(own.candidacy, policy)));
        (Subject::Policy(own.name.clone()), shares.collect())
    });
    let mixes = [(Subject::BestMix, Some(&verdict.chosen)), (Subject::BudgetMix, verdict.paid_for.as_ref())];
    let options: Vec<(_, Vec<_>)> = on
        .chain(mixes.into_iter().filter_map(|(subject, mix)| Some((subject, mix?.shares.clone()))))
        .collect();
    let groups = Some(priced_alike(book))
        .filter(|groups| groups.len() * options.len() * layout.years * COLUMNS <= most)?;
    let threshold = book.setting("What a QALY is worth", verdict.terms.threshold);
    let rates = [
        ("Discount rate for QALYs", accounting.discount_qalys),
        ("Discount rate for costs", accounting.discount_costs),
    ]
    .map(|(what, rate)| book.setting(what, rate));
    let counts = [
        ("Care for other things counts (1 or 0)", accounting.counts_other_care),
        ("Social care and lost earnings count (1 or 0)", accounting.perspective == Perspective::Society),
    ]
    .map(|(what, counts)| book.setting(what, f64::from(counts)));
    let rows: Vec<_> = (0..layout.years as i32)
        .map(|year| book.row("Discounting", &[("Year", &(layout.first_year + year).to_string())]))
        .collect();
    let factors =
        [("Weight of a QALY", &rates[0]), ("Weight of a cost", &rates[1])].map(|(heading, rate)| {
            (0..)
                .zip(&rows)
                .map(|(year, row)| {
                    book.put(*row, heading, Formula::from(1.0) / (rate + 1.0).power(f64::from(year)))
                })
                .collect()
        });
    let mut all = Appraising {
        book,
        model: model.clone(),
        results,
        groups,
        threshold,
        counts,
        rates,
        factors,
        figures: HashMap::new(),
    };
    let usual = all.trace(&Subject::CurrentPractice, &[]);
    let mixes: Vec<_> = options.iter().map(|(_, shares)| &shares[..]).collect();
    for ((subject, shares), runs) in
        options.iter().zip(at_each_rate(model, &results.study.inputs.values, &mixes))
    {
        all.option(subject, shares, &usual, &runs);
    }
    all.add_ratios(results.decision.as_ref()?);
    Some(all.figures)
}
