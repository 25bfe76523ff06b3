//! Who gains: net health benefit by stratum, its weights, and the gap in death rates.

use crate::strata::population;
use crate::support::*;

const DECIDE: &str = "decide --evidence us-2000-2019 --set threshold=50000 --by stratum";
const INPUTS: &str = "healthy_life_expectancy stratum=Q1 =80; healthy_life_expectancy stratum=Q2 =60
    opportunity_cost_share stratum=Q1 =0.4; opportunity_cost_share stratum=Q2 =0.6;";
/// Each costs $1 million in its first year, for one of the two strata.
const PILLS: &str = "shift sbp rich stratum=Q1 =-6; start_cost treatment=rich =1000000
    shift sbp poor stratum=Q2 =-5; start_cost treatment=poor =1000000;";

/// Two strata of one size, with so many coronary deaths in the youngest band, and no bundled policy on.
fn decide(flags: &str, deaths: [f64; 2], lines: &str) -> Figures {
    let people = population(&[("Q1", 1e4, deaths[0]), ("Q2", 1e4, deaths[1])]);
    run(&format!("{DECIDE} {flags}"), &[&people, &table(crate::services::OFF), &table(lines)])
}

/// At an aversion of 2 the equivalent is the harmonic mean, 480/7, so the weights are (6/7)² and (8/7)².
/// At 1 it is the geometric mean, so they are √(3/4) and √(4/3).
#[test]
fn the_weights_and_benefits_of_two_strata_are_those_worked_out_by_hand() {
    let cases = [(0, [1.0, 1.0]), (1, [0.866_025_4, 1.154_700_5]), (2, [36.0 / 49.0, 64.0 / 49.0])];
    for (aversion, [of_rich, of_poor]) in cases {
        let figures = decide(&format!("--set aversion={aversion}"), [2.0, 4.0], &format!("{INPUTS} {PILLS}"));
        let (gained, displaced) =
            (figures.value("qalys_gained,poor"), figures.value("net_cost,poor") / 50_000.0);
        let [rich, poor] = [-0.4 * displaced, gained - 0.6 * displaced];
        near(figures.value("net_health_benefit,poor,,,,Q1"), rich, 1e-6);
        near(figures.value("net_health_benefit,poor,,,,Q2"), poor, 1e-6);
        near(figures.value("net_health_benefit,poor"), figures.value("net_benefit,poor") / 50_000.0, 1e-6);
        near(figures.value("equity_weighted_benefit,poor"), of_rich * rich + of_poor * poor, 1e-3);
        near(figures.value("equity_effect,poor"), (of_rich - 1.0) * rich + (of_poor - 1.0) * poor, 1e-3);
    }
}

#[test]
fn a_mix_that_aims_at_equity_gives_up_some_health_for_it() {
    let chosen = |flags: &str| {
        let figures =
            decide(&format!("--set budget=1.5e6 {flags}"), [3.0, 3.0], &format!("{INPUTS} {PILLS}"));
        let [rich, poor] =
            ["rich", "poor"].map(|policy| figures.value(&format!("in_best_mix,{policy}")) == 1.0);
        assert!(rich != poor);
        let policy = if rich { "rich" } else { "poor" };
        for measure in ["equity_weighted_benefit", "sii_change"] {
            near(
                figures.value(&format!("{measure},best_mix")),
                figures.value(&format!("{measure},{policy}")),
                1e-4,
            );
        }
        policy
    };
    assert_eq!(chosen(""), "rich");
    assert_eq!(chosen("--set objective=equity --set aversion=0"), "rich");
    assert_eq!(chosen("--set objective=equity"), "poor");
}

/// The ranks of two equal halves are a half apart, so the slope is twice the difference in their rates.
#[test]
fn the_gap_is_twice_the_difference_between_two_halves_and_follows_who_gains() {
    let figures = decide("--set years=1", [2.0, 4.0], PILLS);
    let people = population(&[("Q1", 1e4, 2.0), ("Q2", 1e4, 4.0)]);
    let projected = run("project --evidence us-2000-2019 --set years=1 --by stratum", &[&people]);
    let [least, most] = ["Q1", "Q2"].map(|stratum| projected.value(&format!("chd_death_rate,,,,,{stratum}")));
    // A projection's rates are per 10,000, and the index is per 100,000.
    near(figures.value("sii_before") / (2.0 * 10.0 * (most - least)), 1.0, 0.001);
    assert!(figures.value("sii_change,poor") < 0.0 && figures.value("sii_change,rich") > 0.0);
    assert!(!figures.rows.keys().any(|keys| keys.starts_with("net_health_benefit")));
    assert!(figures.notes.contains("To weigh equity"));
}

#[test]
fn equity_is_refused_without_its_inputs() {
    let people = population(&[("Q1", 1e4, 2.0), ("Q2", 1e4, 4.0)]);
    for setting in ["aversion=2", "objective=equity"] {
        assert!(
            refusal(&format!("{DECIDE} --set {setting}"), &[&people]).contains("healthy_life_expectancy")
        );
        assert!(refusal(&format!("decide --preset us-2019 --set {setting}"), &[]).contains("two strata"));
        let free = format!("decide --preset england-2019 --set years=1 --set threshold=0 --set {setting}");
        assert!(refusal(&free, &[]).contains("threshold of 0"));
    }
}

#[test]
fn an_areas_fifths_bear_its_costs_by_their_people() {
    let figures = run("decide --preset england-2019 --area Bradford --set years=2 --by stratum", &[]);
    let of = |measure: &str, fifth: u8| figures.value(&format!("{measure},quit_service,,,,Q{fifth}"));
    let displaced = [1, 2, 3, 4, 5].map(|fifth| of("qalys_gained", fifth) - of("net_health_benefit", fifth));
    let all = figures.value("net_cost,quit_service") / 20_000.0;
    near(displaced.iter().sum::<f64>(), all, 1e-6);
    // Over a third of its adults are in England's most deprived fifth, which bears 26% nationally.
    assert!(displaced[4] > 0.4 * all && displaced[0] < 0.1 * all);
    let restated = table("opportunity_cost_share stratum=Q3 =0.22");
    let again = run("decide --preset england-2019 --area Bradford --set years=2", &[&restated]);
    near(again.value("equity_effect,quit_service"), figures.value("equity_effect,quit_service"), 1e-9);
}
