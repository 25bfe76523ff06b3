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
    ("cabg", "Bypass surgery"),
    ("cabg_late", "Bypass 6-10 years ago"),
    ("cardiac_arrest", "Cardiac arrest in the community"),
    ("chd_death", "Coronary death"),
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
    ("thrombolysis", "Thrombolysis"),
    ("tobacco_tax", "Tobacco tax"),
    ("unstable_angina", "Unstable angina"),
    ("warfarin", "Warfarin"),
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
    pub unit: &'static str,
    /// The largest dose that means anything: adults eat about 10 g of salt a day, and a law is whole at 1.
    pub most: f64,
}

const POLICIES: [ReadyMade; 6] = [
    ReadyMade { name: "salt", label: "Less salt", unit: "g less a day", most: 8.0 },
    ReadyMade { name: "tobacco_tax", label: "Tobacco tax", unit: "% on the price", most: 300.0 },
    ReadyMade { name: "smoke_free", label: "Smoke-free law", unit: "of a full law", most: 1.0 },
    ReadyMade { name: "drink_tax", label: "Sugary-drink tax", unit: "cents an ounce", most: 5.0 },
    ReadyMade { name: "statins", label: "More statins", unit: "moderate doses", most: 2.0 },
    ReadyMade {
        name: "bp_treatment",
        label: "More blood-pressure treatment",
        unit: "usual treatments",
        most: 3.0,
    },
];

pub fn policy(folded: &str) -> Option<&'static ReadyMade> {
    POLICIES.iter().find(|policy| policy.name == folded)
}

#[test]
fn labels_are_sorted_for_the_search() {
    assert!(LABELS.is_sorted());
}
