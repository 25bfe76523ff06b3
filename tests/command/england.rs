//! England from 2019, and its local areas. Counts are the Office for National Statistics'.

use crate::self_check::failures;
use crate::support::*;

const BANDS: [&str; 6] = ["35-44", "45-54", "55-64", "65-74", "75-84", "85+"];

fn first_year(arguments: &str, tables: &[&str]) -> Figures {
    run(&format!("project --set years=1 {arguments}"), tables)
}

/// England and Wales had 34,761 and 20,205 coronary deaths from age 35, and England had 93.4% and 93.6% of all deaths.
#[test]
fn england_has_its_share_of_the_registered_deaths() {
    let figures = first_year("--preset england-2019 --by sex", &[]);
    near(figures.value("chd_deaths,,,male"), 34_761.0 * 247_894.0 / 265_300.0, 2.0);
    near(figures.value("chd_deaths,,,female"), 20_205.0 * 248_476.0 / 265_541.0, 2.0);
    near(figures.value("population"), 31_907_414.0, 0.5);
}

#[test]
fn coronary_death_rates_rise_with_each_fifth() {
    let figures = first_year("--preset england-2019 --by stratum", &[]);
    let rates = [1, 2, 3, 4, 5].map(|fifth| figures.value(&format!("chd_death_rate,,,,,Q{fifth}")));
    assert!(rates.is_sorted() && (1.8..2.2).contains(&(rates[4] / rates[0])), "{rates:?}");
}

#[test]
fn england_decides_in_pounds_on_nices_terms_and_without_the_laws_that_it_has() {
    let usual = run("decide --preset england-2019", &[]);
    let stated =
        "--set threshold=20000 --set discount_costs=3.5% --set discount_qalys=3.5% --set currency=GBP";
    assert_eq!(usual.rows, run(&format!("decide --preset england-2019 {stated}"), &[]).rows);
    assert!(usual.value("qalys_gained,salt") > 0.0);
    for law in ["smoke_free", "drink_tax", "trans_fat"] {
        assert_eq!(usual.value(&format!("qalys_gained,{law}")), 0.0);
    }
    let text = command("decide --preset england-2019", &[]).out;
    assert!(text.contains("£20,000") && !text.contains('$'), "{text}");
    assert!(refusal("decide --preset england-2019 --set currency=USD", &[]).contains("still pounds"));
}

/// The two smallest, the two with most people in the most deprived fifth, and a board.
#[test]
fn the_self_check_passes_for_the_smallest_and_the_most_deprived_areas() {
    for area in ["E06000053", "E09000001", "Manchester", "Knowsley", "E54000008"] {
        let (failed, made) = failures(&format!("--area {area}"), &[]);
        assert!(failed.is_empty() && made >= 19, "{area}: {failed:?} of {made}");
    }
}

#[test]
fn the_boards_add_up_to_england() {
    let names = include_str!("../../src/places/areas.csv");
    let boards: Vec<_> = names
        .lines()
        .filter(|line| line.starts_with("E54"))
        .map(|line| run(&format!("project --area {} --by year", &line[..9]), &[]))
        .collect();
    let england = run("project --preset england-2019 --by year", &[]);
    assert_eq!(boards.len(), 42);
    for measure in ["population", "chd_deaths", "stroke_deaths", "all_deaths", "mi"] {
        for (year, tolerance) in [(2019, 1e-5), (2028, 0.005)] {
            let keys = format!("{measure},,,,,,{year}");
            near(
                boards.iter().map(|board| board.value(&keys)).sum::<f64>() / england.value(&keys),
                1.0,
                tolerance,
            );
        }
    }
}

/// Bradford had 2,252 of England's 247,894 deaths of men, and 2,209 of its 248,476 of women.
#[test]
fn an_area_has_its_share_of_all_deaths_and_says_that_its_rates_are_estimated() {
    let [area, england] = ["--area bradford", "--preset england-2019"]
        .map(|place| first_year(&format!("{place} --by sex"), &[]));
    for (keys, share) in
        [("all_deaths,,,male", 2252.0 / 247_894.0), ("all_deaths,,,female", 2209.0 / 248_476.0)]
    {
        near(area.value(keys), share * england.value(keys), 0.1);
    }
    assert!(area.notes.contains("Warning: the death rates of Bradford are estimated from national ones"));
}

/// The ONS's deaths of men: in North West London's eight boroughs, and in the county of Greater Manchester.
#[test]
fn a_board_has_its_councils_deaths() {
    let men = |place: &str| first_year(&format!("{place} --by sex"), &[]).value("all_deaths,,,male");
    let boroughs = [488, 407, 556, 898, 1013, 788, 1033, 808].into_iter().sum::<i32>();
    for (board, deaths) in [("E54000027", boroughs), ("E54000057", 12_346)] {
        let share = men(&format!("--area {board}")) / men("--preset england-2019");
        near(share * 247_894.0 / f64::from(deaths), 1.0, 0.001);
    }
}

/// With e deaths expected and d counted, the factor is (d + (20 − e) × the estimate) ÷ 20. So each death adds e ÷ 20.
#[test]
fn a_few_deaths_only_move_the_estimate() {
    let women = |tables: &[&str]| first_year("--area E06000053 --by sex", tables);
    let estimate = women(&[]);
    assert!(estimate.notes.contains("together with those of Cornwall"), "{}", estimate.notes);
    let [none, two, three] =
        [0, 2, 3].map(|deaths| women(&[&table(&format!("deaths end sex=female ={deaths}"))]));
    assert!(two.notes.contains("too few to stand alone"), "{}", two.notes);
    let [estimate, none, two, three] =
        [estimate, none, two, three].map(|own| own.value("chd_deaths,,,female"));
    near((three - none) / (two - none), 1.5, 1e-3);
    near(none / estimate, 1.0 - (three - two), 1e-3);
    assert!(three < 1.15 * estimate);
}

#[test]
fn an_area_with_one_fifth_has_finite_results_in_every_draw() {
    let figures = run("decide --area E06000053 --by stratum --draws 20", &[]);
    assert!(figures.limits("qalys_gained,quit_service").iter().all(|limit| *limit > 0.0));
    assert_eq!(figures.value("qalys_gained,quit_service,,,,Q5"), 0.0);
    assert!(figures.notes.contains("Nobody lives in Q1, Q3, Q4, Q5"));
}

#[test]
fn an_area_starts_without_national_policies_and_pays_its_share_of_their_fixed_costs() {
    let cost =
        |place, tables: &[&str]| run(&format!("decide {place}"), tables).value("programme_cost,tobacco_tax");
    assert_eq!(cost("--area Rutland", &[]), 0.0);
    let share = cost("--area Rutland", &[&table("dose treatment=tobacco_tax =20")])
        / cost("--preset england-2019", &[]);
    near(share, 25_667.0 / 31_907_414.0, 1e-9);
}

#[test]
fn an_areas_own_deaths_replace_the_estimate_and_are_pooled_over_cells() {
    let rows = BANDS
        .iter()
        .zip([0, 30, 50, 90, 120, 110])
        .map(|(age, deaths)| format!("deaths end sex=male age={age} ={deaths};"));
    let own = table(&format!("year end =2021; {}", rows.collect::<String>()));
    let [with, without] =
        [&[&*own][..], &[]].map(|tables| first_year("--area Bradford --by sex,age", tables));
    let men = |figures: &Figures| {
        figures.value("chd_deaths")
            - ["35-44", "45-54", "55-64", "65-74", "75-84", "85-94"]
                .iter()
                .map(|age| figures.value(&format!("chd_deaths,,,female,{age}")))
                .sum::<f64>()
    };
    let ratio = |keys| with.value(keys) / without.value(keys);
    near(men(&with), 400.0, 0.01);
    near(ratio("chd_deaths,,,male,35-44"), 400.0 / men(&without), 1e-4);
    near(ratio("chd_deaths,,,female,75-84"), 1.0, 1e-4);
    near(ratio("all_deaths"), 1.0, 1e-4);
    assert!(with.notes.contains("are of 2021"), "{}", with.notes);
}

#[test]
fn what_cannot_be_an_area_or_its_deaths_is_refused() {
    for (arguments, lines, words) in [
        ("--area Bradfrod", "", "Did you mean Bradford?"),
        ("--area Devon", "", "several areas"),
        ("--area Leeds --preset us-2019", "", "has no local areas"),
        ("--evidence england-2019", "population =1", "cannot lend"),
        ("--area Leeds", "deaths end sex=male =30000", "too far from"),
        ("--area Leeds", "deaths end sex=male age=55-59 =30", "only some of the ages 55-64"),
        ("--area Leeds", "deaths end sex=male =500; deaths end sex=male age=55-64 =60", "overlap"),
        ("--area Leeds", "deaths start sex=male =500", "no deaths are given"),
    ] {
        let rows = table(lines);
        let refused = refusal(&format!("project {arguments}"), &[&*rows][..usize::from(!lines.is_empty())]);
        assert!(refused.contains(words), "{refused}");
    }
}

#[test]
fn a_link_keeps_its_area() {
    let link = command("link --area Hull", &[]).out;
    assert_eq!(first_year(&link, &[]), first_year("--area E06000010", &[]));
}
