//! What has been released must keep opening, and keep its meaning.

use std::collections::BTreeMap;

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

#[test]
fn a_version_1_model_of_ones_own_keeps_its_method() {
    let lines = "population,,,1000000\\ndeaths,,start,1000\\ndeaths,,end,600\\nprevalence,a,start,0\\nprevalence,a,end,0.5\\nrelative_risk,a,,3";
    let old =
        format!(r#"{{"chd_impact":1,"tables":[["t","parameter,item,period,value\n{lines}"]],"seed":1}}"#);
    near(run("explain", &[&old]).value("risk_factor_dpp"), -500.0, 1e-9);
    let table = format!("parameter,item,period,value\n{}", lines.replace("\\n", "\n"));
    near(
        run(&format!("explain {}", command("link", &[&table]).out), &[]).value("risk_factor_dpp"),
        -1000.0,
        1e-9,
    );
}

/// A saved link must give the same interval in every release. These are the first release's.
#[test]
fn version_1_keeps_its_random_streams() {
    let figures = run(&format!("explain {LINK} --draws 200"), &[]);
    for (keys, first) in
        [("fall", [37_369.025, 38_743.075]), ("treatment_dpp,hypertension", [848.6466, 3293.0083])]
    {
        figures.limits(keys).into_iter().zip(first).for_each(|(limit, first)| near(limit, first, 1e-3));
    }
}

#[test]
fn what_was_stored_with_decide_and_own_projections_opens_whole() {
    let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    let decided =
        ["budget", "country", "england", "national", "recent", "region"].map(|name| ("decide", name));
    for (folder, name) in
        decided.into_iter().chain(["parts", "abroad", "nowhere"].map(|name| ("parts", name)))
    {
        let file = fixture(&format!("v1-{folder}/{name}.json"));
        assert_eq!(json(&command("link --file", &[&file]).out), json(&file), "{name}");
    }
    let from_link = command(&format!("link --file {}", fixture("v1-decide/budget.link")), &[]).out;
    assert_eq!(json(&from_link), json(&fixture("v1-decide/budget.json")));
}

fn fixture(path: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Each figure by its scenario, its analysis and its keys.
fn pinned(path: &str) -> BTreeMap<[String; 3], [f64; 3]> {
    let figure = |record: csv::StringRecord| {
        let keys = [&record[2], &record[3], &record[4]].join(",");
        let names = [&record[0], &record[1], keys.trim_end_matches(',')].map(String::from);
        (names, [5, 6, 7].map(|column| record[column].parse().unwrap_or(0.0)))
    };
    csv::Reader::from_reader(fixture(path).as_bytes()).into_records().flatten().map(figure).collect()
}

/// `figures.csv` samples each saved scenario's figures, with 200 draws, as its own release gave them.
/// A figure may differ only if `corrected.csv` has it, and then its user must be told.
#[test]
fn version_1_files_keep_their_figures_or_say_what_was_corrected() {
    let mut runs = BTreeMap::new();
    for folder in ["v1", "v1-decide", "v1-parts"] {
        let corrected = pinned(&format!("{folder}/corrected.csv"));
        for (names, released) in pinned(&format!("{folder}/figures.csv")) {
            let [scenario, analysis, keys] = &names;
            let figures = runs.entry([scenario.clone(), analysis.clone()]).or_insert_with(|| {
                run(&format!("{analysis} --draws 200"), &[&fixture(&format!("{folder}/{scenario}.json"))])
            });
            let is_told = figures.notes.contains("Corrected since this scenario was stored");
            assert_eq!(is_told, corrected.contains_key(&names), "{names:?}");
            let pinned = corrected.get(&names).unwrap_or(&released);
            // The mix was stored with intervals for only some of its figures.
            let given = if keys.ends_with("best_mix") && pinned[1..] == [0.0; 2] { 1 } else { 3 };
            for (found, pinned) in figures.rows[keys].into_iter().zip(pinned).take(given) {
                near(found.unwrap_or(0.0), *pinned, 1e-9 * pinned.abs().max(1.0));
            }
        }
    }
    assert_eq!(runs.len(), 21);
}

#[test]
fn a_new_scenario_is_told_of_no_correction() {
    let file = command("link --file --preset us-2019", &[]).out;
    assert!(!run("decide", &[&file]).notes.contains("Corrected"));
}

fn fnv(text: &str) -> u64 {
    text.bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

#[test]
fn the_released_figures_of_places_never_change() {
    assert_eq!(fnv(include_str!("../../public/presets/world.r1.csv")), 0x70de_b775_ac41_a42a);
    assert_eq!(fnv(include_str!("../../public/presets/england-areas.r1.csv")), 0x1bb1_4d19_c7e9_47c8);
    assert_eq!(fnv(include_str!("../../src/places/boards.csv")), 0xff09_15dd_901e_c4a7);
    assert_eq!(fnv(include_str!("../../public/presets/world.r2.csv")), 0xa394_9bb7_9367_daf9);
    assert_eq!(fnv(include_str!("../../src/places/prices.csv")), 0x944d_7954_2db5_a2ff);
}

/// Links name a preset's revision. To correct a preset, add a revision and keep this one.
#[test]
fn released_presets_never_change() {
    let released: [(&str, u64); _] = [
        ("england-2000-2007@1", 0xac82_ae8c_3621_fafa),
        ("us-1980-2000@1", 0x3e8e_a382_6013_5dc5),
        ("ontario-2005@1", 0x179d_3fca_04b2_bb0f),
        ("us-2010@1", 0xd781_2c73_67c5_814f),
        ("us-ses-2015@1", 0xeba5_3cff_edaf_f13d),
        ("england-2000-2007@2", 0xa822_e3e8_8674_cced),
        ("us-1980-2000@2", 0x5597_6d00_c3dd_afdf),
        ("us-2010@2", 0x7cda_1096_a487_a28d),
        ("us-ses-2015@2", 0xe803_fc5e_f1be_a835),
        ("us-2000-2019@1", 0xe63f_c7eb_ac6d_650b),
        ("us-2011-2019@1", 0xc081_b0b1_5f9a_adfa),
        ("us-2019@1", 0xb769_fcd0_1b7d_9e71),
        ("us-2000-2019@2", 0x7e34_5fbc_046c_35a8),
        ("us-2011-2019@2", 0xf686_a7c2_61ac_e6e3),
        ("us-2019@2", 0xa8fa_1843_0f38_7a5b),
        ("us-2010@3", 0x6d5c_b143_772b_be9a),
        ("us-2019@3", 0x090b_0579_6962_e691),
        ("us-2000-2019@3", 0x7e34_5fbc_046c_35a8),
        ("us-2011-2019@3", 0xf686_a7c2_61ac_e6e3),
        ("england-2019@1", 0x7fa8_27c0_7519_632b),
        ("england-2019@2", 0x0238_b9f9_ab6d_e061),
    ];
    for (id, hash) in released {
        let table = command(&format!("presets {id}"), &[]).out;
        assert_eq!(fnv(&table), hash, "{id}");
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
        ("explain --set risk_factors=cumulative --set treatment_deaths=any_cause", "england-2000-2007"),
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
