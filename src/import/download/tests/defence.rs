//! A believable table passes every check, and the same table with a column swapped or rescaled does not.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::*;
use crate::params::Sex;

#[derive(Clone)]
struct Entry {
    year: i32,
    sex: Sex,
    age: usize,
    /// Deaths, population, blood pressure and body mass.
    numbers: [f64; 4],
}

/// The UN's people, among whom coronary disease takes a share of all deaths.
fn believable(country: &Country, rng: &mut SplitMix64) -> Vec<Entry> {
    let (share, mut entries) = (rng.random_range(0.1..0.3), Vec::new());
    for (year, sex, age) in [2010, 2020].into_iter().flat_map(|year| {
        Sex::BOTH.into_iter().flat_map(move |sex| (35..85).step_by(5).map(move |age| (year, sex, age)))
    }) {
        let people = 5.0 * country.people(sex, age, year) * rng.random_range(0.95..1.05);
        let deaths =
            people * country.death_rate(sex, age, year) * share * if sex == Sex::Male { 1.0 } else { 0.55 };
        entries.push(Entry {
            year,
            sex,
            age,
            numbers: [
                deaths.round(),
                people.round(),
                rng.random_range(125.0..135.0),
                rng.random_range(24.0..28.0),
            ],
        });
    }
    entries
}

fn misgivings(country: &Country, entries: &[Entry]) -> Vec<String> {
    let line = |own: &Entry| {
        format!(
            "{},{},{},{}-{},{}\n",
            country.code,
            own.year,
            own.sex.name(),
            own.age,
            own.age + 4,
            own.numbers.map(|number| format!("{number:.0}")).join(",")
        )
    };
    let text = format!(
        "Country,Year,Sex,Age,CHD deaths,Population,Mean SBP,Mean BMI\n{}",
        entries.iter().map(line).collect::<String>()
    );
    let import = import(&text, &Choices::default());
    assert!(import.problems.is_empty(), "{}", import.problems);
    import.misgivings.into_iter().map(|misgiving| misgiving.text).collect()
}

#[test]
fn a_swapped_or_rescaled_column_is_caught() {
    type Slip = fn(&mut Entry);
    let slips: [(&str, Slip); 13] = [
        ("deaths and people swapped", |own| own.numbers.swap(0, 1)),
        ("levels swapped", |own| own.numbers.swap(2, 3)),
        ("sexes swapped", |own| own.sex = if own.sex == Sex::Male { Sex::Female } else { Sex::Male }),
        ("ages reversed", |own| own.age = 115 - own.age),
        ("people in thousands", |own| own.numbers[1] /= 1000.0),
        ("everyone counted twice", |own| own.numbers[1] *= 2.0),
        ("ten times the people", |own| own.numbers[1] *= 10.0),
        ("a tenth of the people", |own| own.numbers[1] /= 10.0),
        ("ten times the deaths", |own| own.numbers[0] *= 10.0),
        ("a hundredth of the deaths", |own| own.numbers[0] /= 100.0),
        ("a tenth of one year's deaths", |own| own.numbers[0] /= if own.year == 2020 { 10.0 } else { 1.0 }),
        ("twenty times one band's deaths", |own| own.numbers[0] *= if own.age == 50 { 20.0 } else { 1.0 }),
        ("pressure in kPa", |own| own.numbers[2] /= 7.5),
    ];
    let mut rng = SplitMix64::seed_from_u64(19);
    for code in ["POL", "JPN", "BRA", "IND", "NGA", "USA", "FIN", "EGY", "KAZ", "ZAF"] {
        let country = Country::named(code).unwrap();
        let entries = believable(&country, &mut rng);
        assert_eq!(misgivings(&country, &entries), [""; 0], "{code}");
        for (what, slip) in slips {
            let mut slipped = entries.clone();
            slipped.iter_mut().for_each(slip);
            assert!(!misgivings(&country, &slipped).is_empty(), "{code}: {what}");
        }
    }
}

#[test]
fn a_year_far_from_the_one_beside_it_is_queried() {
    let import = import("Year,CHD deaths\n2010,5000\n2011,4900\n2022,4000\n2023,1900", &Choices::default());
    assert_eq!(import.misgivings.len(), 1);
    assert!(import.misgivings[0].text.contains("from 4000 in 2022 to 1900 in 2023"));
}
