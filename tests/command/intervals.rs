//! The widths of a projection's intervals.

use crate::support::*;

/// Each limit over the estimate.
fn spread(figures: &Figures, keys: &str) -> [f64; 2] {
    figures.limits(keys).map(|limit| limit / figures.value(keys))
}

#[test]
fn counted_deaths_keep_their_sampling_error_and_estimated_events_their_doubt() {
    let figures = run("project --preset us-2019 --set years=1 --draws 1000", &[]);
    for counted in ["chd_deaths", "stroke_deaths", "all_deaths"] {
        let ([low, high], poisson) = (figures.limits(counted), 2.0 * 1.96 * figures.value(counted).sqrt());
        near((high - low) / poisson, 1.0, 0.15);
    }
    for estimated in ["mi", "stroke"] {
        let [low, high] = spread(&figures, estimated);
        assert!((0.7..0.88).contains(&low) && (1.12..1.4).contains(&high), "{estimated}: {low} to {high}");
    }
}

/// A standard error of 3.2% a year, over nine years that fade by 5% each, is a factor of about 1.6 each way.
#[test]
fn the_trend_is_followed_unasked_and_its_doubt_grows_with_time() {
    let figures = run("project --preset us-2019 --by year --draws 1000", &[]);
    let years: f64 = (0..9).map(|year| 0.95_f64.powi(year)).sum();
    let [low, high] = spread(&figures, "chd_death_rate,,,,,,2028");
    near((high / low).ln() / (2.0 * 1.96 * 0.032 * years), 1.0, 0.15);
    assert!(figures.value("chd_deaths,,,,,,2028") < 0.9 * figures.value("chd_deaths,without_trend,,,,,2028"));
}

#[test]
fn a_new_model_of_ones_own_follows_its_trend_and_borrows_with_more_doubt() {
    let arguments = "project --evidence us-2000-2019 --country POL --by year --draws 400";
    let figures = run(arguments, &[&own_population(40.0)]);
    let share = figures.value("chd_deaths,,,,,,2021") / figures.value("chd_deaths,without_trend,,,,,2021");
    near(share, 0.5_f64.powf(0.1), 0.01);
    // 2,480 deaths were counted, and strokes are borrowed.
    let [low, high] = figures.limits("chd_deaths,,,,,,2020");
    near((high - low) / (2.0 * 1.96 * 2480_f64.sqrt()), 1.0, 0.2);
    let [low, high] = spread(&figures, "stroke,,,,,,2020");
    assert!(low < 0.7 && high > 1.5, "{low} to {high}");
}

#[test]
fn a_rising_trend_raises_deaths_as_a_falling_one_lowers_them() {
    for trend in [-0.05, 0.05] {
        let arguments = format!("project --preset us-2019 --by year --set years=2 --set trend={trend}");
        let figures = run(&arguments, &[]);
        let share =
            figures.value("chd_deaths,,,,,,2020") / figures.value("chd_deaths,without_trend,,,,,2020");
        near(share, 1.0 + trend, 0.005);
    }
}

#[test]
fn a_target_beside_a_preset_is_met_and_ones_own_count_of_all_deaths_is_held() {
    let strokes = run("project --preset us-2019 --set years=1", &[&table("target_stroke =700000")]);
    near(strokes.value("stroke"), 700_000.0, 10.0);
    let arguments = "project --evidence us-2000-2019 --country POL --set years=1 --draws 400";
    let [low, high] =
        run(arguments, &[&own_population(40.0), &table("target_all_deaths =25000")]).limits("all_deaths");
    near((high - low) / (2.0 * 1.96 * 25_000_f64.sqrt()), 1.0, 0.2);
}

#[test]
fn patients_from_a_survey_are_not_drawn_as_counts() {
    let [low, high] = spread(&run("explain --preset us-2000-2019 --draws 500", &[]), "net_patients,post_mi");
    assert!(low < 0.9 && high > 1.1, "{low} to {high}");
}
