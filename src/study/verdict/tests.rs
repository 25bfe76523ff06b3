use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::SplitMix64;

use super::frontier::standings;
use super::information::{chances, value_of_knowing};
use super::*;
use crate::scenario::Objective;

fn offers(pairs: &[(f64, f64)]) -> Vec<Offer> {
    pairs.iter().map(|&(cost, qalys)| Offer { cost, qalys, ..Offer::default() }).collect()
}

#[test]
fn the_frontier_drops_both_kinds_of_dominated_option() {
    use Standing::*;
    // The fourth costs 30 for each QALY over the third, and the fifth only 20 over it.
    let found =
        standings(&offers(&[(0.0, 0.0), (15.0, 1.0), (10.0, 2.0), (40.0, 3.0), (50.0, 4.0), (150.0, 5.0)]));
    assert_eq!(
        found,
        [
            Frontier(None),
            Dominated,
            Frontier(Some(5.0)),
            ExtendedlyDominated,
            Frontier(Some(20.0)),
            Frontier(Some(100.0))
        ]
    );
    // A saving dominates current practice. Of equal gains the cheaper stands, and of equals the first.
    let found =
        standings(&offers(&[(0.0, 0.0), (-5.0, 1.0), (9.0, 2.0), (7.0, 2.0), (7.0, 2.0), (7.0, 1.5)]));
    assert_eq!(found, [Dominated, Frontier(None), Dominated, Frontier(Some(12.0)), Dominated, Dominated]);
}

#[test]
fn chances_share_ties_and_information_is_the_least_mean_regret() {
    // At 10 a QALY, the second option's net benefits are 6, −2, 0 and 4.
    let drawn = vec![offers(&[(0.0, 0.0); 4]), offers(&[(4.0, 1.0), (12.0, 1.0), (10.0, 1.0), (16.0, 2.0)])];
    assert_eq!((chances(&drawn, 10.0), value_of_knowing(&drawn, 10.0)), (vec![0.375, 0.625], 0.5));
}

/// With net benefit N(m, s), knowing it is worth s φ(m/s) − m Φ(−m/s). Here m is 1, and s is √5, 1 or 2.
#[test]
fn the_value_of_information_meets_the_exact_normal_case() {
    let mut rng = SplitMix64::seed_from_u64(1);
    let mut normals = |mean: f64, sd: f64| {
        (0..200_000).map(|_| mean + sd * rng.sample::<f64, _>(StandardNormal)).collect::<Vec<_>>()
    };
    let (effects, costs, unrelated) = (normals(1.0, 1.0), normals(0.0, 2.0), normals(0.0, 1.0));
    // What both options cost alike changes nothing.
    let shared = normals(500.0, 100.0);
    let drawn = vec![
        shared.iter().map(|&cost| Offer { cost, ..Offer::default() }).collect(),
        (0..shared.len())
            .map(|draw| Offer { cost: shared[draw] + costs[draw], qalys: effects[draw], ..Offer::default() })
            .collect(),
    ];
    let partial = |input| value_of_knowing(&given(vec![input], &drawn), 1.0);
    for (found, exact) in [
        (value_of_knowing(&drawn, 1.0), 0.479_811),
        (partial(effects), 0.083_315),
        (partial(costs), 0.395_593),
        (partial(unrelated), 0.0),
    ] {
        assert!((found - exact).abs() < 0.005, "{found} against {exact}");
    }
}

fn verdict(policies: Vec<Prospect>, terms: Terms, run: &dyn Fn(&[f64]) -> MixOutcome) -> Verdict {
    let count = policies.len();
    let outcomes = Outcomes::new(vec![[vec![Prospect::default()], policies].concat()], count, count);
    Verdict::new(&outcomes, terms, &|mixes| mixes.iter().map(|mix| run(mix)).collect())
}

const YEARS: usize = 3;

/// An invented policy.
struct Single {
    qalys: f64,
    /// On people in each year, and whatever their number.
    yearly: [f64; YEARS],
    fixed: f64,
    is_service: bool,
}

impl Single {
    fn random(rng: &mut SplitMix64, share_of_services: f64) -> Self {
        let (is_service, size) = (rng.random_bool(share_of_services), rng.random_range(0.0..7.0));
        Self {
            qalys: rng.random_range(-2.0..30.0),
            yearly: [(); YEARS].map(|()| size * rng.random_range(0.3..1.7)),
            fixed: if rng.random_bool(0.4) { rng.random_range(0.0..1.0) } else { 0.0 },
            is_service,
        }
    }
}

/// Each policy prevents its share of what the others leave, so they overlap by up to a fifth. A small service gains a
/// little less for its money than a large one, and spends it later.
fn together(singles: &[Single], shares: &[f64]) -> MixOutcome {
    let funded = || singles.iter().zip(shares).filter(|(_, share)| **share > 0.0);
    let left = funded().map(|(own, share)| 1.0 - own.qalys * share * (0.95 + 0.05 * share) / 1000.0);
    let qalys = 1000.0 * (1.0 - left.product::<f64>());
    let in_year = |year: usize| {
        let delay = |share: f64| 1.0 + 0.1 * (1.0 - share) * (year as f64 - 1.0);
        funded().map(|(own, share)| own.fixed + own.yearly[year] * share * delay(*share)).sum::<f64>()
    };
    let yearly: Vec<_> = (0..YEARS).map(in_year).collect();
    let spend = yearly.iter().sum();
    MixOutcome { offer: Offer { qalys, weighted: qalys, spend, cost: spend - 0.3 * qalys }, yearly }
}

/// What the search chooses, and how many mixes it ran.
fn search(singles: &[Single], terms: Terms) -> (MixOutcome, usize) {
    let prospect = |(index, own): (usize, &Single)| {
        let alone: Vec<_> = (0..singles.len()).map(|other| f64::from(other == index)).collect();
        let MixOutcome { offer, yearly } = together(singles, &alone);
        let funding = if own.is_service {
            Funding::InPart { has_fixed_costs: own.fixed > 0.0 }
        } else {
            Funding::Whole
        };
        Prospect { best: offer, yearly, funding, ..Prospect::default() }
    };
    let runs = std::cell::Cell::new(0);
    let run = |shares: &[f64]| {
        runs.set(runs.get() + 1);
        together(singles, shares)
    };
    let shares = verdict(singles.iter().enumerate().map(prospect).collect(), terms, &run).chosen.shares;
    assert!(singles.iter().zip(&shares).all(|(own, share)| own.is_service || [0.0, 1.0].contains(share)));
    (together(singles, &shares), runs.get())
}

/// The best of every set of laws, with each service at every one of some equal steps.
fn exhaustive(singles: &[Single], terms: Terms, steps: usize) -> f64 {
    let sizes = |own: &Single| if own.is_service { steps + 1 } else { 2 };
    let mix = |mut number: usize| {
        let share = |own: &Single| {
            let step = number % sizes(own);
            number /= sizes(own);
            step as f64 / (sizes(own) - 1) as f64
        };
        together(singles, &singles.iter().map(share).collect::<Vec<_>>())
    };
    let all = (0..singles.iter().map(sizes).product()).map(mix);
    all.filter(|outcome| terms.affords(outcome)).map(|outcome| terms.worth(outcome.offer)).fold(0.0, f64::max)
}

fn random_terms(rng: &mut SplitMix64, seed: u64, most: f64) -> Terms {
    Terms {
        threshold: 0.5,
        budget: (seed % 5 > 1).then(|| rng.random_range(0.0..most)),
        yearly_budget: (seed % 5 % 3 == 1).then(|| rng.random_range(0.0..most / YEARS as f64)),
        aversion: 0.0,
        weight_of_cost: 1.0,
        objective: if seed.is_multiple_of(3) { Objective::Qalys } else { Objective::NetBenefit },
        is_mix_asked_for: true,
    }
}

#[test]
fn the_best_set_of_laws_is_that_of_a_brute_force_search() {
    for seed in 0..400 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let singles: Vec<_> = (0..1 + seed % 14).map(|_| Single::random(&mut rng, 0.0)).collect();
        let terms = random_terms(&mut rng, seed, 80.0);
        let ((chosen, _), most) = (search(&singles, terms), exhaustive(&singles, terms, 1));
        assert!(
            terms.affords(&chosen) && terms.worth(chosen.offer) >= most - 1e-9,
            "seed {seed}: {chosen:?} against {most}"
        );
    }
}

#[test]
fn the_best_mix_with_services_is_within_half_a_percent_of_a_brute_force_search() {
    for seed in 0..300 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let services = 1 + seed as usize % 4;
        let single = |index| Single::random(&mut rng, f64::from(index < services));
        let singles: Vec<_> = (0..services + seed as usize % 3).map(single).collect();
        let (terms, steps) = (random_terms(&mut rng, seed, 30.0), [2000, 150, 30, 12][services - 1]);
        let ((chosen, _), most) = (search(&singles, terms), exhaustive(&singles, terms, steps));
        assert!(
            terms.affords(&chosen) && terms.worth(chosen.offer) >= 0.995 * most,
            "seed {seed}: {chosen:?} against {most}"
        );
    }
}

/// Were every set with one policy more or fewer tried in each round, forty policies would take hundreds of runs.
#[test]
fn forty_policies_take_few_runs_and_no_one_change_betters_the_choice() {
    for seed in 0..40 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let singles: Vec<_> = (0..40).map(|_| Single::random(&mut rng, 0.0)).collect();
        let terms = random_terms(&mut rng, seed, 300.0);
        let (chosen, runs) = search(&singles, terms);
        // A plain climb from nothing, by the best value for money that fits, and then by any one change.
        let (mut shares, mut most) = (vec![0.0; 40], 0.0);
        loop {
            let (spent, flipped) = (together(&singles, &shares).offer.spend, |policy: usize| {
                shares
                    .iter()
                    .enumerate()
                    .map(|(own, share)| if own == policy { 1.0 - share } else { *share })
                    .collect::<Vec<_>>()
            });
            let gain = |mix: &Vec<f64>| {
                let outcome = together(&singles, mix);
                let gain = terms.worth(outcome.offer) - most;
                if terms.affords(&outcome) { gain / (outcome.offer.spend - spent).max(1e-9) } else { 0.0 }
            };
            let Some(better) = (0..40)
                .map(flipped)
                .filter(|mix| gain(mix) > 1e-9)
                .max_by(|a, b| gain(a).total_cmp(&gain(b)))
            else {
                break;
            };
            (most, shares) = (terms.worth(together(&singles, &better).offer), better);
        }
        assert!(
            runs <= 140 && terms.affords(&chosen) && terms.worth(chosen.offer) >= 0.995 * most,
            "seed {seed}: {runs} runs, {chosen:?} against {most}"
        );
    }
}

/// At 10 a QALY, the first policy's net benefits are 8 and −2, the second's −6 and 4, and the third's 1 and 1.
#[test]
fn a_set_is_chosen_on_the_means_and_its_information_follows_a_hand_calculation() {
    let offer = |(cost, qalys, spend)| Offer { cost, qalys, weighted: qalys, spend };
    let draws =
        [[(2.0, 1.0, 5.0), (12.0, 1.0, 5.0)], [(6.0, 0.0, 3.0), (6.0, 1.0, 3.0)], [(9.0, 1.0, 3.0); 2]];
    // The second looks best at its best estimate, and is the one that its draws reject.
    let best = [(7.0, 1.0, 5.0), (0.0, 1.0, 3.0), (9.0, 1.0, 3.0)].map(offer);
    let policies: Vec<_> = best
        .iter()
        .zip(draws)
        .map(|(&best, draws)| Prospect { best, draws: draws.map(offer).into(), ..Prospect::default() })
        .collect();
    // With no budget the draws' best sets are worth 9 and 5, and the best of the means 4. With 6 they are worth 8 and 5, and 3.
    for (budget, chosen, worth) in
        [(None, [1.0, 0.0, 1.0], 3.0), (Some(6.0), [1.0, 0.0, 0.0], 3.5), (Some(2.0), [0.0; 3], 0.0)]
    {
        let terms = Terms {
            threshold: 10.0,
            budget,
            yearly_budget: None,
            aversion: 0.0,
            weight_of_cost: 1.0,
            objective: Objective::NetBenefit,
            is_mix_asked_for: true,
        };
        let found = verdict(policies.clone(), terms, &|mix| MixOutcome {
            offer: Offer::sum(best.iter().zip(mix).map(|(own, share)| own.times(*share))),
            yearly: Vec::new(),
        });
        assert_eq!(
            (&found.chosen.shares[..], found.information(&found.drawn()).for_a_set),
            (&chosen[..], worth)
        );
        assert_eq!(found.standings[2], Standing::ExtendedlyDominated);
    }
}

#[test]
fn the_cheapest_set_of_laws_is_that_of_an_exhaustive_search() {
    for seed in 0..200 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let singles: Vec<_> = (0..8).map(|_| Single::random(&mut rng, 0.0)).collect();
        let headway = |shares: &Vec<f64>| {
            let Offer { qalys, spend, .. } = together(&singles, shares).offer;
            Headway { gain: qalys, cost: spend }
        };
        let set = |bits: usize| (0..8).map(|policy| (bits >> policy & 1) as f64).collect::<Vec<_>>();
        let needed = rng.random_range(1.0..120.0);
        let alone: Vec<_> = (0..8).map(|policy| (headway(&set(1 << policy)), false)).collect();
        let found = headway(&cheapest(&alone, needed, &|mixes| mixes.iter().map(headway).collect()));
        let enough = (0..256).map(|bits| headway(&set(bits))).filter(|own| own.gain >= needed);
        match enough.map(|own| own.cost).reduce(f64::min) {
            Some(least) => assert!(found.gain >= needed && found.cost <= 1.005 * least, "seed {seed}"),
            None => assert!(found.gain < needed, "seed {seed}"),
        }
    }
}
