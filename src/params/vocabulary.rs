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
    ("arrest", "Cardiac arrest"),
    ("aspirin", "Aspirin"),
    ("aspirin_heparin", "Aspirin and heparin"),
    ("beta_blocker", "Beta blockers"),
    ("bmi", "Body mass index"),
    ("cabg", "Bypass surgery"),
    ("cabg_late", "Bypass 6-10 years ago"),
    ("cardiac_arrest", "Cardiac arrest in the community"),
    ("chd_stroke", "Coronary disease and stroke"),
    ("cholesterol", "Total cholesterol"),
    ("clopidogrel", "Clopidogrel"),
    ("cpr", "Resuscitation"),
    ("diabetes", "Diabetes"),
    ("fruit_veg", "Fruit and vegetables"),
    ("gemfibrozil", "Gemfibrozil"),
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
    ("primary_pci", "Primary angioplasty"),
    ("rehabilitation", "Rehabilitation"),
    ("reperfusion", "Reperfusion"),
    ("sbp", "Systolic blood pressure"),
    ("smoking", "Smoking"),
    ("spironolactone", "Spironolactone"),
    ("statin", "Statins"),
    ("stemi", "STEMI heart attack"),
    ("stroke", "Stroke"),
    ("thrombolysis", "Thrombolysis"),
    ("unstable_angina", "Unstable angina"),
    ("warfarin", "Warfarin"),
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

#[test]
fn labels_are_sorted_for_the_search() {
    assert!(LABELS.is_sorted());
}
