//! Several scenarios in one table.

use crate::support::*;

/// Each row's scenario and its other cells, for one measure's totals.
fn totals(arguments: &str, tables: &[&str], measure: &str) -> Vec<(String, String)> {
    let output = command(&format!("{arguments} --format csv"), tables);
    assert!(output.out.starts_with("scenario,measure,item"), "{}", output.err);
    let rows = output.out.lines().filter_map(|line| line.split_once(&format!(",{measure},,,,,,")));
    rows.map(|(scenario, rest)| (scenario.to_owned(), rest.to_owned())).collect()
}

#[test]
fn each_value_of_a_setting_gives_what_it_does_alone() {
    let all = totals("project --preset us-2019 --vary years=2,5 --draws 20", &[], "mi");
    assert_eq!(all.len(), 2);
    for ((name, found), years) in all.into_iter().zip([2, 5]) {
        let alone = run(&format!("project --preset us-2019 --set years={years} --draws 20"), &[]);
        let [low, high] = alone.limits("mi");
        assert_eq!((name, found), (format!("years={years}"), format!("{},{low},{high}", alone.value("mi"))));
    }
    assert!(refusal("decide --preset us-2019 --vary threshold=50,000", &[]).contains("told apart"));
}

/// Two places with the same numbers, and no name in common.
#[test]
fn places_share_the_draws_of_the_evidence_and_not_of_their_own_data() {
    let place = |name: &str| {
        let levels = table("mean sbp start =140; mean sbp end =130");
        let file = command("link --file --evidence us-2000-2019", &[&own_population(40.0), &levels]).out;
        assert!(file.contains(r#""name":"""#), "{file}");
        file.replacen(r#""name":"""#, &format!(r#""name":"{name}""#), 1)
    };
    let places = [place("North"), place("South")];
    let [north, south] = [0, 1]
        .map(|column| totals("compare explain --draws 50", &[&places[0], &places[1]], "fall").remove(column));
    assert_eq!((&north.0[..], &south.0[..]), ("1.csv", "2.csv"));
    assert_ne!(north.1, south.1);
    let fixed = table(&AGES.map(|age| format!("expected_deaths sex=male age={age} =900 se=0; expected_deaths sex=female age={age} =900 se=0")).join(";"));
    let places = places.map(|file| command("link --file", &[&file, &fixed]).out);
    let both = totals("compare explain --draws 50", &[&places[0], &places[1]], "risk_factor_dpp");
    assert_eq!(both[0].1, both[1].1);
    assert!(!both[0].1.ends_with(','));
}
