//! Every flag and setting of every command changes the result, is refused, or says why these data leave it idle.

use std::collections::BTreeSet;

use crate::support::*;

/// Each with a value that no base below has already.
const FLAGS: [&str; 28] = [
    "--preset us-2011-2019",
    "--evidence us-2011-2019",
    "--country POL",
    "--area Rutland",
    "--seed 7",
    "--decimal comma",
    "--by age",
    "--by year",
    "--draws 9",
    "--extremes",
    "--ready-made",
    "--draws-out /dev/stdout",
    "--vary years=2,3",
    "--format json",
    "--file",
    "--place South",
    "--sheet Other",
    "--unit Population=thousands",
    "--where Region=South",
    "--column Deaths=ignore",
    "--start 2015",
    "--end 2015",
    "--ages 35-54",
    "--suppressed 4",
    "--header 2",
    "--label Female=ignore",
    "--most-deprived 1",
    "--accept",
];
const SETTINGS: [&str; 31] = [
    "polypharmacy=none",
    "risk_factors=additive",
    "treatment_deaths=any_cause",
    "benchmark=0.95",
    "clustering=0.5",
    "level_up=true",
    "start_year=2030",
    "years=3",
    "cohort=closed",
    "study=none",
    "sampler=exact",
    "trend=-4%",
    "trend_fade=0.5",
    "threshold=1000",
    "budget=6e9",
    "yearly_budget=1e8",
    "spend=1e6",
    "perspective=society",
    "objective=qalys",
    "aversion=2",
    "discount_costs=0",
    "discount_qalys=0",
    "other_care=true",
    "currency=INR",
    "price_level=2",
    "prices=local",
    "adherence_level=0.5",
    "laws=smoke_free",
    "target=20%",
    "target_from=2012",
    "target_year=2021",
];
/// By design, and `the_seed_settles_the_draws_and_the_workers_do_not` shows it.
const NEVER_IN_THE_RESULT: [&str; 4] = ["--export", "--workers", "--help", "--set"];

/// Each command on a preset and on a population of one's own, with draws and without.
fn bases() -> Vec<(String, Vec<String>)> {
    let (own, target) = (vec![own_population(40.0)], vec![table("uptake post_mi statin target =0.9")]);
    // The objective matters only where some policy costs more than it is worth.
    let dear = vec![table("person_cost treatment=statins =2000")];
    let mut bases = Vec::new();
    for (analysis, preset, tables) in [
        ("explain", "--preset us-2000-2019", vec![]),
        ("explain", "--evidence us-2000-2019", own.clone()),
        ("what-if", "--preset england-2000-2007", target),
        ("what-if", "--preset us-2000-2019 --set benchmark=0.95", vec![]),
        ("project", "--preset us-2019", vec![]),
        ("project", "--preset us-ses-2015", vec![]),
        ("project", "--evidence us-2000-2019", own.clone()),
        ("decide", "--preset us-2019", dear.clone()),
        ("decide", "--preset us-2019 --set price_level=2", dear.clone()),
    ] {
        bases.push((format!("{analysis} {preset}"), tables));
    }
    bases.extend([
        ("explain --preset us-2000-2019 --draws 5".to_owned(), vec![]),
        ("what-if --preset ontario-2005 --draws 5".to_owned(), vec![]),
        ("project --preset us-2010 --draws 5".to_owned(), vec![]),
        ("decide --preset us-2019 --draws 5".to_owned(), dear),
        ("decide --preset england-2019 --set years=2".to_owned(), vec![]),
        ("decide --evidence us-2019 --country POL --set years=3".to_owned(), own.clone()),
        ("compare explain".to_owned(), vec![command("link --file --preset us-2000-2019", &[]).out]),
        ("calibrate --evidence us-2000-2019".to_owned(), own.clone()),
        ("check --evidence us-2000-2019".to_owned(), own.clone()),
        ("link --evidence us-2000-2019".to_owned(), own),
        ("link --preset us-2019".to_owned(), vec![]),
        ("import --place North".to_owned(), vec![download(&["North", "South"], "30")]),
        ("import".to_owned(), vec![download(&["North"], "30")]),
        ("import".to_owned(), vec![download(&["North"], "Suppressed")]),
        ("import".to_owned(), vec![download(&["North"], "900000")]),
        ("import".to_owned(), vec![download(&["1", "2"], "30").replace("Region", "Quintile")]),
        ("import".to_owned(), vec![download(&["North", "South"], "30")]),
        ("import".to_owned(), vec!["Men,Women\nSex,Deaths\nMale,5".to_owned()]),
        ("import".to_owned(), vec!["Sex,Deaths\nMale,\"1,234\"".to_owned()]),
    ]);
    bases
}

fn download(regions: &[&str], first_deaths: &str) -> String {
    let mut rows = String::from("Region,Year,Sex,Age,Deaths,Population\n");
    for (place, region) in regions.iter().enumerate() {
        for year in [2010, 2015, 2020] {
            for (sex, age) in [("Male", "35-44"), ("Male", "45-54"), ("Female", "35-44"), ("Female", "45-54")]
            {
                let is_first = rows.lines().count() == 1;
                let deaths = if is_first { first_deaths.to_owned() } else { (2050 - year).to_string() };
                rows += &format!("{region},{year},{sex},{age},{deaths},{}\n", 90_000 + 1000 * place);
            }
        }
    }
    rows
}

fn flags_in(text: &str) -> BTreeSet<&str> {
    text.lines()
        .filter_map(|line| line.split_whitespace().take(2).find(|word| word.starts_with("--")))
        .collect()
}

#[test]
fn the_lists_hold_every_flag_and_setting() {
    let known: BTreeSet<_> =
        FLAGS.iter().map(|flag| flag.split(' ').next().unwrap()).chain(NEVER_IN_THE_RESULT).collect();
    let help = command("--help", &[]).out;
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    for name in commands.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help") {
        let help = command(&format!("{name} --help"), &[]).out;
        assert!(flags_in(&help).is_subset(&known), "{name}: {:?}", flags_in(&help));
        let is_tried = bases().iter().any(|(base, _)| base.starts_with(name));
        assert!(is_tried || flags_in(&help).len() == 1, "{name}");
    }
    let help = command("link --help", &[]).out;
    let listed = help.split("<KEY=VALUE>").nth(1).unwrap().split("--seed").next().unwrap();
    let listed: Vec<_> = listed.split([',', ' ', '\n']).filter(|word| !["", "or"].contains(word)).collect();
    assert_eq!(listed, SETTINGS.map(|setting| setting.split('=').next().unwrap()));
}

#[test]
fn each_acts_or_is_refused_and_each_acts_somewhere() {
    let all: Vec<_> = FLAGS
        .map(String::from)
        .into_iter()
        .chain(SETTINGS.map(|setting| format!("--set {setting}")))
        .collect();
    let (mut ignored, mut acted) = (Vec::new(), BTreeSet::new());
    for (base, tables) in bases() {
        let tables: Vec<_> = tables.iter().map(String::as_str).collect();
        let has_format = !["link", "import", "calibrate"].iter().any(|name| base.starts_with(name));
        let format = if has_format { "--format csv" } else { "" };
        let without = command(&format!("{base} {format}"), &tables);
        for flag in all.iter().filter(|flag| !base.contains(*flag)) {
            let format = if flag.starts_with("--format") { "" } else { format };
            let with = command(&format!("{base} {flag} {format}"), &tables);
            match with.code {
                Some(0) if with.out == without.out && with.err.contains("changes nothing here") => {}
                Some(0) if with.out == without.out => ignored.push(format!("{base} {flag}")),
                Some(0) if !base.starts_with("link") || flag == "--file" => _ = acted.insert(flag),
                Some(0) => {}
                code => assert!(code == Some(2) && !with.err.is_empty(), "{base} {flag}: {}", with.err),
            }
        }
    }
    assert_eq!(ignored, [""; 0]);
    // These need a file or a base of another kind, and have tests of their own.
    let elsewhere = ["--preset", "--evidence", "--sheet"];
    let never = all.iter().filter(|flag| !acted.contains(flag));
    let never: Vec<_> = never.filter(|flag| !elsewhere.iter().any(|name| flag.starts_with(name))).collect();
    assert_eq!(never, [""; 0]);
}
