//! Each kind of file that was once misread in silence, or wrongly refused.

use super::*;

fn at(place: &str) -> Choices {
    Choices { place: Some(place.to_owned()), ..Choices::default() }
}

fn together(files: &[&str], choices: &Choices) -> Import {
    let files: Vec<_> = files
        .iter()
        .zip(1..)
        .map(|(text, number)| (format!("{number}.csv"), text.as_bytes().to_vec()))
        .collect();
    super::super::import(&files, choices).unwrap()
}

#[track_caller]
fn refused(text: &str, cause: &str) {
    let import = import(text, &Choices::default());
    assert!(
        import.table.is_empty() && import.problems.to_string().contains(cause),
        "{text}\n{}\n{}",
        import.problems,
        import.table
    );
}

/// Each line is a country, a year, a list and a cause, and then the deaths of men aged 55 to 59.
fn who(lines: &[(&str, u32)]) -> String {
    let numbered: Vec<_> = (1..=26).map(|number| format!("Deaths{number}")).collect();
    let line = |(keys, deaths): &(&str, u32)| {
        format!(
            "{},1,00,{deaths},{}{deaths}{}\n",
            keys.replacen(',', ",,,", 1),
            "0,".repeat(15),
            ",0".repeat(9)
        )
    };
    format!(
        "Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,{}\n{}",
        numbered.join(","),
        lines.iter().map(line).collect::<String>()
    )
}

#[test]
fn a_cause_is_a_set_of_codes_and_the_note_names_what_was_summed() {
    let men = |deaths: u32| format!("deaths (end) Men 55-59 = {deaths}");
    let of = |lines: &str| {
        format!(
            "Sex,Age,Deaths,ICD\n{}",
            lines.lines().map(|line| format!("M,55-59,{line}\n")).collect::<String>()
        )
    };
    check(&[
        (
            &of("70,I20-I25\n30,I21_I22\n40,I20_I23-I25\n500,I00-I99"),
            &men(70),
            "took the cause I20-I25, and no other",
        ),
        (
            &of("30,I21_I22\n40,I20_I23-I25\n9,I60-I69"),
            &men(70),
            "summed the causes I20_I23-I25; I21_I22, and no other",
        ),
        (&of("11,410\n2,411.1\n20,4140\n7,436"), &men(33), "410; 411.1; 4140,"),
        (&of("30,I21\n7,I63"), &men(30), "may not be coronary heart disease as a whole"),
        (
            "Sex,Age,Cause,Cause Code,Deaths\nM,55-59,Coronary artery aneurysm,I25.4,1\nM,55-59,Infarction,I21.9,8\nM,55-59,Asthma,J45,3",
            &men(9),
            "Infarction (I21.9)",
        ),
        (
            &who(&[
                ("4230,2000,10M,I21", 6),
                ("4230,2000,10M,I219", 3),
                ("4230,2000,10M,I251", 4),
                ("4230,2000,10M,B27", 9),
            ]),
            &men(13),
            "I21; I219; I251",
        ),
        (
            &who(&[("4230,1990,09B,B27", 8), ("4230,1990,09B,B270", 5), ("4230,1990,09B,B279", 3)]),
            &men(8),
            "B27 (410-414)",
        ),
        (&who(&[("4230,1975,08A,A083", 5), ("4230,1975,08A,A085", 2)]), &men(5), "A083"),
        (&who(&[("4240,2004,UE1,UE34", 7), ("4240,2004,UE1,UE36", 2)]), &men(7), "UE34"),
    ]);
    refused(&of("30,I20-I22\n40,I22-I25"), "overlap");
    refused(&of("30,I21\n90,I21.9\n5,I25"), "do not agree");
    refused(&of("3,Coronary artery aneurysm\n90,Infarction"), "never summed unasked");
    // In ICD-10 these are an intestinal infection and shingles.
    refused(&who(&[("4230,2020,104,A083", 5), ("4230,2020,104,B028", 2)]), "");
}

#[test]
fn a_rate_a_year_of_birth_and_a_kind_of_people_are_not_taken_for_what_they_resemble() {
    refused(
        "CAUSE_TITLE,SEX_CODE,VAL_DTHS_RATE100K_NUMERIC\nIschaemic heart disease,MLE,88.1",
        "no numbers of deaths",
    );
    refused("Coronary death rates by sex and age\nAge,2010,2020\n55-64,120,80", "no numbers of deaths");
    refused(
        "Coronary heart disease, per 100,000\nAge,Deaths\n55-64,120.5\n65-74,300.2",
        "no numbers of deaths",
    );
    refused("Age,Deaths\n55-64,120.5\n65-74,300.2\n\nThe rates are those of residents.", "speaks of rates");
    refused("population_group,measure,sex,metric,val\nAll Population,Prevalence,Male,Number,9", "");
    check(&[
        (
            "population_group,measure,sex,metric,val\nAll Population,Deaths,Male,Number,9",
            "deaths (end) Men = 9",
            "",
        ),
        (
            "Population, 2020\nYear of birth,Age,Men\n1965,55,70\n1964,56,60",
            "population (end) Men 55 = 70",
            "took year = 2020",
        ),
        (
            "Population, 2020\nYear,Age,Men\n1965,55,70\n1964,56,60\n1963,57,50",
            "population (end) Men 57 = 50",
            "took year = 2020",
        ),
        ("Year,Population\n-2000,5\n2000 BC,6\n1990,50\n2000,60", "population (end) Everyone = 60", "-2000"),
        (
            "Sex,Deaths,Deaths flag,Crude death rate,Death rate (provisional)\nMen,12,1,5.5,5.6",
            "deaths (end) Men = 12",
            "",
        ),
    ]);
}

#[test]
fn what_a_layout_says_is_read_as_a_column() {
    let nomis = "Mortality\nFrom Nomis\n\ncause of death,I20-I25 Ischaemic heart diseases\ngender,Male\ndate,2021\nmeasure,Deaths\n\n";
    let across =
        format!("{nomis}Age,Upton,Downham\n,E06000001,E06000002\nAged 55 to 59,14,27\nAged 60 to 64,20,31");
    assert_eq!(
        imported(&across, &at("downham")),
        ["deaths (end) Men 55-59 = 27", "deaths (end) Men 60-64 = 31"]
    );
    refused(&across, "Upton, Downham");
    assert!(import(&across, &at("Elsewhere")).problems.to_string().contains("no file has the place"));
    let stacked = "Coronary deaths\nUpton\nAge,Deaths\n55-59,14\n\nDownham\nAge,Deaths\n55-59,27";
    assert_eq!(imported(stacked, &at("Downham")), ["deaths (end) 55-59 = 27"]);
    refused(stacked, "Downham, Upton");
    check(&[
        (&format!("{nomis}Age,Upton\nAged 55 to 59,14\nAged 60 to 64,20"), "deaths (end) Men 55-59 = 14", ""),
        (
            "Age,All causes,Ischaemic heart disease,Stroke\n55-59,90,20,8",
            "deaths (end) 55-59 = 20",
            "took the cause Ischaemic",
        ),
        ("Population\nAge,Quintile 1,Quintile 2\n55-59,90,20", "population (end) 55-59 Quintile 2 = 20", ""),
        (
            "Population\nAge,2010,2020\nMales,9,11\n50-54,4,5\n55-59,5,6\nFemales,13,15\n50-54,6,7\n55-59,7,8\nTotal,22,26\n50-54,10,12\n55-59,12,14",
            "population (end) Women 55-59 = 8",
            "of the file's total of 26",
        ),
        (
            "Residents: men\nAge,2020\n55-59,4\n\nResidents: women\nAge,2020\n55-59,5\n\nResidents, total\nAge,2020\n55-59,9",
            "population (end) Women 55-59 = 5",
            "",
        ),
        (
            "Population\n,Men,,,Women\nAge,Single,Married,Total,Single,Married,Total\n55-59,1,2,4,3,4,9",
            "population (end) Women 55-59 = 9",
            "left out its parts",
        ),
        ("Population\nAge,Men,Women,Men,Women\n55-59,4,5,4,5", "population (end) Women 55-59 = 5", ""),
        (
            "Sex,Age,Deaths\n1,02_Menos de 5,1\n1,11_50 a 54,3\n1,12_55 a 59,4\n1,17_80 y más,9\n9,12_55 a 59,1",
            "deaths (end) Men 0-4 = 1",
            "",
        ),
        (
            "Sex,Age,Deaths\nMale,５５～５９歳,１，２４０\nMale,60歳以上,2",
            "deaths (end) Men 55-59 = 1240",
            "",
        ),
    ]);
    refused("Population\nAge,Men,Women,Men,Women\n55-59,4,5,6,7", "Set 1, Set 2");
    refused("Population\n,Men,,Women\nAge,Single,Married,Single,Married\n55-59,1,2,3,4", "Married, Single");
}

#[test]
fn limits_are_found_beside_a_value_or_within_it() {
    for text in [
        "Indicator,Dim1,FactValueNumeric,FactValueNumericLowPrefix,FactValueNumericLow,FactValueNumericHigh,Value\nTobacco smoking (%),Male,30,,25,35,30 [25-35]",
        "Indicator,Dim1,Value\nTobacco smoking (%),Male,30 [25-35]",
    ] {
        let rows = import(text, &Choices::default()).rows();
        let (low, high) = rows[0].spread.limits.unwrap();
        assert_eq!([rows[0].value, low, high].map(|share| (100.0 * share).round()), [30.0, 25.0, 35.0]);
    }
}

#[test]
fn pc_axis_and_json_stat_are_read() {
    let px = "CHARSET=\"ANSI\";\nTITLE=\"Population; 2021\";\nSTUB=\"sex\";\nSTUB[sv]=\"kön\";\nHEADING=\"age\";\nVALUES(\"sex\")=\"Men\",\"Women\";\nVALUES(\"age\")=\"50-\"\n\"54\",\"55-59\";\nDATA=\n1 2\n\"..\" 4.5;";
    let json = r#"{"class":"dataset","label":"Deaths","id":["sex","icd10","time"],"size":[2,2,1],"value":{"1":7,"2":30,"3":9},"dimension":{
        "sex":{"category":{"index":{"M":1,"F":0},"label":{"F":"Females","M":"Males"}}},"time":{"category":{"label":{"2020":"2020"}}},
        "icd10":{"label":"ICD-10","category":{"index":["I","I20-I25"],"label":{"I":"Circulatory","I20-I25":"Iskemisk"}}}}}"#;
    check(&[
        (px, "population (end) Women 55-59 = 4.5", "PC-Axis"),
        (json, "deaths (end) Men = 9", "JSON-stat"),
        (&format!("{{\"set\":{json}}}"), "deaths (end) Women = 7", ""),
    ]);
    refused(&px.replace("1 2\n", "1\n"), "has 3 values");
}

#[test]
fn the_users_word_is_enough_in_any_language() {
    let roles = |pairs: &[(&str, &str)]| {
        pairs
            .iter()
            .map(|(name, role)| (name.to_string(), Role::try_from(role.to_string()).unwrap()))
            .collect()
    };
    let japanese =
        "年次,性別,年齢階級,死亡数\n2020年,男,55～59歳,120\n2020年,女,55～59歳,40\n2020年,総数,55～59歳,160";
    let said = Mapping {
        roles: roles(&[("年次", "year"), ("性別", "sex"), ("年齢階級", "age"), ("死亡数", "deaths")]),
        ..Mapping::default()
    };
    assert_eq!(
        imported(japanese, &mapped(said)),
        ["deaths (end) Men 55-59 = 120", "deaths (end) Women 55-59 = 40"]
    );
    let hungarian = "Tábla\nférfi;50–54 éves;11\nférfi;55–59 éves;12\nnő;60–64 éves;13\nnő;65 éves és idősebb;14\negyéb;55–59 éves;1";
    let mut said = Mapping {
        headings: Some(HeadingLines(0, 0)),
        roles: roles(&[("Column 1", "sex"), ("Column 2", "age"), ("Column 3", "deaths")]),
        ..Mapping::default()
    };
    assert_eq!(
        import(hungarian, &mapped(said.clone())).files[0].unread,
        ["férfi", "nő", "egyéb", "65 éves és idősebb"]
    );
    said.labels = [("férfi", "male"), ("NŐ", "female"), ("egyéb", "ignore"), ("65 éves és idősebb", "65+")]
        .map(|(a, b)| (a.into(), b.into()))
        .into();
    assert_eq!(
        imported(hungarian, &mapped(said)),
        ["Men 50-54 = 11", "Men 55-59 = 12", "Women 60-64 = 13", "Women 65+ = 14"]
            .map(|row| format!("deaths (end) {row}"))
    );
}

#[test]
fn a_country_is_found_under_any_of_its_names_and_a_state_is_no_country() {
    for (place, label) in [
        ("Poland", "PL"),
        ("UK", "United Kingdom of Great Britain and Northern Ireland"),
        ("United States", "United States of America"),
        ("616", "POL"),
    ] {
        assert_eq!(
            imported(&format!("geo,Deaths\n{label},5\nFI,6"), &at(place)),
            ["deaths (end) Everyone = 5"]
        );
    }
    let raw = who(&[("4230,2020,101,1067", 8), ("4070,2020,101,1067", 3), ("4070,2020,101,1069", 1)]);
    assert_eq!(import(&raw, &at("Finland")).place.unwrap().country.unwrap(), "FIN");
    assert!(imported(&raw, &at("FI")).contains(&"deaths (end) Men 55-59 = 3".to_owned()));
    assert!(import("State,Deaths\nCA,5\nTX,6", &at("Canada")).table.is_empty());
    assert!(import("location_id,Deaths\n616,5\n246,6", &at("Poland")).table.is_empty());
    assert_eq!(import("State,Deaths\nGeorgia,5", &Choices::default()).place.unwrap().country, None);
}

#[test]
fn files_of_two_places_are_never_mixed_unsaid() {
    let deaths = "Country,Deaths\nPoland,5";
    let mixed = together(&["Country,Mean SBP\nFinland,130", deaths], &Choices::default());
    assert_eq!(mixed.place.unwrap().name, "Poland");
    assert!(mixed.misgivings[0].is_firm && mixed.misgivings[0].text.contains("1.csv is about Finland"));
    let picked = together(&["ISO,Mean SBP\nFIN,130\nPOL,134", deaths], &Choices::default());
    assert!(picked.misgivings.is_empty() && picked.table.contains(",134,"));
}

#[test]
fn a_file_without_a_table_blocks_nothing_and_an_unread_table_does() {
    let (deaths, citation) = (
        "Sex,Deaths\nMen,5",
        "A study of diseases.\nSeattle, United States: an institute, 2022.\nAvailable online.",
    );
    assert!(together(&[citation, deaths, "%PDF-1.4"], &Choices::default()).table.contains(",5,"));
    assert!(together(&["a;b\nx;1\ny;2\nz;3", deaths], &Choices::default()).table.is_empty());
}

#[test]
fn the_most_deprived_is_who_the_user_the_file_or_the_death_rates_say() {
    let table = |title: &str, heading: &str, [first, last]: [&str; 2], [a, b]: [u32; 2]| {
        format!("{title}\n{heading},Deaths,Population\n{first},{a},9000\n2,200,9000\n{last},{b},9000")
    };
    let most = |text: &str, choices: &Choices| {
        let import = import(text, choices);
        let ranked = import
            .rows()
            .into_iter()
            .find(|row| row.key.parameter == Parameter::StratumRank && row.value == 3.0);
        (ranked.map_or("the last".to_owned(), |row| row.scope.stratum.to_string()), import.misgivings.len())
    };
    let (ends, falling, rising, level) = (["1", "3"], [300, 100], [100, 300], [200, 200]);
    for (text, wanted, doubts) in [
        (table("", "qimd", ends, falling), "Q1", 1),
        (table("", "qimd", ends, rising), "the last", 1),
        (table("", "Decile (IMD 2019)", ends, level), "D1", 1),
        (table("Quintile 1 is the most deprived", "Quintile", ends, falling), "Q1", 0),
        (table("From 1 (least deprived) to 3 (most deprived)", "Quintile", ends, rising), "the last", 0),
        (table("Least deprived = 1", "Quintile", ends, falling), "the last", 1),
        (table("", "Deprivation", ["Most deprived", "Least deprived"], falling), "Most deprived", 0),
    ] {
        assert_eq!(most(&text, &Choices::default()), (wanted.to_owned(), doubts), "{text}");
    }
    let said = |name: &str| Choices { most_deprived: Some(name.to_owned()), ..Choices::default() };
    assert_eq!(most(&table("", "qimd", ends, falling), &said("1")), ("Q1".to_owned(), 0));
    assert_eq!(most(&table("", "qimd", ends, falling), &said("Q3")), ("Q3".to_owned(), 1));
}

#[test]
fn whos_raw_file_is_sifted_as_it_is_unpacked() {
    let (opening, other) =
        (who(&[("4230,2020,104,I219", 8), ("4230,2020,104,I251", 3)]), who(&[("4070,2020,104,C349", 1)]));
    let other = other.split_once('\n').unwrap().1;
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("Morticd10", zip::write::SimpleFileOptions::default()).unwrap();
    // 34 million cells.
    std::io::Write::write_all(&mut zip, (opening + &other.repeat(1_000_000)).as_bytes()).unwrap();
    let files = [("raw.zip".to_owned(), zip.finish().unwrap().into_inner())];
    assert!(super::super::import(&files, &at("Poland")).unwrap().table.contains("male,55-59,,11,"));
}

/// Men's deaths at 75 to 84, and then at 85 and over, in two years. `extra` is a last column, by heading and by row.
fn two_years(above: &str, heading: &str, (extra, labels): (&str, [&str; 4]), last: &str) -> String {
    let rows =
        [("2000,M,75-84", "3000"), ("2000,M,85+", "6000"), ("2017,M,75-84", "2000"), ("2017,M,85+", last)];
    let rows =
        rows.iter().zip(labels).map(|((keys, deaths), label)| format!("{keys},{deaths},100000,{label}\n"));
    format!("{above}Year,Sex,Age,{heading},Population,{extra}\n{}", rows.collect::<String>())
}

#[test]
fn what_labels_titles_and_legends_say_against_the_numbers_is_heard() {
    let said = |text: &str| {
        let found = import(text, &Choices::default());
        let doubts = found.misgivings.iter().map(|misgiving| misgiving.text.clone());
        found.problems.to_string() + &doubts.chain(found.notes.messages()).collect::<String>()
    };
    let plain = |above, heading, last| two_years(above, heading, ("", [""; 4]), last);
    let sound = plain("", "IHD deaths", "4000");
    let with = |extra, labels| two_years("", "IHD deaths", (extra, labels), "4000");
    let parts =
        |first, second| with("Race", [first; 4]) + with("Race", [second; 4]).split_once('\n').unwrap().1;
    for (text, words) in [
        (with("Unit", ["per 100 000"; 4]), "makes IHD deaths death rates"),
        (plain("Unit: per 100 000 inhabitants\n\n", "Deaths", "4000"), "makes Deaths death rates"),
        (with("Cause", ["410-414", "410-414", "I25", "I25"]), "2017 has only I25"),
        (plain("", "Non-CHD deaths", "4000"), "may not be coronary"),
        (plain("Deaths other than ischaemic heart disease\n\n", "Deaths", "4000"), "may not be coronary"),
        (sound.replace("2017", "2017 (Jan-Sep)"), "part of a year"),
        (parts("Asian", "Asian: Indian"), "is too great"),
        (parts("White", "Hispanic (any race)"), "is too great"),
        (plain("", "IHD deaths", "-") + "\n- not available\n", "are missing in 2017"),
        (plain("", "IHD deaths", "400"), "Men 85+ in 2017 is only 0.20 times"),
    ] {
        assert!(said(&text).contains(words), "{text}\n{}", said(&text));
    }
    for text in [
        sound.replace("2017", "2017 (Jan-Dec)"),
        parts("Hispanic", "Not Hispanic"),
        plain("Ischaemic heart disease, Poland\n\n", "Deaths", "4000"),
    ] {
        assert!(!["may not", "seem"].iter().any(|words| said(&text).contains(words)), "{}", said(&text));
    }
}

#[test]
fn a_country_in_a_title_is_the_tables_own() {
    for title in
        ["Finland", "Mean systolic blood pressure in Finland by sex", "Blood pressure, Finland, 2017"]
    {
        let levels = format!("{title}\n\nYear,Sex,Mean systolic blood pressure\n2017,Male,138\n");
        let deaths = "Country,Year,Sex,Age,IHD deaths\nPoland,2017,Male,55-64,3000\n";
        let found = together(&[deaths, &levels], &Choices::default());
        assert!(found.misgivings.iter().any(|own| own.is_firm && own.text.contains("Finland")), "{title}");
        assert!(!together(&[deaths, &levels], &at("Poland")).table.contains("138"));
    }
}
