use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::SplitMix64;

use super::frontier::standings;
use super::information::{given, value_of_knowing};
use super::*;

fn offers(pairs: &[(f64, f64)]) -> Vec<Offer> {
    pairs.iter().map(|&(cost, qalys)| Offer { cost, qalys }).collect()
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
        shared.iter().map(|&cost| Offer { cost, qalys: 0.0 }).collect(),
        (0..shared.len())
            .map(|draw| Offer { cost: shared[draw] + costs[draw], qalys: effects[draw] })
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

#[test]
fn the_best_mix_is_that_of_a_brute_force_search() {
    for seed in 0..300 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let mut sets = vec![Totals::default(); 1 << rng.random_range(1..6)];
        for totals in &mut sets[1..] {
            (totals[Total::Programme as usize], totals[Total::Qalys as usize]) =
                (rng.random_range(1..20).into(), rng.random_range(-3..20).into());
        }
        let (all, budget) = (spending(&sets), rng.random_range(0..22).into());
        let most =
            all.iter().filter(|offer| offer.cost <= budget).map(|offer| offer.qalys).fold(f64::MIN, f64::max);
        let cheapest =
            all.iter().filter(|offer| offer.qalys == most).map(|offer| offer.cost).fold(f64::MAX, f64::min);
        assert_eq!(all[best_within(&sets, budget).unwrap()], Offer { cost: cheapest, qalys: most });
    }
}
