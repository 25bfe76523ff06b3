//! What has been released must keep opening, and keep its meaning.

use base64::Engine;
use chd_impact::{Analysis, Scenario};

use crate::support::*;

const LINK: &str = include_str!("../fixtures/v1/what-if.link");
const FILE: &str = include_str!("../fixtures/v1/what-if.json");

#[test]
fn version_1_links_and_files_open_whole() {
    let figures = run(&format!("what-if {LINK}"), &[]);
    assert_eq!(figures, run("what-if", &[FILE]));
    assert!(
        figures.value("scenario_dpp,Less salt") > 0.0
            && figures.rows.contains_key("scenario_difference,Everyone at 90%,Less salt")
    );
    let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert_eq!(json(&command(&format!("link --file {LINK}"), &[]).out), json(FILE));
    let own = include_str!("../fixtures/v1/own-model.json");
    assert_eq!(json(&command("link --file", &[own]).out), json(own));
    near(run("explain", &[own]).value("fall"), 400.0, 1e-9);
    let projection = include_str!("../fixtures/v1/projection.json");
    assert_eq!(json(&command("link --file", &[projection]).out), json(projection));
}

/// A saved link must give the same interval in every release, so this is pinned, not derived.
#[test]
fn version_1_keeps_its_random_streams() {
    let [low, high] = run(&format!("what-if {LINK} --draws 200"), &[]).limits("scenario_dpp,Everyone at 90%");
    near(low, 28_273.715, 1e-3);
    near(high, 44_092.876, 1e-3);
}

/// Links name a preset's revision. To correct a preset, add a revision and keep this one.
#[test]
fn released_presets_never_change() {
    let released: [(&str, u64); 5] = [
        ("england-2000-2007", 0xac82_ae8c_3621_fafa),
        ("us-1980-2000", 0x3e8e_a382_6013_5dc5),
        ("ontario-2005", 0x179d_3fca_04b2_bb0f),
        ("us-2010", 0xd781_2c73_67c5_814f),
        ("us-ses-2015", 0xeba5_3cff_edaf_f13d),
    ];
    for (id, hash) in released {
        let table = command(&format!("presets {id}"), &[]).out;
        let fnv = table.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
        assert_eq!(fnv, hash, "{id}");
        let rows = csv::Reader::from_reader(table.as_bytes()).into_records().map(Result::unwrap);
        rows.for_each(|row| {
            assert!(
                ["published", "derived", "calibrated", "assumed"].contains(&&row[13]) && !row[14].is_empty(),
                "{row:?}"
            )
        });
    }
}

#[test]
fn a_printed_preset_is_the_same_model() {
    for (analysis, id) in [
        ("explain", "england-2000-2007"),
        ("what-if", "ontario-2005"),
        ("project --set study=none", "us-ses-2015"),
    ] {
        let (table, preset) = (
            command(&format!("presets {id}"), &[]).out,
            run(&format!("{analysis} --draws 20 --preset {id}"), &[]),
        );
        assert_eq!(run(&format!("{analysis} --draws 20"), &[&table]), preset);
        assert_eq!(run(&format!("{analysis} --draws 20 --preset {id}"), &[&table]), preset);
    }
}

#[test]
fn one_edit_makes_a_short_link_that_gives_the_same_figures() {
    let edit = table("uptake post_mi statin end stratum=Q5 =0.9");
    let link = command("link --preset england-2000-2007 --seed 5", &[&edit]).out;
    assert!(link.starts_with('#') && link.len() < 400, "{link}");
    assert_eq!(
        run(&format!("explain --draws 50 https://example.org/chd/{link}"), &[]),
        run("explain --draws 50 --preset england-2000-2007 --seed 5", &[&edit])
    );
}

#[test]
fn cut_damaged_oversized_and_newer_links_are_told_apart() {
    let pack = |json: &[u8]| {
        format!(
            "#v1.{}",
            base64::engine::general_purpose::URL_SAFE_NO_PAD
                .encode(miniz_oxide::deflate::compress_to_vec_zlib(json, 6))
        )
    };
    let refused = |link: &str| Scenario::from_link(link).unwrap_err().to_string();
    (1..LINK.trim().len())
        .for_each(|length| assert!(refused(&LINK[..length]).contains("cut short or damaged")));
    assert!(refused(&pack(&vec![b' '; 20_000_000])).contains("too large"));
    for newer in [
        LINK.replace("#v1", "#v2"),
        pack(br#"{"chd_impact":1,"novelty":1}"#),
        pack(br#"{"chd_impact":1,"preset":["us-2010",99]}"#),
    ] {
        assert!(refused(&newer).contains("newer version"));
    }
}

#[test]
fn labels_stay_text_in_the_result_table() {
    let mut scenario = Scenario::default();
    let model = "parameter,item,treatment,period,value\npatients,=1+1,,,10\ncase_fatality,,,,1\nuptake,=1+1,@a,end,1\nrrr,=1+1,@a,,0.5";
    scenario.add_table("model", model.as_bytes()).unwrap();
    assert!(scenario.run(Analysis::Explain, 0).unwrap().to_csv().contains("treatment_dpp,'=1+1,'@a,,,,5,,"));
    let json: serde_json::Value =
        serde_json::from_str(&command("explain --format json", &[model]).out).unwrap();
    assert!(
        json.as_array()
            .unwrap()
            .iter()
            .any(|row| row["item"] == "=1+1" && row["value"] == 5.0 && row["low"].is_null())
    );
}
