//! A reviewer's pack: all that is needed to audit a result, and scripts that get it again.

use super::archive::zipped;
use super::workbook;
use crate::params::{Field, Scope, write_csv, write_rows};
use crate::problem::{Problem, Problems};
use crate::report::methods::VERSION;
use crate::report::scenario::setting;
use crate::study::{By, Decision, Detail, Focus, Offer, Ranges, Results, Study};

const SCRIPTS: [(&str, &str); 2] =
    [("check.py", include_str!("check.py")), ("check.R", include_str!("check.R"))];

/// A row for each draw and a column for each option, against current practice.
fn by_option(decision: &Decision, of: fn(Offer) -> f64) -> String {
    let header: Vec<_> = decision.subjects.iter().map(|subject| subject.item().to_string()).collect();
    let row = |draw: usize| {
        decision.verdict.options.iter().map(|option| Field::from(Some(of(option.draws[draw])))).collect()
    };
    write_csv(&header, (0..decision.verdict.draws()).map(row))
}

/// The figures that the command line gives unasked. The page has more.
fn totals(results: &Results) -> Result<String, Problems> {
    let usual = Study::new(
        &results.study.scenario,
        Focus::new(results.study.analysis, Detail::Crossed(By::default())),
    )?;
    let columns = results.header().into_iter().take_while(|name| *name != "year").collect::<Vec<_>>();
    let rows = results.figures().zip(results.records()).filter(|((_, figure), _)| {
        figure.year.is_none() && figure.scope == Scope::ALL && usual.position(figure).is_some()
    });
    Ok(write_csv(&columns, rows.map(|(_, record)| record[..columns.len()].to_vec())))
}

/// `file` is the scenario's.
pub fn pack(results: &Results, file: &str, link: Option<&str>) -> Result<Vec<u8>, Problems> {
    let study = &results.study;
    let ranges = match results.ranged.ranges {
        Ranges::None => String::new(),
        Ranges::Extremes => " --extremes".to_owned(),
        Ranges::Draws(draws) if draws == study.focus.draws => format!(" --draws {draws}"),
        Ranges::Draws(_) => {
            return Err(Problem::new(
                "the draws were stopped part way, which no script could repeat",
                "Run them again first.",
            )
            .into());
        }
    };
    let arguments = format!("{} scenario.json{ranges} --format csv", study.analysis.name());
    let guide = format!(
        include_str!("guide.txt"),
        title = results.finding().title,
        setting = setting(study),
        version = VERSION,
        arguments = arguments
    );
    let mut texts = vec![
        ("README.txt", guide),
        ("scenario.json", file.to_owned()),
        ("inputs.csv", write_rows(study.inputs.flatten().iter().map(|(row, _)| row))),
        ("results.csv", totals(results)?),
    ];
    texts.extend(SCRIPTS.map(|(name, script)| (name, script.replace("ARGUMENTS OF THE RUN", &arguments))));
    if let Some(decision) = results.decision.as_ref().filter(|decision| decision.verdict.draws() > 0) {
        texts.extend([
            ("costs.csv", by_option(decision, |offer| offer.cost)),
            ("effects.csv", by_option(decision, |offer| offer.qalys)),
        ]);
    }
    let files = texts.into_iter().map(|(name, text)| (name.to_owned(), text.into_bytes()));
    Ok(zipped(files.chain([("workbook.xlsx".to_owned(), workbook(results, file, link)?)]))?)
}
