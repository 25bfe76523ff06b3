mod defence;
mod kinds;
mod layouts;

use super::*;
use crate::import::read_own_layer;
use crate::import::tests::{GBD, WIDE, WONDER};
use crate::params::AgeBand;
use crate::params::Parameter;

fn import(text: &str, choices: &Choices) -> Import {
    super::import(&[("file".to_owned(), text.into())], choices).unwrap()
}

fn mapped(mapping: Mapping) -> Choices {
    Choices { for_all_files: mapping, ..Choices::default() }
}

/// The rows but for the years, each as "parameter item period sex age stratum value".
#[track_caller]
fn imported(text: &str, choices: &Choices) -> Vec<String> {
    let import = import(text, choices);
    assert!(import.problems.is_empty(), "{}", import.problems);
    let rows = read_own_layer("", &import.table)
        .unwrap()
        .rows
        .into_iter()
        .filter(|row| row.key.parameter != Parameter::Year);
    rows.map(|row| format!("{} {} = {}", row.key, row.scope, (row.value * 1e4).round() / 1e4)).collect()
}

fn ages(bands: &str) -> Choices {
    Choices { ages: AgeBand::parse_list(bands).unwrap(), ..Choices::default() }
}

#[test]
fn a_wonder_download_is_summed_over_race_without_its_totals_in_any_column_order() {
    let reversed: Vec<_> =
        WONDER.lines().map(|line| line.rsplit('\t').collect::<Vec<_>>().join("\t")).collect();
    for text in [WONDER, &reversed.join("\n")] {
        let rows = imported(text, &ages("45-64"));
        assert_eq!(rows.len(), 8);
        assert!(
            rows.contains(&"deaths (start) Men 45-64 = 1200".to_owned())
                && rows.contains(&"population (end) Women 45-64 = 300000".to_owned()),
            "{rows:?}"
        );
    }
}

#[test]
fn a_suppressed_cell_makes_its_sum_unknown() {
    let text = WONDER.replacen("\t150\t", "\tSuppressed\t", 1);
    assert!(!imported(&text, &ages("45-64")).iter().any(|row| row.starts_with("deaths (start) Women")));
    assert!(
        import(&text, &ages("45-64"))
            .notes
            .iter()
            .any(|note| note.to_string().contains("deaths (start) is unknown for Women 45-64"))
    );
    assert!(
        imported(&text, &Choices { suppressed: Some(5.0), ..ages("45-64") })
            .contains(&"deaths (start) Women 45-64 = 455".to_owned())
    );
}

#[test]
fn the_importer_says_whether_it_used_the_ages_and_the_stand_in() {
    let text = "Sex,Age,Deaths\nMale,35-44,Suppressed\nMale,45-54,30\nMale,55-64,60";
    let used = |bands| {
        let Import { used, problems, .. } = import(text, &Choices { suppressed: Some(5.0), ..ages(bands) });
        assert!(problems.is_empty(), "{problems}");
        [used.ages, used.suppressed]
    };
    assert_eq!(used("35-44,45-54,55-64"), [false, true]);
    assert_eq!(used("35-64"), [true, true]);
    assert_eq!(used("45-64"), [true, false]);
}

#[test]
fn long_and_wide_layouts_are_recognised() {
    let cases: [(&str, &[&str]); 7] = [
        (
            GBD,
            &[
                "population (end) Men 55-59 = 50000",
                "deaths (end) Men 55-59 = 200.5",
                "all_deaths (end) Men 55-59 = 1000",
            ],
        ),
        (
            WIDE,
            &[
                "deaths (end) Men 55-59 Q1 = 10",
                "deaths (end) Men 60-64 Q1 = 20",
                "deaths (end) Men 55-59 Q5 = 30",
                "deaths (end) Men 60-64 Q5 = 40",
            ],
        ),
        (
            "Coronary deaths\nAge;2000;2010\n55-64;120;80\nTotal;120;80",
            &["deaths (start) 55-64 = 120", "deaths (end) 55-64 = 80"],
        ),
        (
            "Country: Utopia\n\nYear,Sex,Age group,Population\n2015,Male,[55-59],900,\n2015,Male,[60-64],800,\n2015,Male,[55-64],1700,\n2015,All,[55-59],1900,",
            &["population (end) Men 55-59 = 900", "population (end) Men 60-64 = 800"],
        ),
        (
            "Population\nTIME,AGE,SEX,Value\n2016,55 years,Males,\"3,071,990\"\n2016,Total,Males,\"9,071,990\"",
            &["population (end) Men 55 = 3071990"],
        ),
        (
            ",Men,,Women,\nAge,Deaths,Population (thousands),Deaths,Population (thousands)\n65+,30,1.5,20,2.5",
            &[
                "population (end) Men 65+ = 1500",
                "population (end) Women 65+ = 2500",
                "deaths (end) Men 65+ = 30",
                "deaths (end) Women 65+ = 20",
            ],
        ),
        (
            "Sex,Year,Mean total cholesterol (mg/dL),Mean diastolic blood pressure,Current smokers (%)\nMen,2000,193.35,80,25.5",
            &["mean (cholesterol, end) Men = 5", "prevalence (smoking, end) Men = 0.255"],
        ),
    ];
    cases
        .into_iter()
        .for_each(|(text, expected)| assert_eq!(imported(text, &Choices::default()), expected, "{text}"));
}

#[test]
fn causes_risks_places_and_split_bands_are_never_summed() {
    let head = "measure,sex,age,year,val";
    for (text, choices, cause) in [
        (
            format!("{head},cause\nDeaths,Male,55-59,2019,5,Stroke\nDeaths,Male,55-59,2019,6,Cancer"),
            Choices::default(),
            "never summed",
        ),
        (
            format!("{head},country\nDeaths,Male,55-59,2019,5,A\nDeaths,Male,55-59,2019,6,B"),
            Choices::default(),
            "never summed",
        ),
        (
            format!("{head},rei\nDeaths,Male,55-59,2019,5,Smoking\nDeaths,Male,55-59,2019,6,Diet"),
            Choices::default(),
            "attributable",
        ),
        (
            format!("{head},metric\n1,1,25,2019,5,1\n1,2,25,2019,6,1"),
            Choices::default(),
            "Download it again with names",
        ),
        (
            format!("{head}\nDeaths,Male,50-59,2019,5\nDeaths,Male,60-69,2019,6"),
            ages("55-64"),
            "a count is never split",
        ),
    ] {
        let import = import(&text, &choices);
        assert!(
            import.problems.to_string().contains(cause) && import.table.is_empty(),
            "{text}: {}",
            import.problems
        );
    }
}

#[test]
fn levels_are_weighted_by_the_files_own_population() {
    let rows = imported("Age,Population,Mean SBP\n55-59,300,130\n60-64,100,138", &ages("55-64"));
    assert_eq!(rows, ["population (end) 55-64 = 400", "mean (sbp, end) 55-64 = 132"]);
}

/// Each case is a file, a row that it must give, and something that must be said about it.
fn check(cases: &[(&str, &str, &str)]) {
    for (text, row, said) in cases {
        let (rows, notes) = (
            imported(text, &Choices::default()),
            import(text, &Choices::default()).notes.messages().join("\n"),
        );
        assert!(rows.contains(&(*row).to_owned()) && notes.contains(said), "{text}\n{rows:?}\n{notes}");
    }
}

#[test]
fn what_is_said_outside_the_table_holds_for_its_rows() {
    check(&[
        (
            "Residents\nSex,Females\nAge,2001,2011\n40-49,700,800",
            "population (end) Women 40-49 = 800",
            "took sex = Females",
        ),
        (
            "Table 2: Coronary deaths of men, 2018\nAge,Number\n70-79,61",
            "deaths (end) Men 70-79 = 61",
            "took year = 2018",
        ),
        (
            "Population, in thousands\nAge,Year,Count\nMen\n40-49,2010,7.5\nWomen\n40-49,2010,8.5",
            "population (end) Women 40-49 = 8500",
            "Men, Women",
        ),
        (
            "Measure,Year,Value\n% of women who are daily smokers,2012,18",
            "prevalence (smoking, end) Women = 0.18",
            "not by age",
        ),
        (
            "Notes\tSex\tDeaths\n\tMale\t9\n---\nDataset: Deaths, 1999-2020\nYear/Month: 2007",
            "deaths (end) Men = 9",
            "took year = 2007",
        ),
        (
            "cause :,Stroke\nsex :,Male\nAge,2005,2015\n60-69,5,4\n\ncause :,I20-I25\nsex :,Male\nAge,2005,2015\n60-69,50,40",
            "deaths (end) Men 60-69 = 40",
            "took the cause I20-I25, and no other",
        ),
    ]);
}

#[test]
fn a_blank_key_repeats_the_one_above_only_in_an_outline() {
    check(&[
        (
            "Sex,Age,Deaths\nMen,45-54,1\n,55-64,2\nWomen,45-54,3\n,55-64,4",
            "deaths (end) Women 55-64 = 4",
            "repeat the one above",
        ),
        (
            "Age,Sex,Smokers (%)\n45-54,Men,30\n45-54,Women,20\n85+,,4",
            "prevalence (smoking, end) 85+ = 0.04",
            "a blank Sex was taken for all",
        ),
        (
            "Age,AgeQF,Sex,SexQF,Deaths\n45-54,,Men,,6\n45-54,,Women,,2\n45-54,,All,d,8\nAll,d,Men,,6",
            "deaths (end) Men 45-54 = 6",
            "SexQF",
        ),
    ]);
}

#[test]
fn rows_and_columns_that_nobody_asked_for_block_nothing() {
    check(&[
        (
            "Year,Deaths\n2019,8\n2023 (provisional),7\n2024 (provisional and partial),2",
            "deaths (end) Everyone = 7",
            "may be incomplete",
        ),
        (
            "Year,Population\n-300,10\n1990,50\n2000,oops\n2010,60",
            "population (end) Everyone = 60",
            "\"-300\"",
        ),
        (
            "Age,Population\n50-59,\"1,200\"\nMean age,41.5\n\n1,A footnote on the figures",
            "population (end) 50-59 = 1200",
            "Mean age",
        ),
        (
            "Year,Method,Row,Population\n2000,Census,a1,5\n2010,Estimate,a2,6",
            "population (end) Everyone = 6",
            "did not use the columns Method, Row",
        ),
        (
            "Year,Diabetes prevalence,Share of diabetes that is treated\n2000,0.05,0.4",
            "prevalence (diabetes, end) Everyone = 0.05",
            "is treated",
        ),
    ]);
}

#[test]
fn publishers_layouts_and_languages_are_read() {
    let who = format!(
        "Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,{}\n",
        (1..=26).map(|number| format!("Deaths{number}")).collect::<Vec<_>>().join(",")
    ) + &[
        "1,,,2020,104,I219,2,07",
        "1,,,2020,104,I251,2,07",
        "1,,,2020,104,I639,2,07",
        "1,7,,2020,104,I219,2,07",
    ]
    .map(|keys| format!("{keys},31,0,0,,,,0,,0,,0,,0,,3,,7,,9,,11,,,,,1\n"))
    .concat();
    check(&[
        (
            &who,
            "deaths (end) Women 75+ = 22",
            "read 60 of the file's total of 62; left out 2 with unknown age",
        ),
        (
            "unit,sex,age,icd10,geo\\TIME_PERIOD\t2012 \t2020 \nNR,F,Y60-64,I20-I25,ZZ\t: \t44 ep",
            "deaths (end) Women 60-64 = 44",
            "carry a flag",
        ),
        (
            "Nowhere, Population\n\n  Year    Age    Female    Male\n  1990  70-74    10.50    9.25",
            "population (end) Men 70-74 = 9.25",
            "",
        ),
        (
            "Sterbefälle\n;Geschlecht;;;\n;Männer;;Frauen;\n;Alter;;;\n;unter 70 Jahre;70 Jahre und älter;unter 70 Jahre;70 Jahre und älter\n2015;4;9;-;8",
            "deaths (end) Women 0-69 = 0",
            "a dash",
        ),
        ("Año;Sexo;Edad;Defunciones\n2019;Mujeres;De 85 y más años;12", "deaths (end) Women 85+ = 12", ""),
        ("Ano;Sexo;Idade;Óbitos\n2019;Feminino;80 anos ou mais;13", "deaths (end) Women 80+ = 13", ""),
        ("Année;Sexe;Âge;Décès\n2019;Hommes;75 ans ou plus;14", "deaths (end) Men 75+ = 14", ""),
        (
            "Region,YEAR,SEX,NumberOfDeaths\nOrée,2001,FMLE,3\nORE\u{301}E,2011,FMLE,2",
            "deaths (end) Women = 2",
            "",
        ),
        (
            "Variant,Time,AgeGrp,PopMale,PopFemale\nMedium,2000,50-54,1.5,2.25",
            "population (end) Women 50-54 = 2250",
            "thousands",
        ),
        (
            "ICD,Age,Deaths\nI21,60-69,10\nI21.4,60-69,4\nI25.1,60-69,20\nI50,60-69,7",
            "deaths (end) 60-69 = 30",
            "summed",
        ),
    ]);
}

#[test]
fn what_is_ambiguous_is_asked_and_the_remedy_is_enough() {
    let named = |column: &str| column.to_owned();
    let population = Role::try_from(named("population")).unwrap();
    for (text, flag, choices, row) in [
        (
            "Sex,1990,2000,2010\nMen,5,6,7",
            "--column \"1990=",
            mapped(Mapping { roles: vec![(named("1990"), population)], ..Mapping::default() }),
            "population (end) Men = 7",
        ),
        (
            "Sex,Smoking\nMen,25",
            "--unit \"Smoking=%\"",
            mapped(Mapping { units: vec![(named("Smoking"), Unit::Percent)], ..Mapping::default() }),
            "prevalence (smoking, end) Men = 0.25",
        ),
        (
            "Sex,Smoking (%)\nMen,0.25",
            "=plain",
            mapped(Mapping { units: vec![(named("Smoking (%)"), Unit::Plain)], ..Mapping::default() }),
            "prevalence (smoking, end) Men = 0.25",
        ),
        (
            "Sex,Variant,Population\nMen,A,1\nMen,B,2",
            "--where \"Variant=",
            mapped(Mapping { filters: vec![(named("Variant"), named("b"))], ..Mapping::default() }),
            "population (end) Men = 2",
        ),
    ] {
        let problems = import(text, &Choices::default()).problems;
        assert!(
            problems.to_string().contains(flag) && !problems.messages().concat().contains("--"),
            "{text}: {problems}"
        );
        assert_eq!(imported(text, &choices).last().unwrap(), row);
    }
    let pooled =
        import("Notes\tSex\tDeaths\n\tMale\t9\n---\nDataset: Deaths, 1999-2020", &Choices::default());
    assert!(pooled.problems.to_string().contains("1999 to 2020"));
}

#[test]
fn a_total_that_its_rows_do_not_reach_is_a_warning() {
    let import = import("Age,Deaths\n0-44,10\n45-64,20\nNot stated,1\nAll ages,50", &ages("45-64"));
    assert_eq!(
        (import.totals[0].read, import.totals[0].stated, import.totals[0].unaccounted()),
        (20.0, Some(50.0), Some(19.0))
    );
}

#[test]
fn ages_outside_the_chosen_bands_are_not_added_to_a_total_by_sex() {
    let import = import("Sex,Age,Deaths\nMen,0-44,10\nMen,45-64,20\nMen,All ages,30", &ages("45-64"));
    assert_eq!(
        (import.totals[0].read, import.totals[0].stated, import.totals[0].unaccounted()),
        (20.0, Some(30.0), None)
    );
}

#[test]
fn a_zip_is_read_and_a_sheet_can_be_chosen() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in [
        ("old.csv", "Sex,Deaths\nMen,1"),
        ("new.csv", "Sex,Deaths\nMen,2"),
        ("pivot.csv", "Sex,Deaths\nMen,2,77"),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, text.as_bytes()).unwrap();
    }
    let files = [("all.zip".to_owned(), zip.finish().unwrap().into_inner())];
    assert!(super::import(&files, &Choices::default()).unwrap().problems.to_string().contains("--sheet"));
    let chosen = super::import(
        &files,
        &Choices { sheets: vec!["new.csv".into(), "pivot.csv".into()], ..Choices::default() },
    )
    .unwrap();
    assert!(
        chosen.table.contains("male,,,2,")
            && chosen.notes.messages().concat().contains("a table was left out")
    );
}

#[test]
fn a_list_of_country_codes_lets_a_place_be_chosen_by_name() {
    let deaths = "Country,Year,Sex,Age,Deaths\n10,2020,Male,55-64,7\n20,2020,Male,55-64,9";
    let files = [deaths, "country,name\n10,Here\n20,There"].map(|text| (text[..7].to_owned(), text.into()));
    let found =
        super::import(&files, &Choices { place: Some("there".to_owned()), ..Choices::default() }).unwrap();
    assert!(found.table.contains("male,55-64,,9,"), "{}{}", found.table, found.problems);
}

#[test]
fn an_empty_file_is_refused() {
    assert!(import("", &Choices::default()).problems.to_string().contains("no row of headings"));
}
