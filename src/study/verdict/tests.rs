use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::SplitMix64;

use super::frontier::standings;
use super::information::{chances, value_of_knowing};
use super::*;
use crate::models::markov::Mix;
use crate::scenario::Objective;

fn offers(pairs: &[(f64, f64)]) -> Vec<Offer> {
    pairs.iter().map(|&(cost, qalys)| Offer { cost, qalys, spend: 0.0 }).collect()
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
            .map(|draw| Offer { cost: shared[draw] + costs[draw], qalys: effects[draw], spend: 0.0 })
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

fn verdict(policies: Vec<Prospect>, terms: Terms, run: &dyn Fn(Mix) -> Offer) -> Verdict {
    let count = policies.len();
    let outcomes = Outcomes::new(vec![[vec![Prospect::default()], policies].concat()], count, count);
    Verdict::new(&outcomes, terms, &|mixes| mixes.iter().copied().map(run).collect())
}

fn members(mix: Mix, offers: &[Offer]) -> impl Iterator<Item = Offer> {
    offers.iter().enumerate().filter(move |(index, _)| mix >> index & 1 == 1).map(|(_, offer)| *offer)
}

/// Each policy prevents its share of what the others leave, so they overlap by up to a fifth.
#[test]
fn the_best_mix_is_that_of_a_brute_force_search() {
    for seed in 0..400 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let mut single = |_| {
            let (qalys, spend) = (rng.random_range(-2.0..30.0), rng.random_range(0.0..20.0));
            Offer { qalys, spend, cost: spend - 0.3 * qalys }
        };
        let singles: Vec<_> = (0..1 + seed % 14).map(&mut single).collect();
        let run = |mix| {
            let qalys =
                1000.0 * (1.0 - members(mix, &singles).map(|own| 1.0 - own.qalys / 1000.0).product::<f64>());
            let spend = Offer::sum(members(mix, &singles)).spend;
            Offer { qalys, spend, cost: spend - 0.3 * qalys }
        };
        let objective = if seed % 3 == 0 { Objective::Qalys } else { Objective::NetBenefit };
        let terms = Terms {
            threshold: 0.5,
            budget: (seed % 5 > 0).then(|| rng.random_range(0.0..80.0)),
            objective,
            is_mix_asked_for: true,
        };
        let all = (0..1 << singles.len()).map(run).filter(|offer| terms.affords(*offer));
        let most = all.map(|offer| terms.worth(offer)).fold(0.0, f64::max);
        let policies = singles.iter().map(|&best| Prospect { best, draws: Vec::new() }).collect();
        let chosen = verdict(policies, terms, &run).chosen.best;
        assert!(
            terms.affords(chosen) && terms.worth(chosen) >= most - 1e-9,
            "seed {seed}: {chosen:?} against {most}"
        );
    }
}

/// At 10 a QALY, the first policy's net benefits are 8 and −2, the second's −6 and 4, and the third's 1 and 1.
#[test]
fn a_set_is_chosen_on_the_means_and_its_information_follows_a_hand_calculation() {
    let offer = |(cost, qalys, spend)| Offer { cost, qalys, spend };
    let draws =
        [[(2.0, 1.0, 5.0), (12.0, 1.0, 5.0)], [(6.0, 0.0, 3.0), (6.0, 1.0, 3.0)], [(9.0, 1.0, 3.0); 2]];
    // The second looks best at its best estimate, and is the one that its draws reject.
    let best = [(7.0, 1.0, 5.0), (0.0, 1.0, 3.0), (9.0, 1.0, 3.0)].map(offer);
    let policies: Vec<_> = best
        .iter()
        .zip(draws)
        .map(|(&best, draws)| Prospect { best, draws: draws.map(offer).into() })
        .collect();
    // With no budget the draws' best sets are worth 9 and 5, and the best of the means 4. With 6 they are worth 8 and 5, and 3.
    for (budget, chosen, worth) in [(None, 0b101, 3.0), (Some(6.0), 0b001, 3.5), (Some(2.0), 0, 0.0)] {
        let terms =
            Terms { threshold: 10.0, budget, objective: Objective::NetBenefit, is_mix_asked_for: true };
        let found = verdict(policies.clone(), terms, &|mix| Offer::sum(members(mix, &best)));
        assert_eq!((found.chosen.members, found.information(&found.drawn()).for_a_set), (chosen, worth));
        assert_eq!(found.standings[2], Standing::ExtendedlyDominated);
    }
}
