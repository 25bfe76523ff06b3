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

/// The ready-made policies: each one's name, label and unit of dose. Users' interventions have these names too, and keep their spelling.
pub const POLICIES: [(&str, &str, &str); 6] = [
    ("salt", "Less salt", "g less a day"),
    ("tobacco_tax", "Tobacco tax", "% on the price"),
    ("smoke_free", "Smoke-free law", "of a full law"),
    ("drink_tax", "Sugary-drink tax", "cents an ounce"),
    ("statins", "More statins", "moderate doses"),
    ("bp_treatment", "More blood-pressure treatment", "usual treatments"),
];

#[test]
fn labels_are_sorted_for_the_search() {
    assert!(LABELS.is_sorted());
}
