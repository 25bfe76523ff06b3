//! A page without a browser. It fills in the forms and presses the buttons that the engine sends, by their labels.

use crate::engine::block::{Action, Control, Form, Grouping, Target, Widget};
use crate::engine::*;
use crate::scenario::Scenario;

pub struct Page {
    pub runner: Runner,
    screen: Screen,
}

fn descendants<'a>(blocks: &'a [Block], all: &mut Vec<&'a Block>) {
    for block in blocks {
        all.push(block);
        if let Block::Group(_, inner) | Block::Fold(_, inner) | Block::Form(Form { fields: inner, .. }) =
            block
        {
            descendants(inner, all);
        }
    }
}

fn flattened(blocks: &[Block]) -> Vec<&Block> {
    let mut all = Vec::new();
    descendants(blocks, &mut all);
    all
}

fn controls(blocks: &[Block]) -> Vec<&Control> {
    let all = flattened(blocks).into_iter();
    all.filter_map(|block| if let Block::Control(control) = block { Some(&**control) } else { None })
        .collect()
}

impl Page {
    pub fn new(scenario: Scenario, analysis: Analysis) -> Self {
        let mut runner = Runner::new(scenario);
        Self { screen: super::show(&mut runner, vec![Edit::View(View::Analysis(analysis))]), runner }
    }

    /// What the page says about it: `Err` if it is refused.
    pub fn edit(&mut self, edit: Edit) -> Result<String, String> {
        let question = Question::Show(self.screen.query.clone().into(), vec![edit]);
        let Ok(Reply::Screen(screen)) = self.runner.answer(question) else { panic!("no screen") };
        self.screen = *screen;
        match &self.screen.notice {
            Some(notice) if notice.is_error => Err(notice.lines.join(" ")),
            notice => Ok(notice.as_ref().map(|notice| notice.title.clone()).unwrap_or_default()),
        }
    }

    /// Submits the first form with a button. Menus are chosen from by the start of a label.
    #[track_caller]
    pub fn submit(&mut self, button: &str, entries: &[(&str, &str)]) -> Result<String, String> {
        let form = flattened(&self.screen.body).into_iter().find_map(|block| match block {
            Block::Form(form) if form.button == button => Some(form),
            _ => None,
        });
        let form = form.unwrap_or_else(|| panic!("no form has the button {button}"));
        let fields = controls(&form.fields);
        entries
            .iter()
            .for_each(|(label, _)| assert!(fields.iter().any(|own| own.label == *label), "no field {label}"));
        let value = |control: &&Control| {
            let Target::Field(name) = &control.target else { panic!("a knob in a form") };
            let text = match (entries.iter().rfind(|(label, _)| *label == control.label), &control.widget) {
                (Some((_, text)), Widget::Menu(menu)) => {
                    menu.iter().find(|(_, label)| label.starts_with(text)).unwrap().0.clone()
                }
                (Some((_, text)), _) => text.to_string(),
                (None, _) => control.value.clone(),
            };
            (name.clone(), text)
        };
        self.edit(Edit::Submit(form.purpose.clone(), FormValues(fields.iter().map(value).collect())))
    }

    #[track_caller]
    pub fn press(&mut self, name: &str) {
        let action = flattened(&self.screen.body).into_iter().find_map(|block| match block {
            Block::Button(button) if button.name.as_deref().unwrap_or(&button.label) == name => {
                Some(button.action.clone())
            }
            _ => None,
        });
        let Some(Action::Edit(edit)) = action else { panic!("no button {name}") };
        self.edit(edit).unwrap();
    }

    #[track_caller]
    pub fn set(&mut self, label: &str, text: &str) {
        let control = [&self.screen.body, &self.screen.population]
            .into_iter()
            .flat_map(|blocks| controls(blocks))
            .find(|control| control.label == label);
        let Some(Target::Knob(knob)) = control.map(|control| control.target.clone()) else {
            panic!("no control {label}")
        };
        self.edit(Edit::Set(knob, text.to_owned())).unwrap();
    }

    /// Reads some downloads with the choices in hand, as the page does whenever either changes.
    pub fn read(&mut self, files: &[(&str, &str)]) {
        if self.screen.query.import.is_none() {
            self.edit(Edit::Imported(Some(Default::default()))).unwrap();
        }
        let files: Vec<_> =
            files.iter().map(|(name, text)| (name.to_string(), text.as_bytes().to_vec())).collect();
        let Ok(Reply::Import(import)) =
            run_errand(&mut self.runner, Errand::Import(self.screen.query.choices.clone()), &files)
        else {
            panic!("no import")
        };
        self.edit(Edit::Imported(Some(import))).unwrap();
    }

    pub fn analysis(&self) -> Option<Analysis> {
        self.screen.query.analysis
    }

    pub fn shows(&self, words: &str) -> bool {
        format!("{:?}", self.screen.body).contains(words)
    }

    /// The words on each card, its title first.
    pub fn cards(&self) -> Vec<String> {
        let words = |block: &Block| if let Block::Text(_, text) = block { Some(text.clone()) } else { None };
        let card = |block: &Block| match block {
            Block::Group(Grouping::Named(class, _), inner) if class.starts_with("card") => {
                Some(inner.iter().filter_map(words).collect::<Vec<_>>().join(" | "))
            }
            _ => None,
        };
        flattened(&self.screen.body).into_iter().filter_map(card).collect()
    }

    #[track_caller]
    pub fn card(&self, title: &str) -> String {
        self.cards().into_iter().find(|card| card.starts_with(title)).unwrap()
    }

    pub fn panels(&self) -> String {
        let panels =
            flattened(&self.screen.body).into_iter().filter(|block| matches!(block, Block::Panel(_)));
        format!("{:?}", panels.collect::<Vec<_>>())
    }

    pub fn results(&self) -> crate::Results {
        self.runner.scenario().run(self.screen.query.analysis.unwrap(), 0).unwrap()
    }

    #[track_caller]
    pub fn value(&self, measure: &str, item: &str) -> f64 {
        value(&self.results(), measure, item)
    }
}

#[track_caller]
pub fn value(results: &crate::Results, measure: &str, item: &str) -> f64 {
    let (csv, keys) = (results.to_csv(), format!("{measure},{item},,,,,"));
    let row = csv.lines().find_map(|line| line.strip_prefix(&keys)).unwrap_or_else(|| panic!("no {keys}"));
    row.split(',').next().unwrap().parse().unwrap()
}
