//! The items of CHEERS 2022 (Husereau et al., BMJ 2022;376:e067975) that a model can fill in.

use crate::report::equity::aversion;
use crate::report::format::plain;
use crate::report::scenario::{ages, given_money, prices, span};
use crate::report::table::Table;
use crate::scenario::Perspective;
use crate::study::{Outline, Results, Subject};

pub fn cheers(results: &Results) -> Option<Table> {
    let (study, decision) = (&results.study, results.decision.as_ref()?);
    let Outline::Decide(model) = study.outline() else { return None };
    let options: Vec<_> = decision.subjects.iter().map(Subject::label).collect();
    let rates =
        [model.accounting.discount_costs, model.accounting.discount_qalys].map(|rate| plain(rate * 100.0));
    let other_care =
        if model.accounting.counts_other_care { "counted" } else { "left out, and shown both ways" };
    let perspective = match model.accounting.perspective {
        Perspective::Health => "Health care, and the cost of running each policy, whoever pays it.",
        Perspective::Society => {
            "Society: health care, the cost of running each policy, social care, and earnings lost to illness."
        }
    };
    let distribution = match aversion(results, decision) {
        Some(aversion) => format!(
            "QALYs gained by sex, age and stratum. Net health benefit by stratum, after the health that spending displaces, and its sum under Atkinson's weights. {aversion}"
        ),
        None => "QALYs gained by sex, by age, and by any strata. No equity weights are used.".to_owned(),
    };
    let origin = match study.scenario.economy() {
        Some(_) => "England's, carried over by income and exchange rate".to_owned(),
        None => format!("in {}", study.scenario.money().name),
    };
    let uncertainty = match decision.verdict.draws() {
        0 => "Not yet met: no draws were made, so these are best estimates alone.",
        _ => {
            "Shared Monte Carlo draws, each policy's chance of being worth its cost across thresholds, and the value of information for the chosen set."
        }
    };
    let items = [
        ("1, 2. Title and abstract", "The brief: a cost-utility analysis of policies against coronary disease and stroke.".to_owned()),
        ("5. Population", format!("Everyone at {}, by sex and age.", ages(&model.bands))),
        ("6. Setting and location", study.scenario.title()),
        ("7. Comparators", options.join("; ")),
        ("8. Perspective", format!("{perspective} Taxes are transfers. Care for other things is {other_care}.")),
        ("9. Time horizon", format!("Policies run {}. Those alive at the end are credited with their expected future.", span(model.first_year, model.years))),
        ("10. Discount rate", format!("{}% a year for costs, and {}% for QALYs. The first year is not discounted.", rates[0], rates[1])),
        ("11, 12. Outcomes", "QALYs, life-years, deaths, heart attacks and strokes, from the model.".to_owned()),
        ("13. Valuation of outcomes", "Population norms, less a loss for each state of disease, each event and each year on treatment. See Sources.".to_owned()),
        ("14. Resources and costs", "Events, procedures and years with disease or diabetes at their unit costs, and each programme's own. See Sources.".to_owned()),
        ("15. Currency and price date", format!("{}, unless the inputs say otherwise. The bundled costs are {origin}, times a price level of {}.", prices(study), plain(study.scenario.settings.price_level.unwrap_or(1.0)))),
        ("16. Model", "An open implementation of the CVD Policy Model, a yearly Markov model. See Methods.".to_owned()),
        ("17. Analytics and assumptions", format!("Net benefit at {} a QALY. See Methods, and Cautions and notes.", given_money(study, decision.verdict.terms.threshold))),
        ("18, 19. Heterogeneity and distribution", distribution),
        ("20, 24. Uncertainty", uncertainty.to_owned()),
        ("22. Parameters", "Sources lists them. The workbook has each value with its uncertainty.".to_owned()),
        ("23. Main results", "Each option against current practice.".to_owned()),
        ("For the authors", "3, 4, 21 and 25 to 28: background, analysis plan, engagement and its effect, discussion, funding and conflicts of interest.".to_owned()),
    ];
    let mut table = Table::new(["Item", "In this analysis"]);
    items.into_iter().for_each(|(item, text)| table.line(item, [text.as_str()]));
    Some(table)
}
