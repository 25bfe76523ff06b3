//! A country in its own terms: its downloads, its migrants, its money and its target.

use crate::support::*;

const POLAND: &str = "--evidence us-2019 --country POL";

/// 100,000 people in each five-year band from 35 to 84. Its coronary deaths are 20, 40, 60 and so on in 2020, and 4% more
/// for each year before. It has half as many from stroke, and eight times as many from all causes.
fn download(years: &[i32]) -> String {
    let mut text = String::from("Year,Sex,Age,Cause,Deaths,Population\n");
    for (year, sex) in years.iter().flat_map(|year| [(year, "Male"), (year, "Female")]) {
        for (band, age) in (1..).zip((35..85).step_by(5)) {
            let coronary = 20.0 * f64::from(band) * 1.04_f64.powi(2020 - year);
            for (cause, times) in [("Ischaemic heart disease", 1.0), ("Stroke", 0.5), ("All causes", 8.0)] {
                text += &format!("{year},{sex},{age}-{},{cause},{:.3},100000\n", age + 4, times * coronary);
            }
        }
    }
    text
}

fn imported() -> String {
    let import = command("import", &[&download(&[2010, 2013, 2015, 2020])]);
    assert_eq!(import.code, Some(0), "{}", import.err);
    import.out
}

#[test]
fn the_first_year_has_the_downloads_strokes_and_other_deaths() {
    let figures = run(&format!("project {POLAND} --set years=1"), &[&imported()]);
    let coronary = 2.0 * 20.0 * 55.0;
    for (measure, times) in [("chd_deaths", 1.0), ("stroke_deaths", 0.5), ("all_deaths", 8.0)] {
        near(figures.value(measure), times * coronary, 0.002 * times * coronary);
    }
}

/// Seven bands of five years have 30, 60 … 210 deaths, among those who live the year: 100,000 less half of all who die.
#[test]
fn the_chance_of_an_early_death_is_that_worked_by_hand() {
    let figures = run(&format!("project {POLAND} --by year --set years=11"), &[&imported()]);
    let rates = (1..=7).map(f64::from).map(|band| 5.0 * 30.0 * band / (100_000.0 - 80.0 * band));
    let hazard: f64 = rates.sum();
    near(figures.value("premature_risk,,,,,,2020"), 1.0 - (-hazard).exp(), 1e-4);
    let in_2015 = 1.0 - (-hazard * 1.04_f64.powi(5)).exp();
    let fall = 1.0 - figures.value("premature_risk,,,,,,2030") / in_2015;
    near(figures.value("premature_fall"), fall, 2e-3);
    near(figures.value("target_shortfall"), 1.0 / 3.0 - fall, 2e-3);
}

/// The logarithms of the rates are 0.3, 0.3, 0.3 and 0 at 10, 7, 5 and 0 years before the end. Their least-squares slope is
/// −0.3 × 5.5 ÷ 53, where the first and the last alone give −0.03.
#[test]
fn the_trend_is_the_line_through_every_year() {
    let ratio = 0.3_f64.exp();
    let years = [2010, 2013, 2015].map(|year| {
        let lines = download(&[2020]).replace("2020", &year.to_string());
        let scaled = |line: &str| {
            let mut cells: Vec<_> = line.split(',').map(String::from).collect();
            cells[4] = format!("{:.3}", cells[4].parse::<f64>().unwrap() * ratio);
            cells.join(",") + "\n"
        };
        lines.lines().skip(1).map(scaled).collect::<String>()
    });
    let table = command("import", &[&(download(&[2020]) + &years.concat())]).out;
    let share = |trend: &str| {
        let figures = run(&format!("project {POLAND} --by year --set years=2 {trend}"), &[&table]);
        figures.value("chd_deaths,,,,,,2021")
    };
    let slope = (-0.3 * 5.5 / 53.0_f64).exp_m1();
    near(share("") / share(&format!("--set trend={slope}")), 1.0, 3e-4);
}

#[test]
fn migrants_join_and_leave_by_their_share() {
    let adults = |rate: &str| {
        let lines = [2019, 2024, 2025].map(|year| format!("net_migration other={year} ={rate}")).join(";");
        let tables = [&own_population(40.0)[..], &table(&lines)];
        run(&format!("project {POLAND} --by year,age --set years=2"), &tables)
            .value("population,,,,55-64,,2021")
    };
    near(adults("-0.05") / adults("0"), 0.95, 1e-9);
    near(adults("0.02") / adults("0"), 1.02, 1e-9);
}

fn headline(arguments: &str, tables: &[&str]) -> String {
    command(&format!("decide {arguments}"), tables).out.lines().next().unwrap_or_default().to_owned()
}

/// By the World Bank, GDP per head in 2024 was about 100,000 złoty, 217,000 rupees and 52,000 euros.
#[test]
fn a_country_counts_in_its_own_money_and_owns_to_what_it_borrows() {
    let own = own_population(40.0);
    for (country, threshold) in [("POL", "50,000 PLN"), ("IND", "110,000 INR"), ("DEU", "26,000")] {
        let headline =
            headline(&format!("--evidence us-2019 --country {country} --set prices=local"), &[&own]);
        assert!(headline.contains(threshold) && !headline.contains('$'), "{headline}");
        assert!(headline.ends_with("on borrowed prices, strokes and smoking."), "{headline}");
    }
    let smoking = table("prevalence smoking end =0.3");
    assert!(headline(POLAND, &[&imported(), &smoking]).ends_with("on borrowed prices."));
}

/// India's GDP per head is a twentieth of the United Kingdom's, and Germany's is 1.05 times it. With 30% of hospital care
/// traded, a dollar's worth there costs 0.3 + 0.7 × 0.05 of what it does in England, against 1.03. A euro is 90 rupees.
#[test]
fn care_costs_less_where_incomes_are_lower() {
    let [india, germany] = ["IND", "DEU"].map(|country| {
        let arguments = format!(
            "decide --evidence us-2019 --country {country} --set prices=local --set years=1 --by year"
        );
        let cost = |tables: &[&str]| run(&arguments, &[&[&imported()[..]], tables].concat());
        let (usual, free) = (cost(&[]), cost(&[&table("event_cost mi =0")]));
        (free.value("care_spending,salt,,,,,2020") - usual.value("care_spending,salt,,,,,2020"))
            / usual.value("mi_prevented,salt")
    });
    near(india / 90.5 / germany, 0.335 / 1.035, 0.01);
}

#[test]
fn a_law_that_the_place_has_is_not_advised() {
    let figures = run(&format!("decide {POLAND} --set laws=smoke_free --set years=2"), &[&imported()]);
    assert_eq!(figures.value("qalys_gained,smoke_free"), 0.0);
    assert!(figures.value("qalys_gained,trans_fat") > 0.0);
}

#[test]
fn the_cheapest_set_just_meets_its_target_or_none_is_said_to() {
    let arguments = |share: f64| {
        format!(
            "{POLAND} --set objective=target --set target={share} --set target_from=2020 --set target_year=2029"
        )
    };
    let usual = run(&format!("decide {}", arguments(0.01)), &[&imported()]);
    assert_eq!(usual.value("programme_cost,best_mix"), 0.0);
    let [near_by, further] = [0.005, 0.03].map(|more| {
        let share = usual.value("premature_fall") + more;
        let figures = run(&format!("decide {}", arguments(share)), &[&imported()]);
        assert!(figures.value("premature_fall,best_mix") >= share);
        figures.value("programme_cost,best_mix")
    });
    assert!(0.0 < near_by && near_by < further);
    assert!(headline(&arguments(0.9), &[&imported()]).starts_with("None of these policies"));
    assert!(
        refusal(&format!("decide {} --set budget=1e6", arguments(0.3)), &[&imported()]).contains("no budget")
    );
}

/// Ten of the fifteen years are left, so the same pace is 1 − (2/3)^(10/15), or 24%.
#[test]
fn a_year_that_is_not_known_is_not_measured_from() {
    let table = command("import", &[&download(&[2020])]).out;
    let figures = run(&format!("project {POLAND} --set years=11"), &[&table]);
    near(figures.value("premature_fall") + figures.value("target_shortfall"), 0.24, 1e-9);
    let refusal = command(&format!("project {POLAND} --set years=11 --set target_from=2015"), &[&table]);
    assert!(refusal.err.contains("neither deaths for that year nor a trend"), "{}", refusal.err);
}

#[test]
fn a_trend_that_is_set_moves_strokes_too_and_is_carried_back() {
    let table = command("import", &[&download(&[2020])]).out;
    let arguments = format!("project {POLAND} --by year --set years=11 --set trend=-3% --set trend_fade=0");
    let figures = run(&arguments, &[&table]);
    let hazard = |year: i32| -(1.0 - figures.value(&format!("premature_risk,,,,,,{year}"))).ln();
    let in_2015 = 1.0 - (-hazard(2020) / 0.97_f64.powi(5)).exp();
    near(figures.value("premature_fall"), 1.0 - figures.value("premature_risk,,,,,,2030") / in_2015, 1e-6);
    let without = run(&format!("project {POLAND} --by year --set years=11"), &[&table]);
    let strokes = "stroke_deaths,,,,,,2030";
    near(figures.value(strokes) / without.value(strokes), 0.97_f64.powi(10), 0.06);
}
