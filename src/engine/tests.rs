mod areas;
mod downloads;
mod inputs;
mod page;
mod policies;
mod what_if;

use super::edit::{Knob, PlanKnob};
use super::*;
use crate::scenario::Scenario;

fn show(runner: &mut Runner, edits: Vec<Edit>) -> Screen {
    let Ok(Reply::Screen(screen)) = runner.answer(Question::Show(Box::default(), edits)) else {
        panic!("no screen")
    };
    *screen
}

fn england() -> Runner {
    Runner::new(Scenario::from_preset("england-2000-2007").unwrap())
}

#[test]
fn a_refused_edit_in_a_burst_changes_nothing_and_spares_the_others() {
    let mut runner = england();
    let set = |knob, text: &str| Edit::Set(knob, text.to_owned());
    let what_if = Edit::View(View::Analysis(Analysis::WhatIf));
    let screen =
        show(&mut runner, vec![what_if, set(Knob::Plan(PlanKnob::Benchmark), "120"), set(Knob::Seed, "7")]);
    assert!(screen.notice.unwrap().is_error);
    assert_eq!((runner.scenario().seed, runner.scenario().plan.benchmark), (7, None));
}

#[test]
fn a_change_of_view_keeps_the_population_the_work_and_the_run() {
    let mut runner = england();
    let before =
        show(&mut runner, vec![Edit::Set(Knob::Setting("polypharmacy".to_owned()), "exact".to_owned())]);
    let inputs = show(&mut runner, vec![Edit::View(View::Inputs)]);
    assert_eq!((inputs.work, &inputs.run), (before.work, &before.run));
    let project = show(&mut runner, vec![Edit::View(View::Analysis(Analysis::Project))]);
    assert_eq!((project.work, project.run), (before.work, None));
    assert_eq!(runner.scenario().title(), "England");
}

#[test]
fn intervals_of_another_run_are_never_shown() {
    let mut runner = england();
    let run = show(&mut runner, Vec::new()).run.unwrap();
    runner.take_intervals(run.key, Ranged::of_extremes(vec![Some((1.0, 2.0)); run.figures]).into());
    let has_ranges = |screen: Screen| format!("{:?}", screen.body).contains("Some((1.0, 2.0))");
    assert!(has_ranges(show(&mut runner, Vec::new())));
    assert!(!has_ranges(show(&mut runner, vec![Edit::NewSeed])));
}

#[test]
fn a_links_first_answer_is_the_one_that_the_whole_engine_gives() {
    for (preset, view) in [("us-2019@1", "decide"), ("ontario-2005", "what-if"), ("us-ses-2015", "project")] {
        let mut scenario = Scenario::from_preset(preset).unwrap();
        scenario.page.view = view.to_owned();
        let link = Opening::Link(Scenario::shared_link(&scenario.to_file()).unwrap());
        let first = Runner::default().open(&link).unwrap();
        assert_eq!(
            format!("{first:?}"),
            format!("{:?}", show(&mut Runner::default(), vec![Edit::Open(link)]))
        );
    }
}

#[test]
fn an_edit_whose_figures_are_stopped_is_kept_and_can_be_run_later() {
    let mut runner = Runner::new(Scenario::from_preset("us-2019").unwrap());
    let years = Edit::Set(Knob::Setting("years".to_owned()), "60".to_owned());
    let question = Question::Show(Query { is_stopped: true, ..Query::default() }.into(), vec![years]);
    let Ok(Reply::Screen(stopped)) = runner.answer(question) else { panic!("no screen") };
    assert!(stopped.run.is_none() && stopped.notice.is_none() && stopped.file.contains("\"years\":60"));
    assert!(format!("{:?}", show(&mut runner, Vec::new()).body).contains("from 2019 to 2078"));
}

#[test]
fn decide_has_room_for_the_most_draws_and_says_what_has_none() {
    let opened = |preset, years| {
        let mut scenario = Scenario::from_preset(preset).unwrap();
        scenario.set("years", years).unwrap();
        (scenario.page.view, scenario.page.draws) = ("decide".to_owned(), Some(100_000));
        show(&mut Runner::new(scenario), Vec::new())
    };
    assert!(opened("us-2019", "10").run.is_some() && opened("england-2019", "10").run.is_some());
    let refused = format!("{:?}", opened("us-2019", "60").body);
    assert!(
        refused.contains("too large to run like this") && refused.contains("the limit is 400 MB"),
        "{refused}"
    );
}
