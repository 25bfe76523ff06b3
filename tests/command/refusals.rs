use crate::support::*;

const ENGLAND: &str = "explain --preset england-2000-2007";

#[test]
fn every_problem_is_listed_with_its_file_line_cause_and_remedy() {
    let message = refusal(
        ENGLAND,
        &[
            &table(
                "uptake post_mi statin end =78.1; uptak post_mi statin end =0.5; rrr post_m statin =0.2; rrr post_mi statin age=50-59 =0.2",
            ),
            &table("beta sbp stratum=Q6 =0.03"),
        ],
    );
    let expected = [
        "1.csv line 2: uptake is 78.1, but must be between 0 and 1. For a percentage, write 78.1%.",
        "1.csv line 3: there is no parameter called uptak. Did you mean uptake?",
        "1.csv line 4: the model has no patient group post_m. Did you mean post_mi?",
        "1.csv line 5: age 50-59 cuts across",
        "2.csv line 2: the model has no stratum Q6",
    ];
    assert_eq!(message.lines().count(), expected.len(), "{message}");
    message.lines().zip(expected).for_each(|(line, start)| assert!(line.starts_with(start), "{line}"));
}

#[test]
fn each_kind_of_impossible_input_names_its_cause() {
    let what_if = "what-if --preset england-2000-2007";
    for (arguments, lines, cause) in [
        (
            ENGLAND,
            "rrr post_mi statin =0.2; rrr post_mi statin =0.3",
            "line 3: this row and line 2 are equally specific",
        ),
        (ENGLAND, "overlap_other heart_failure_hospital other=angina =0.1", "cycle"),
        (ENGLAND, "uptake post_mi statn end =0.5", "Did you mean statin?"),
        (ENGLAND, "patients new_group =100", "no earlier counts to rescale"),
        (ENGLAND, "beta sbp =-1000", "outside the plausible range of -0.125 to 0.125"),
        (ENGLAND, "mean noise start =0; mean noise end =9; beta noise =1000", "too large to compute"),
        (
            ENGLAND,
            "mean cholesterol end =203",
            "mean (cholesterol, end) is 203, outside the plausible range of 2 to 10 mmol/L",
        ),
        (ENGLAND, "mean sbp =13.4", "85 to 200 mmHg"),
        (what_if, "mean sbp target =12", "85 to 200 mmHg"),
        ("decide --preset us-2019", "dose treatment=salt =100", "outside the plausible range of 0 to 8"),
        ("decide --preset us-2019", "effect sbp pill =-80", "“Pill” would take sbp to"),
        (
            "decide --preset us-2019",
            "effect sbp a =-15; effect sbp b =-15",
            "all the policies together would take sbp",
        ),
        ("decide --preset us-2019", "risk_mean ldl =3.1", "20 to 300 mg/dL"),
        ("decide --preset us-2019", "chd_beta sbp =1.2", "outside the plausible range"),
        (
            "decide --preset us-2019 --set discount_costs=1",
            "",
            "That is 100% a year. For a percentage, write 1%",
        ),
        ("project --preset us-2010", "shift ldl diet =-150", "“Diet” would take ldl to"),
        (ENGLAND, "population end =35281", "deaths among"),
        (ENGLAND, "mi_fatality =0.1", "belongs to Project forward"),
        ("explain --preset england", "", "Did you mean england-2019?"),
        ("explain --preset us-1980-2000 --draws 100001", "", "limit of 100,000"),
        ("explain --preset us-1980-2000 --set polypharmacy=all", "", "Choose ratio, exact or none"),
        (what_if, "joint_uptake post_mi aspirin+statin end =0.95", "impossible"),
        (what_if, "uptake stemi thrombolysis target =0.9", "impossible together"),
        (what_if, "joint_uptake post_mi aspirin+statin+warfarin end =0.01", "joint_uptake is missing"),
        ("project --preset us-2010", "shift smoking ban =-5", "For a percentage"),
        (
            "project --preset us-2010",
            "recurrent_mi_rate age=85-94 =0.5; arrests_per_mi age=85-94 =2",
            "Men 85-94, a yearly probability in the state",
        ),
    ] {
        let message = refusal(arguments, &[&table(lines)]);
        assert!(message.contains(cause), "{lines}: {message}");
    }
}

#[test]
fn a_model_of_too_many_cells_is_refused() {
    let model =
        table(&(0..20_001).map(|stratum| format!("population stratum=s{stratum} =100;")).collect::<String>());
    assert!(refusal("explain", &[&model]).contains("20,000 cells"));
}

#[test]
fn a_cell_with_nobody_at_the_start_shows_no_change_and_says_so() {
    let young = "population start age=65-74 =1000; population end age=65-74 =1000; deaths start age=65-74 =10; deaths end age=65-74 =6";
    let old = "population start age=75+ =0; population end age=75+ =500; deaths start age=75+ =0; deaths end age=75+ =9";
    let figures = run("explain", &[&table(&format!("{young}; {old}"))]);
    assert!(figures.value("fall") == 4.0 && figures.notes.contains("nobody in 75+"), "{}", figures.notes);
}
