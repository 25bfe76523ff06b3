//! People's words for the names that the presets use. No calculation depends on this list.

/// Sorted by name.
const LABELS: &[(&str, &str)] = &[
    ("ace_inhibitor", "ACE inhibitors"),
    ("acs", "Acute coronary syndrome"),
    ("ami", "Heart attack, in hospital"),
    ("angina", "Stable angina"),
    ("angina_cabg", "Angina treated by bypass"),
    ("angina_cabg_late", "Angina, 6-10 years after bypass"),
    ("angina_medical", "Angina on medical therapy"),
    ("angina_pci", "Angina treated by angioplasty"),
    ("angina_revascularised", "Angina, revascularised"),
    ("antihypertensive", "Blood pressure drugs"),
    ("arni", "Sacubitril-valsartan"),
    ("arrest", "Cardiac arrest"),
    ("aspirin", "Aspirin"),
    ("aspirin_heparin", "Aspirin and heparin"),
    ("best_mix", "The best mix"),
    ("beta_blocker", "Beta blockers"),
    ("bmi", "Body mass index"),
    ("bp_treatment", "More blood-pressure treatment"),
    ("budget_mix", "What the budget pays for"),
    ("cabg", "Bypass surgery"),
    ("cabg_late", "Bypass 6-10 years ago"),
    ("cardiac_arrest", "Cardiac arrest in the community"),
    ("chd_death", "Coronary death"),
    ("chd_risk", "Risk of a coronary event"),
    ("chd_stroke", "Coronary disease and stroke"),
    ("cholesterol", "Total cholesterol"),
    ("clopidogrel", "Clopidogrel"),
    ("cpr", "Resuscitation"),
    ("current_practice", "Current practice"),
    ("diabetes", "Diabetes"),
    ("drink_tax", "Sugary-drink tax"),
    ("fruit_veg", "Fruit and vegetables"),
    ("gemfibrozil", "Gemfibrozil"),
    ("glp1_agonist", "GLP-1 agonists"),
    ("glycoprotein_inhibitor", "Glycoprotein IIb/IIIa inhibitors"),
    ("hdl", "HDL cholesterol"),
    ("heart_failure_community", "Heart failure in the community"),
    ("heart_failure_hospital", "Heart failure in hospital"),
    ("hyperlipidaemia", "Preventive care for raised cholesterol"),
    ("hypertension", "Preventive care for high blood pressure"),
    ("inactivity", "Physical inactivity"),
    ("ldl", "LDL cholesterol"),
    ("mi", "Heart attack"),
    ("mi_revascularised", "Heart attack, revascularised"),
    ("niacin", "Niacin"),
    ("nsteacs", "NSTEMI or unstable angina"),
    ("passive_smoke", "Passive smoke"),
    ("pci", "Angioplasty"),
    ("post_ami", "After a heart attack"),
    ("post_cabg", "After bypass surgery"),
    ("post_mi", "After a heart attack"),
    ("post_pci", "After angioplasty"),
    ("potent_statin", "High-intensity statins"),
    ("primary_pci", "Primary angioplasty"),
    ("rehabilitation", "Rehabilitation"),
    ("reperfusion", "Reperfusion"),
    ("sbp", "Systolic blood pressure"),
    ("sglt2_inhibitor", "SGLT2 inhibitors"),
    ("smoke_free", "Smoke-free law"),
    ("smoking", "Smoking"),
    ("spironolactone", "Spironolactone"),
    ("statin", "Statins"),
    ("stemi", "STEMI heart attack"),
    ("stroke", "Stroke"),
    ("stroke_risk", "Risk of a stroke"),
    ("thrombolysis", "Thrombolysis"),
    ("tobacco_tax", "Tobacco tax"),
    ("unstable_angina", "Unstable angina"),
    ("warfarin", "Warfarin"),
    ("with_disease", "With prior disease"),
    ("without_disease", "Without prior disease"),
    ("without_trend", "Without the trend"),
];

pub fn label(folded: &str) -> Option<&'static str> {
    LABELS.binary_search_by_key(&folded, |(name, _)| name).ok().map(|index| LABELS[index].1)
}

pub fn unit(folded: &str) -> Option<&'static str> {
    Some(match folded {
        "sbp" => "mmHg",
        "cholesterol" => "mmol/L",
        "ldl" | "hdl" => "mg/dL",
        "bmi" => "kg/m²",
        "fruit_veg" => "portions a day",
        _ => return None,
    })
}

/// A ready-made policy. Users' interventions have these names too, and keep their spelling.
pub struct ReadyMade {
    name: &'static str,
    pub label: &'static str,
    /// What comes before its label in a sentence.
    pub article: &'static str,
    pub unit: &'static str,
    /// The largest dose that means anything: adults eat about 10 g of salt a day, and a law is whole at 1.
    pub most: f64,
    /// The end and the step of its slider.
    pub track: [f64; 2],
}

const POLICIES: [ReadyMade; 13] = {
    const fn policy(
        name: &'static str,
        [label, unit]: [&'static str; 2],
        most: f64,
        track: [f64; 2],
    ) -> ReadyMade {
        ReadyMade { name, label, article: "", unit, most, track }
    }
    const fn service(name: &'static str, label: &'static str) -> ReadyMade {
        policy(name, [label, "times its usual offers"], 20.0, [4.0, 0.1])
    }
    const fn a(policy: ReadyMade) -> ReadyMade {
        ReadyMade { article: "a ", ..policy }
    }
    [
        policy("salt", ["Less salt", "g less a day"], 8.0, [5.0, 0.1]),
        a(policy("tobacco_tax", ["Tobacco tax", "% on the price"], 300.0, [100.0, 1.0])),
        a(policy("smoke_free", ["Smoke-free law", "of a full law"], 1.0, [1.0, 0.1])),
        a(policy("drink_tax", ["Sugary-drink tax", "cents an ounce"], 5.0, [5.0, 0.1])),
        a(policy("trans_fat", ["Trans-fat ban", "times its usual effect"], 4.0, [2.0, 0.1])),
        policy("statins", ["More statins", "moderate doses"], 2.0, [2.0, 0.1]),
        policy(
            "bp_treatment",
            ["More blood-pressure treatment", "usual courses of treatment"],
            3.0,
            [2.0, 0.1],
        ),
        a(service("quit_service", "Stop-smoking service")),
        service("bp_case_finding", "Finding high blood pressure"),
        service("statins_by_risk", "Statins by risk"),
        service("health_check", "Health checks"),
        service("secondary_prevention", "Drugs for people with disease"),
        a(service("salt_substitute", "Salt substitute")),
    ]
};

pub fn policy(folded: &str) -> Option<&'static ReadyMade> {
    POLICIES.iter().find(|policy| policy.name == folded)
}

#[test]
fn labels_are_sorted_for_the_search() {
    assert!(LABELS.is_sorted());
}
