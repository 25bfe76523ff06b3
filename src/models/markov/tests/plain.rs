//! The model written plainly: a list of 486 numbers at every age, and a logistic for each of them.
//! It shares the kernel's inputs and its bridge, and none of its fitting, risks, moves or ageing.

use super::super::Intake;
use super::super::bridge::{Hazards, Outcome, Pathways};
use super::super::counts::{Count, Counts};
use super::super::inputs::CellInputs;
use super::super::kernel::Kernel;
use super::super::layout::Chain;
use super::super::names::Risk;
use super::super::population::prevalence_by_age;
use super::super::smoking::relative_risks;
use super::super::trend::Trends;

const STRIDES: [usize; 6] = [162, 54, 18, 6, 2, 1];
type Shares = [[f64; 3]; 6];

fn level(combination: usize, factor: usize) -> usize {
    combination / STRIDES[factor] % if factor == 5 { 2 } else { 3 }
}

fn margins(people: &[f64]) -> Shares {
    let (mut shares, total) = (Shares::default(), people.iter().sum::<f64>());
    (0..486).for_each(|index| {
        (0..6).for_each(|factor| shares[factor][level(index, factor)] += people[index] / total)
    });
    shares
}

fn joint(model: &Kernel, values: &[f64], cell: usize) -> Vec<f64> {
    let (surveyed, CellInputs { rates, profile }) =
        (model.sources.joint_shares(values, cell), &model.cells[cell]);
    let total: f64 = (0..486).map(&surveyed).sum();
    let independent =
        |index| (0..6).map(|factor| profile.shares[factor][level(index, factor)]).product::<f64>();
    let mut joint: Vec<_> = (0..486)
        .map(|index| rates.smoothing * independent(index) + (1.0 - rates.smoothing) * surveyed(index) / total)
        .collect();
    for factor in (0..6).cycle().take(180) {
        let found = margins(&joint)[factor];
        (0..486).for_each(|index| {
            joint[index] *= profile.shares[factor][level(index, factor)] / found[level(index, factor)]
        });
    }
    joint
}

fn risk(cell: &CellInputs, risk: usize, intercept: f64, index: usize, shift: f64) -> f64 {
    let term = |factor: usize| match (risk, factor) {
        (_, 0) => relative_risks(cell, &cell.profile, Risk::ALL[risk]).0[level(index, 0)].ln(),
        _ => {
            cell.rates.betas[risk][factor]
                * (cell.profile.means[factor][level(index, factor)] + if factor == 1 { shift } else { 0.0 })
        }
    };
    1.0 / (1.0 + f64::exp(-intercept - (0..6).map(term).sum::<f64>()))
}

/// People keep their rank within each factor.
fn move_levels(people: &mut Vec<f64>, from: &Shares, to: &Shares) {
    for factor in 0..6 {
        let edge = |shares: &Shares, level: usize| shares[factor][..level].iter().sum::<f64>();
        let mut moved = vec![0.0; 486];
        for (index, people) in people.iter().enumerate() {
            let old = level(index, factor);
            for new in 0..if factor == 5 { 2 } else { 3 } {
                let overlap = edge(from, old + 1).min(edge(to, new + 1)) - edge(from, old).max(edge(to, new));
                moved[index + new * STRIDES[factor] - old * STRIDES[factor]] +=
                    people * overlap.max(0.0) / from[factor][old];
            }
        }
        *people = moved;
    }
}

struct Band {
    joint: Vec<f64>,
    /// Without and with the intervention: the three risks of each combination, and the bridge.
    years: [(Vec<[f64; 3]>, Pathways); 2],
    after_events: Shares,
}

fn band(model: &Kernel, values: &[f64], index: usize, shift: f64) -> Band {
    let (cell, fitted) = (&model.cells[index], &model.fitted[index]);
    let peers = model.layout.peers.iter().find(|peers| peers.contains(&index)).unwrap();
    let peers: Vec<_> = peers.iter().map(|&peer| (&model.cells[peer], joint(model, values, peer))).collect();
    let mean = |of: &dyn Fn(&CellInputs, usize) -> f64| {
        let healthy = |cell: &CellInputs| cell.rates.population * cell.healthy_share();
        let sums = peers.iter().map(|(cell, joint)| {
            healthy(cell) * (0..486).map(|index| joint[index] * of(cell, index)).sum::<f64>()
        });
        sums.sum::<f64>() / peers.iter().map(|(cell, _)| healthy(cell)).sum::<f64>()
    };
    let intercepts = [0, 1, 2].map(|kind| {
        let halve = |(low, high): (f64, f64), _| {
            let middle = (low + high) / 2.0;
            if mean(&|cell, index| risk(cell, kind, middle, index, 0.0)) < cell.rates.incidence[kind] {
                (middle, high)
            } else {
                (low, middle)
            }
        };
        (0..45).fold((-40.0, 10.0), halve).0
    });
    let independent = cell.rates.ses_chd_rr * cell.rates.incidence[0]
        / mean(&|cell, index| cell.rates.ses_chd_rr * risk(cell, 0, intercepts[0], index, 0.0));
    let years = [0.0, shift].map(|shift| {
        let risks = |index| {
            [0, 1, 2].map(|kind| {
                risk(cell, kind, intercepts[kind], index, shift) * if kind == 0 { independent } else { 1.0 }
            })
        };
        let prior = fitted.prior_risks(cell, &fitted.level_odds);
        let prior = [0, 1, 2].map(|kind| prior[kind] * f64::exp(cell.rates.betas[kind][1] * shift));
        let mut pathways = Pathways::default();
        pathways.set(cell, &Hazards::new(cell, prior, [&fitted.exposure; 2]), Trends::NONE);
        ((0..486).map(risks).collect::<Vec<_>>(), pathways)
    });
    let joint = joint(model, values, index);
    let spare = |people: &[f64]| -> Vec<f64> {
        let each = people.iter().zip(&years[0].0);
        each.map(|(people, risks)| people * risks.iter().map(|risk| 1.0 - risk).product::<f64>()).collect()
    };
    let mut spared = spare(&joint);
    // The moves of those aged 85 to 94 are solved for their fourth year.
    for _ in 0..if model.layout.place(index).1 == 5 { 3 } else { 0 } {
        let left = margins(&spared);
        move_levels(&mut spared, &left, &cell.profile.shares);
        spared = spare(&spared);
    }
    Band { after_events: margins(&spared), joint, years }
}

#[derive(Clone, Default)]
pub struct Year {
    pub counts: Counts,
    /// The person-years lived with cardiovascular disease.
    pub ill_years: f64,
}

/// The counts of each year and band, when blood pressure shifts from some year on.
pub fn project(
    model: &Kernel,
    values: &[f64],
    chain: &Chain,
    shift: f64,
    from_year: usize,
) -> Vec<Vec<Year>> {
    let bands: Vec<_> = chain.cells.iter().map(|&cell| band(model, values, cell, shift)).collect();
    let cell = |band: usize| &model.cells[chain.cells[band]];
    let person = |band: usize, people: f64, prevalence: [f64; 6]| {
        let healthy = people * (1.0 - prevalence.iter().sum::<f64>());
        (
            bands[band].joint.iter().map(|share| share * healthy).collect::<Vec<_>>(),
            prevalence.map(|share| share * people),
        )
    };
    let mut ages = Vec::new();
    for band in 0..bands.len() {
        let shares = chain.age_shares[band].iter().zip(prevalence_by_age(chain, band, &model.cells));
        ages.extend(
            shares.map(|(share, prevalence)| person(band, cell(band).rates.population * share, prevalence)),
        );
    }
    let one_year = |year: usize| {
        let mut counts = vec![Outcome::default(); bands.len()];
        for (age, (healthy, prior)) in ages.iter_mut().enumerate() {
            let (band, mut outcome) = (age / 10, Outcome::default());
            let ((risks, pathways), (any, hard)) = (
                &bands[band].years[usize::from(year >= from_year)],
                relative_risks(cell(band), &cell(band).profile, Risk::Chd),
            );
            outcome.counts[Count::Prevalent] = prior.iter().sum();
            outcome.counts[Count::People] = healthy.iter().chain(&*prior).sum();
            for (index, (people, [chd, stroke, death])) in healthy.iter_mut().zip(risks).enumerate() {
                let hard = cell(band).hard_share() * hard[level(index, 0)] / any[level(index, 0)];
                for (also_stroke, [angina, attack]) in
                    [1.0 - stroke, *stroke].into_iter().zip(pathways.first.as_chunks::<2>().0)
                {
                    outcome.add_scaled(*people * chd * also_stroke * (1.0 - hard), angina);
                    outcome.add_scaled(*people * chd * also_stroke * hard, attack);
                }
                outcome.counts[Count::Diabetic] += *people * level(index, 5) as f64;
                outcome.add_scaled(*people * (1.0 - chd) * stroke, &pathways.first[4]);
                outcome.counts[Count::AllDeaths] += *people * (1.0 - chd) * (1.0 - stroke) * death;
                *people *= (1.0 - chd) * (1.0 - stroke) * (1.0 - death);
            }
            prior.iter().zip(&pathways.prior).for_each(|(people, each)| outcome.add_scaled(*people, each));
            *prior = outcome.survivors;
            move_levels(healthy, &bands[band].after_events, &cell(band).profile.shares);
            match (age % 10, band + 1 < bands.len()) {
                (9, true) => move_levels(healthy, &cell(band).profile.shares, &cell(band + 1).profile.shares),
                (9, false) if year + 1 < model.layout.years => {
                    outcome.counts[Count::AgedOut] = healthy.iter().chain(&*prior).sum()
                }
                _ => {}
            }
            counts[band].add_scaled(1.0, &outcome);
        }
        let entrants = if model.intake == Intake::Open { chain.entrants[year].unwrap() } else { 0.0 };
        ages.pop();
        ages.insert(0, person(0, entrants, prevalence_by_age(chain, 0, &model.cells).next().unwrap()));
        let year = |Outcome { counts, survivors }| Year {
            counts,
            ill_years: (counts[Count::Prevalent] + survivors.iter().sum::<f64>()) / 2.0,
        };
        counts.into_iter().map(year).collect()
    };
    (0..model.layout.years).map(one_year).collect()
}
