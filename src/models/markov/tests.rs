mod plain;

use super::bridge::{Hazards, Pathways};
use super::combinations::{Combinations, normalised};
use super::inputs::CellInputs;
use super::names::{FACTORS, Risk, RiskFactor};
use super::population::Cohort;
use super::regime::Regime;
use super::*;
use crate::models::Diagnostics;
use crate::params::{Family, Inputs};
use crate::policy::Policies;
use crate::scenario::Scenario;

const YEARS: usize = 12;

struct Run {
    inputs: Inputs,
    model: Markov,
    table: Vec<f64>,
}

impl Run {
    fn new(preset: &str, intake: Intake, overrides: &str) -> Self {
        let mut scenario = Scenario::from_preset(preset).unwrap();
        scenario.add_table("", format!("parameter,item,treatment,value\n{overrides}").as_bytes()).unwrap();
        let inputs = scenario.inputs(Family::Markov).0.unwrap();
        let design = Design { years: Some(YEARS), intake, extent: Extent::None, ..Design::default() };
        let mut model =
            Markov::new(&inputs, &Policies::of(&inputs), &design, &mut Diagnostics::default()).unwrap();
        let mut table = vec![0.0; inputs.cells.len() * model.width()];
        model.fill(&inputs.values, &mut table);
        Self { inputs, model, table }
    }

    fn count(&self, cell: usize, scenario: usize, year: usize, count: Count) -> f64 {
        self.table[cell * self.model.width() + self.model.column(scenario, year, count)]
    }
}

#[track_caller]
fn near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[test]
fn the_kernel_agrees_with_a_grid_for_every_age() {
    for (preset, intake) in
        [("us-2010", Intake::Open), ("us-ses-2015", Intake::Open), ("us-ses-2015", Intake::Closed)]
    {
        let run = Run::new(preset, intake, "shift,sbp,salt,-4\nfrom_year,,salt,2018");
        for (scenario, shift) in [(0, 0.0), (1, -4.0)] {
            for chain in &run.model.layout.chains {
                let years = plain::project(
                    &run.model.kernel,
                    &run.inputs.values,
                    chain,
                    shift,
                    (2018 - run.model.layout.first_year) as usize,
                );
                for (year, bands) in years.iter().enumerate() {
                    for (&cell, plain::Year { counts, .. }) in chain.cells.iter().zip(bands) {
                        Count::ALL.into_iter().filter(|count| *count != Count::YearsBeyond).for_each(
                            |count| {
                                near(
                                    run.count(cell, scenario, year, count),
                                    counts[count],
                                    1e-6 * counts[count],
                                )
                            },
                        );
                    }
                }
            }
        }
    }
}

/// A closed cohort is followed to its end, so that next to nothing is credited beyond the horizon.
#[test]
fn costs_and_qalys_agree_with_a_grid_for_every_age() {
    let mut scenario = Scenario::from_preset("us-2019").unwrap();
    let rows = "parameter,item,treatment,value\neffect,sbp,a,-4\nperson_cost,,a,7\nlife_expectancy,,,0.000001\nutility,,,0.8
        other_care_cost,,,1000\nstate_utility_loss,,,0.1\nstate_cost,,,2000\nevent_qaly_loss,,,0.25\nevent_cost,,,9000
        diabetes_cost,,,500\ndiabetes_utility_loss,,,0.05";
    scenario.add_table("", rows.as_bytes()).unwrap();
    let inputs = scenario.inputs(Family::Markov).0.unwrap();
    let design =
        Design { years: Some(60), intake: Intake::Closed, trend: Some(Trend::None), ..Design::default() };
    let accounting = Accounting {
        discount_costs: 0.12,
        discount_qalys: 0.1,
        counts_other_care: true,
        perspective: Default::default(),
        spend: None,
    };
    let mut model =
        Appraisal::new(&inputs, &Policies::of(&inputs), &design, accounting, &mut Diagnostics::default())
            .unwrap();
    let mut table = vec![0.0; inputs.cells.len() * model.width()];
    model.fill(&inputs.values, &mut table);
    let policy = model.alternatives.options().position(|name| name.as_str() == "a").unwrap();
    for (option, shift, price) in [(0, 0.0, 0.0), (1 + policy, -4.0, 7.0)] {
        let mut expected = [0.0; 4];
        for chain in &model.kernel.layout.chains {
            for (year, bands) in (0..).zip(plain::project(&model.kernel, &inputs.values, chain, shift, 0)) {
                for plain::Year { counts, ill_years } in bands {
                    let (lived, attacks) = (
                        counts[Count::People] - counts[Count::AllDeaths] / 2.0,
                        counts[Count::Mi] + counts[Count::Stroke],
                    );
                    let events = attacks + counts[Count::Procedures] + counts[Count::ChdDeaths];
                    let diabetic = lived * counts[Count::Diabetic] / counts[Count::People].max(1e-9);
                    expected[0] += (0.8 * lived - 0.1 * ill_years - 0.05 * diabetic - 0.25 * attacks)
                        / 1.1_f64.powi(year);
                    expected[1] +=
                        (2000.0 * ill_years + 500.0 * diabetic + 9000.0 * events) / 1.12_f64.powi(year);
                    expected[2] += 1000.0 * lived / 1.12_f64.powi(year);
                    expected[3] += price * lived / 1.12_f64.powi(year);
                }
            }
        }
        let totals: [&[Total]; 4] = [
            &[Total::Qalys, Total::QalysAfter],
            &[Total::CardiovascularCare, Total::CardiovascularCareAfter],
            &[Total::OtherCare, Total::OtherCareAfter],
            &[Total::Programme],
        ];
        for (totals, expected) in totals.into_iter().zip(expected) {
            let of_cell = |cell: &[f64]| {
                totals.iter().map(|total| cell[model.account(option) + *total as usize]).sum::<f64>()
            };
            let found: f64 = table.chunks(model.width()).map(of_cell).sum();
            near(found, expected, 1e-4 * expected);
        }
    }
}

/// Targeting makes the model tell levels of body mass apart, and with everyone covered it changes nothing.
#[test]
fn one_grid_gives_what_a_grid_for_each_body_mass_does() {
    let rows = "shift,bmi,diet,-2\nshift,sbp,diet,-3\nrelative_shift,smoking,diet,-0.2";
    let [pooled, apart] =
        ["", "\ntargeting,,diet,0.5"].map(|more| Run::new("us-2010", Intake::Open, &format!("{rows}{more}")));
    let is_apart =
        |run: &Run| matches!(&run.model.courses[0], Course::Policy(diet) if diet.parts[0].tells_masses_apart);
    assert!(is_apart(&apart) && !is_apart(&pooled));
    assert!(pooled.count(3, 1, 5, Count::Diabetic) < 0.99 * pooled.count(3, 0, 5, Count::Diabetic));
    pooled.table.iter().zip(&apart.table).for_each(|(one, three)| near(*one, *three, 1e-11 * three.abs()));
}

#[test]
fn people_are_conserved() {
    for intake in [Intake::Open, Intake::Closed] {
        let run = Run::new("us-2010", intake, "shift,bmi,diet,-2\ncap,smoking,diet,0.1");
        for (chain, scenario) in run.model.layout.chains.iter().flat_map(|chain| [(chain, 0), (chain, 1)]) {
            let total = |year, count| {
                chain.cells.iter().map(|&cell| run.count(cell, scenario, year, count)).sum::<f64>()
            };
            for year in 0..YEARS - 1 {
                let entrants = if intake == Intake::Open { chain.entrants[year].unwrap() } else { 0.0 };
                let left =
                    total(year, Count::People) - total(year, Count::AllDeaths) - total(year, Count::AgedOut);
                near(total(year + 1, Count::People), left + entrants, 1e-5);
            }
        }
    }
}

#[test]
fn the_joint_distributions_meet_their_margins_and_etable_2() {
    let Run { model: Markov { kernel: model, .. }, inputs, .. } = Run::new("us-ses-2015", Intake::Open, "");
    for (cell, fitted) in model.cells.iter().zip(&model.fitted) {
        RiskFactor::ALL.into_iter().for_each(|factor| {
            Combinations::margin(&fitted.joint.by_mass, factor)
                .into_iter()
                .zip(cell.profile.shares[factor])
                .for_each(|(found, share)| near(found, share, 1e-7))
        });
    }
    let cell = inputs.cells.iter().position(|cell| cell.to_string() == "Men 35-44 Low").unwrap();
    near(Combinations::margin(model.fitted[cell].joint.grids(1), RiskFactor::Smoking)[2], 0.36, 1e-7);
    near(model.cells[cell].profile.mean(RiskFactor::Sbp), 122.9, 1e-9);
}

#[test]
fn risk_distributions_hold_steady() {
    let Run { model: Markov { kernel: mut model, .. }, .. } = Run::new("us-2010", Intake::Open, "");
    for chain in &model.layout.chains {
        Regime::set_baselines(&mut model.baseline, chain, &model.cells, &model.fitted);
        model.population.settle(
            chain,
            Cohort::Everyone(Intake::Open),
            (YEARS, 3),
            &model.cells,
            &model.fitted,
        );
        (1..YEARS)
            .for_each(|_| model.population.advance(chain, &model.baseline, &model.fitted, |_, _, _| {}));
        for (band, &cell) in chain.cells.iter().enumerate() {
            let healthy = model.population.healthy(band);
            for (factor, shares) in RiskFactor::ALL.into_iter().zip(&model.cells[cell].profile.shares) {
                normalised(Combinations::margin(&healthy, factor))
                    .into_iter()
                    .zip(shares)
                    .for_each(|(found, share)| near(found, *share, 0.005));
            }
        }
    }
}

#[test]
fn the_two_strata_add_up_to_national_incidence() {
    let Run { model: Markov { kernel: mut model, .. }, .. } = Run::new("us-ses-2015", Intake::Open, "");
    for peers in &model.layout.peers {
        let (mut events, mut people) = (0.0, 0.0);
        for &peer in peers {
            model.baseline[0].set_first_year(&model.cells[peer], &model.fitted[peer]);
            let healthy = model.cells[peer].rates.population * model.cells[peer].healthy_share();
            events += healthy * model.baseline[0].year_of(&model.fitted[peer])[Count::FirstChd];
            people += healthy;
        }
        near(events / people, model.cells[peers[0]].rates.incidence[Risk::Chd], 1e-12);
        near(
            model.fitted[peers[1]].exposure.independent_rr / model.fitted[peers[0]].exposure.independent_rr,
            1.58,
            1e-12,
        );
    }
}

#[test]
fn the_bridge_follows_a_hand_calculation() {
    let mut cell = CellInputs::default();
    let rates = &mut cell.rates;
    (rates.arrests_per_mi, rates.arrest_fatality, rates.mi_fatality, rates.early_recurrence) =
        (0.25, 0.9, 0.1, [0.05, 0.0]);
    (rates.procedure_share, rates.procedure_fatality) = ([0.0, 0.5], 0.02);
    let mut pathways = Pathways::default();
    pathways.set(&cell, &Hazards::new(&cell, [1.0; 3], [&Default::default(); 2]), trend::Trends::NONE);
    let outcome = pathways.first[1];
    // Of 0.8 heart attacks 0.08 die, and 0.036 recur, of whom 0.0036 die. Of 0.2 arrests 0.18 die.
    let survivors = 1.0 - 0.08 - 0.0036 - 0.18;
    near(outcome.counts[Count::Mi], 0.836, 1e-12);
    near(outcome.counts[Count::ChdDeaths], 1.0 - survivors + survivors * 0.5 * 0.02, 1e-12);
    near(outcome.survivors[names::State::MiRevascularised], survivors * 0.5 * 0.98, 1e-12);
}
