//! Writing policies on the page, as a new user would.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::page::{Page, value};
use crate::engine::edit::{Knob, Opening, Spell};
use crate::engine::{Analysis, Edit, View};
use crate::scenario::Scenario;

const NAME: &str = "Name of the policy";
const EACH: &str = "Cost each year for each person on it";

fn recent(analysis: Analysis) -> Page {
    Page::new(Scenario::from_preset("us-2019").unwrap(), analysis)
}

fn add(page: &mut Page, name: &str, entries: &[(&str, &str)]) -> Result<String, String> {
    page.submit("Add the policy", &[&[(NAME, name), ("Amount", "-5")], entries].concat())
}

fn of_table(rows: &str, analysis: Analysis) -> crate::Results {
    let mut scenario = Scenario::from_preset("us-2019").unwrap();
    scenario
        .add_table("", format!("parameter,item,treatment,other,sex,age,value\n{rows}").as_bytes())
        .unwrap();
    scenario.run(analysis, 0).unwrap()
}

#[track_caller]
fn near(found: f64, expected: f64, share: f64) {
    assert!(
        (found - expected).abs() <= share * expected.abs(),
        "{found} is not within {share} of {expected}"
    );
}

/// About 16 million Americans were 75 to 84 in 2019, and 23 million will be by 2028: 8.8 discounted years of $100.
#[test]
fn a_policy_for_one_age_band_is_charged_for_that_band_alone() {
    let mut page = recent(Analysis::Decide);
    add(&mut page, "Old", &[("From age", "75"), ("To age", "84"), (EACH, "$100")]).unwrap();
    near(page.value("programme_cost", "Old"), 16e9, 0.1);
    assert_eq!(page.value("in_best_mix", "Old"), 1.0);
}

#[test]
fn a_bundled_policys_name_or_label_is_taken() {
    let mut page = recent(Analysis::Decide);
    let before = page.runner.scenario().clone();
    for name in ["Tobacco tax", "less salt", "salt", "Best mix"] {
        let smoking = [("What it changes", "Smoking"), ("Kind of change", "Relative"), ("Amount", "-10%")];
        assert!(add(&mut page, name, &smoking).unwrap_err().contains("is taken"), "{name}");
    }
    assert_eq!(*page.runner.scenario(), before);
}

#[test]
fn adding_a_policy_again_gives_it_the_new_values() {
    let mut page = recent(Analysis::Decide);
    add(&mut page, "X", &[(EACH, "100"), ("Cost to start", "2 million")]).unwrap();
    let said = add(&mut page, "X", &[("Kind of change", "Relative"), ("Amount", "-1%")]).unwrap();
    assert!(said.contains("now has the new values"));
    assert_eq!(page.card("X"), "X | Lowers systolic blood pressure by 1% for everyone.");
    assert_eq!(page.value("programme_cost", "X"), 0.0);
    let expected = of_table("relative_effect,sbp,X,,,,-0.01", Analysis::Decide);
    near(page.value("qalys_gained", "X"), value(&expected, "qalys_gained", "X"), 1e-9);
}

#[test]
fn a_policy_whose_dose_was_moved_can_be_removed_from_its_card_or_from_the_changes() {
    for by_card in [true, false] {
        let mut page = recent(Analysis::Decide);
        add(&mut page, "X", &[(EACH, "100")]).unwrap();
        page.set("Dose of X", "1.5");
        assert!(page.card("X").contains("by 7.5 mmHg") && page.card("X").contains("$150 a year"));
        page.press("Switch off X");
        page.press(if by_card { "Remove X" } else { "Remove Policy “X”" });
        assert!(page.runner.scenario().overrides.is_empty() && page.cards().len() == 13);
    }
}

#[test]
fn each_part_keeps_its_own_first_year() {
    let mut page = recent(Analysis::Project);
    add(&mut page, "X", &[("First year", "2019")]).unwrap();
    let first = page.value("chd_deaths_prevented", "X");
    let later = [
        ("What it changes", "Smoking"),
        ("Kind of change", "Relative"),
        ("Amount", "-50"),
        ("First year", "2027"),
    ];
    assert!(add(&mut page, "X", &later).unwrap().contains("has gained a part"));
    assert!((1.0001..1.1).contains(&(page.value("chd_deaths_prevented", "X") / first)));
    assert!(
        page.card("X").ends_with("5 mmHg for everyone. | Lowers smoking by 50% for everyone, from 2027.")
    );
    page.press("Open X");
    page.press("Remove part 2");
    assert_eq!(page.value("chd_deaths_prevented", "X"), first);
}

#[test]
fn a_range_of_ages_is_one_entry_and_the_report_says_what_it_does() {
    let mut page = recent(Analysis::Project);
    add(&mut page, "X", &[("From age", "55")]).unwrap();
    let sentence = "Lowers systolic blood pressure by 5 mmHg for everyone aged 55 and over.";
    assert!(page.cards().len() == 1 && page.card("X").contains(sentence));
    assert!(page.results().changes()[0].contains(sentence));
    let by_band =
        ["55-64", "65-74", "75-84", "85-94"].map(|age| format!("shift,sbp,X,,,{age},-5\n")).concat();
    let by_band = of_table(&by_band, Analysis::Project);
    assert!(by_band.changes()[0].contains(sentence));
    assert_eq!(by_band.to_csv(), page.results().to_csv());
}

#[test]
fn a_number_that_could_mean_two_things_gets_a_question() {
    let mut page = recent(Analysis::Project);
    for entries in [
        &[("Amount", "−5%")][..],
        &[("What it changes", "Smoking"), ("Amount", "-5%")],
        &[("Kind of change", "Relative"), ("Amount", "-5 mmHg")],
        &[("Reach", "0.5")],
        &[("What it changes", "Risk of a coronary"), ("Kind of change", "Relative"), ("Amount", "0.7")],
    ] {
        assert!(add(&mut page, "X", entries).unwrap_err().contains("Do you mean"), "{entries:?}");
    }
    add(&mut page, "X", &[("Amount", "−5 mmHg"), ("Reach", "50")]).unwrap();
    assert!(page.card("X").contains("by 5 mmHg for some people. 50% of all adults are on it."));
}

#[test]
fn a_refusal_speaks_of_what_was_typed() {
    let mut page = recent(Analysis::Project);
    for (entries, said) in [
        (&[("Kind of change", "Relative"), ("Amount", "-150%")][..], "the amount is -150%"),
        (&[("Cost each year", "-100")], "the running cost is -100"),
        (&[("First year", "25")], "the first year is 25"),
        (&[("What it changes", "LDL"), ("Amount", "-1 mmol/L")], "Write a number of mg/dL"),
        (&[("Amount's lower limit", "-3"), ("Its upper limit", "-1")], "outside its limits"),
    ] {
        let refusal = add(&mut page, "X", entries).unwrap_err();
        assert!(refusal.contains(said), "{refusal}");
    }
}

#[test]
fn a_dose_of_nothing_leaves_a_policy_out() {
    let mut page = recent(Analysis::Decide);
    page.set("Dose of less salt", "0");
    assert!(page.panels().contains("8 options") && !page.panels().contains("Less salt"));
    for label in [
        "Tobacco tax",
        "Smoke-free law",
        "Sugary-drink tax",
        "More statins",
        "More blood-pressure treatment",
        "Stop-smoking service",
        "Finding high blood pressure",
        "Statins by risk",
    ] {
        page.press(&format!("Switch off {label}"));
    }
    assert!(page.results().finding().title.starts_with("There is no policy to choose"));
    let many = |off: usize| {
        (0..40)
            .map(|n| format!("effect,sbp,p{n},,,,-0.01\ndose,,p{n},,,,{}\n", u8::from(n >= off)))
            .collect::<String>()
    };
    assert_eq!(of_table(&many(9), Analysis::Decide).decision.unwrap().subjects.len(), 41);
}

#[test]
fn statins_for_a_few_gain_their_share_of_statins_for_all() {
    let mut page = recent(Analysis::Decide);
    let statins =
        [("What it changes", "LDL"), ("Kind of change", "Relative"), ("Amount", "-29%"), (EACH, "100")];
    add(&mut page, "All", &statins).unwrap();
    add(&mut page, "Few", &[&statins[..], &[("Reach", "8%")]].concat()).unwrap();
    for measure in ["qalys_gained", "chd_deaths_prevented", "programme_cost"] {
        near(page.value(measure, "Few"), 0.08 * page.value(measure, "All"), 0.03);
    }
}

#[test]
fn a_bundled_policy_can_be_corrected_copied_switched_off_removed_and_reset() {
    let mut page = recent(Analysis::Decide);
    let (start, sentence) = (page.results().to_csv(), page.card("More statins"));
    assert!(
        sentence
            .contains("Lowers LDL cholesterol by 29% for some people aged 45 to 84 who are not yet treated"),
        "{sentence}"
    );
    let cost = page.value("programme_cost", "statins");
    page.press("Open More statins");
    page.submit("Save", &[]).unwrap();
    assert!(page.runner.scenario().overrides.is_empty());
    assert!(page.submit("Save", &[("From age", "35")]).unwrap_err().contains("leave out some"));
    page.submit("Save", &[("Amount", "-40%"), ("Sex", "Men")]).unwrap();
    assert!(page.card("More statins (changed)").contains("by 40% for some men aged 45 to 84"));
    let for_men = page.value("programme_cost", "statins");
    near(for_men, cost / 2.0, 0.15);
    let mut dearer = page.runner.scenario().clone();
    dearer.set("price_level", "2").unwrap();
    near(value(&dearer.run(Analysis::Decide, 0).unwrap(), "programme_cost", "statins"), 2.0 * for_men, 1e-9);

    page.press("Copy More statins");
    page.submit("Rename the policy", &[("New name", "Mine")]).unwrap();
    near(page.value("net_benefit", "Mine"), page.value("net_benefit", "statins"), 1e-9);
    page.press("Remove Mine");
    page.press("Reset More statins");

    page.set("Dose of tobacco tax", "50");
    page.press("Switch off Tobacco tax");
    assert_eq!(page.value("qalys_gained", "tobacco_tax"), 0.0);
    page.press("Switch on Tobacco tax");
    assert!(page.card("Tobacco tax").contains("by 4.7%"));
    page.press("Remove Tobacco tax");
    let reopened = Scenario::from_link(&page.runner.scenario().to_link()).unwrap();
    assert!(!reopened.run(Analysis::Decide, 0).unwrap().to_csv().contains("tobacco_tax"));
    page.press("Restore Tobacco tax");
    assert_eq!(page.results().to_csv(), start);
}

#[test]
fn a_part_that_joins_a_bundled_policy_takes_neither_its_dose_nor_its_costs() {
    let mut page = recent(Analysis::Decide);
    let cost = page.value("programme_cost", "tobacco_tax");
    page.press("Open Tobacco tax");
    page.submit("Add the part", &[("Amount", "-1")]).unwrap();
    assert!(page.card("Tobacco tax").contains("| Lowers systolic blood pressure by 1 mmHg for everyone. |"));
    near(page.value("programme_cost", "tobacco_tax"), cost, 1e-9);
    page.submit("Save", &[("What it changes", "Passive"), ("Amount", "-10%"), ("Cost each year", "")])
        .unwrap();
    assert!(
        page.card("Tobacco tax")
            .starts_with("Tobacco tax (changed) | Lowers passive smoke by 10% for everyone")
    );
    assert_eq!(page.value("programme_cost", "tobacco_tax"), 0.0);
}

#[test]
fn one_policy_is_in_both_views_and_is_chosen_only_once_it_has_a_cost() {
    let mut page = recent(Analysis::Project);
    add(&mut page, "X", &[]).unwrap();
    let projected = page.value("chd_deaths_prevented", "X");
    page.edit(Edit::View(View::Analysis(Analysis::Decide))).unwrap();
    near(page.value("chd_deaths_prevented", "X"), projected, 1e-9);
    assert!(
        page.value("in_best_mix", "X") == 0.0
            && page.results().notes().concat().contains("left out of the choice")
    );
    page.press("Open X");
    page.submit("Save", &[(EACH, "1")]).unwrap();
    assert_eq!(page.value("in_best_mix", "X"), 1.0);
    let both = [("Name of the combination", "Both"), ("X", "Include"), ("Less salt", "Include")];
    page.submit("Add the combination", &both).unwrap();
    assert!(page.value("qalys_gained", "Both") > page.value("qalys_gained", "X"));
}

#[test]
fn a_trend_in_a_risk_factor_moves_the_baseline_until_it_is_removed() {
    let mut page = recent(Analysis::Project);
    let before = page.value("mi", "");
    page.submit("Set the trend", &[("Risk factor", "Systolic"), ("Its change each year", "0.5")]).unwrap();
    // A mean of 2.25 mmHg, at about 1.7% each.
    near(page.value("mi", "") / before - 1.0, 0.038, 0.25);
    page.press("Remove Systolic blood pressure rises by 0.5 mmHg a year");
    assert_eq!(page.value("mi", ""), before);
}

#[test]
fn a_random_policy_gives_the_same_figures_by_form_table_and_link() {
    let mut rng = SplitMix64::seed_from_u64(18);
    let mut pick = move |count: usize| rng.random_range(0..count);
    for _ in 0..12 {
        let (mut page, mut rows) = (recent(Analysis::Decide), String::new());
        for (part, button) in [("a", "Add the policy"), ("b", "Add the part")] {
            let (label, kind, amount, row) = [
                ("Systolic", "Add", "-4", "effect,sbp"),
                ("Systolic", "Cap", "135", "cap,sbp"),
                ("LDL", "Relative", "-20%", "relative_effect,ldl"),
                ("Smoking", "Relative", "-30%", "relative_shift,smoking"),
                ("Body", "Add", "-1", "shift,bmi"),
                ("Risk of a coronary", "Relative", "-25%", "relative_effect,chd_risk"),
            ][pick(6)];
            let (sex, sex_row) = [("All", ""), ("Men", "male"), ("Women", "female")][pick(3)];
            let (from, to) = [("35", "94"), ("45", "74"), ("65", "94")][pick(3)];
            rows += &format!("{row},X,{part},{sex_row},{from}-{to},{amount}\n");
            let mut entries = vec![("What it changes", label), ("Kind of change", kind), ("Amount", amount)];
            entries.extend(
                [("Sex", sex), ("From age", from), ("To age", to)]
                    .into_iter()
                    .chain((part == "a").then_some((NAME, "X"))),
            );
            for (entry, row, value) in [
                (("Reach", "40%"), "reach,", "0.4"),
                (("Adherence", "70%"), "adherence,", "0.7"),
                (("First year", "2021"), "from_year,", "2021"),
                (("Last year", "2025"), "to_year,", "2025"),
                (("Years to full effect", "2"), "lag,", "2"),
                (("Prior disease", "Without"), "eligible,with_disease", "0"),
                (("Only people", "In the top level of systolic"), "level_from,sbp", "3"),
                (("Ten-year risk from", "10%"), "risk_from,", "0.1"),
                (("Cost to start", "1,000,000"), "start_cost,", "1000000"),
                ((EACH, "12.50"), "person_cost,", "12.5"),
            ] {
                if pick(2) == 0 {
                    entries.push(entry);
                    rows += &format!("{row},X,{part},,,{value}\n");
                }
            }
            page.submit(button, &entries).unwrap();
            if part == "a" {
                page.press("Open X");
            }
        }
        let linked =
            Scenario::from_link(&page.runner.scenario().to_link()).unwrap().run(Analysis::Decide, 0).unwrap();
        let (formed, tabled) = (page.results(), of_table(&rows, Analysis::Decide));
        assert_eq!(linked.to_csv(), formed.to_csv(), "{rows}");
        for measure in ["qalys_gained", "programme_cost", "care_cost", "deaths_prevented"] {
            near(value(&formed, measure, "X"), value(&tabled, measure, "X"), 1e-9);
        }
    }
}

#[test]
fn a_service_written_in_the_form_is_the_one_that_a_table_gives() {
    let mut page = recent(Analysis::Decide);
    let flow = [
        ("Offered each year", "20%"),
        ("Take-up", "50%"),
        ("Adherence", "80%"),
        ("Drop out each year", "10%"),
    ];
    let costs = [
        ("Cost of each offer", "$2"),
        ("Cost of each starter", "40"),
        (EACH, "100"),
        ("Paid by industry", "25%"),
    ];
    add(&mut page, "X", &[&flow[..], &costs, &[("Drug that it gives", "Blood pressure drugs")]].concat())
        .unwrap();
    assert!(page.card("X").contains("Each year 20% of those not on it are offered it, 50% of those start, 80% of starters keep to it and 10%"));
    let rows = "effect,sbp,X,,,,-5\nyearly_reach,,X,,,,0.2\ntake_up,,X,,,,0.5\nadherence,,X,,,,0.8\ndropout,,X,,,,0.1\noffer_cost,,X,,,,2
        starter_cost,,X,,,,40\nperson_cost,,X,,,,100\nindustry_share,,X,,,,0.25\ngives,antihypertensive,X,,,,1";
    let expected = of_table(rows, Analysis::Decide);
    for measure in ["qalys_gained", "budget_cost", "people_on"] {
        near(page.value(measure, "X"), value(&expected, measure, "X"), 1e-9);
    }
    assert!(page.runner.scenario().to_file().contains("gives,antihypertensive"));
    // A service's dose is its size, and making it act at once keeps the effect that its card shows.
    page.set("Dose of X", "2");
    assert!(page.card("X").contains("by 5 mmHg") && page.card("X").contains("Each year 40%"));
    page.press("Open X");
    page.submit("Save", &[("Offered each year", "")]).unwrap();
    assert!(
        page.card("X").contains("by 5 mmHg")
            && page.card("X").contains("$100 a year")
            && !page.card("X").contains("Each year")
    );
}

fn today() -> Page {
    let mut page = recent(Analysis::Decide);
    page.runner.this_year = Some(2030);
    page.edit(Edit::Open(Opening::FirstVisit)).unwrap();
    page.edit(Edit::View(View::Analysis(Analysis::Decide))).unwrap();
    page
}

#[test]
fn a_new_scenario_starts_next_year_with_a_few_policies_and_keeps_both() {
    let mut page = today();
    assert!(
        page.shows("from 2031 to 2040")
            && page.shows("leave out COVID-19")
            && page.shows("The library: 8 more")
    );
    assert!(!page.runner.scenario().has_work());
    for policy in [("More statins", "statins"), ("Health checks", "health_check")] {
        assert_eq!(page.value("qalys_gained", policy.1), 0.0);
        page.press(&format!("Switch on {}", policy.0));
        assert!(page.value("qalys_gained", policy.1) > 0.0);
    }
    let file = page.runner.scenario().to_file();
    page.runner.this_year = Some(2035);
    page.edit(Edit::Open(Opening::File(file))).unwrap();
    assert!(page.shows("from 2031 to 2040") && page.shows("The library: 6 more"));
}

#[test]
fn a_yearly_budget_is_read_as_people_write_it_and_never_as_another_currency() {
    for (field, text) in [
        ("Budget a year, in USD", "1.5 million"),
        ("Budget", "$1,500,000 per year"),
        ("Budget a year, in USD", "£1.5m a year"),
    ] {
        let mut page = today();
        let said = page
            .edit(Edit::Set(
                Knob::Budget(if field == "Budget" { Spell::Whole } else { Spell::Yearly }),
                text.to_owned(),
            ))
            .unwrap();
        let settings = &page.runner.scenario().settings;
        assert_eq!(
            [settings.yearly_budget, settings.spend, settings.budget],
            [Some(1.5e6), Some(1.5e6), None]
        );
        assert_eq!(said.contains("Nothing was converted from GBP"), text.contains('£'));
        assert!(
            page.shows("With $1.5 million a year, the best buy")
                && page.shows("How to divide $1.5 million a year")
        );
        page.set("Budget a year, in USD", "20 million in all");
        let settings = &page.runner.scenario().settings;
        assert_eq!([settings.yearly_budget, settings.spend, settings.budget], [None, None, Some(2e7)]);
    }
}
