//! Files that are chosen, dropped or pasted.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use super::state::{App, Remedy};
use super::workers::{Matter, Module};
use crate::engine::block::FileUse;
use crate::engine::{BesideEdit, Edit, Errand, Notice, Opening, Reply, View};
use crate::import::Decimal;
use crate::problem::{ProblemKind, Problems};

fn names(files: &[File]) -> String {
    files.iter().map(File::name).collect::<Vec<_>>().join(", ")
}

impl App {
    pub fn take_files(self, files: Vec<File>, file_use: FileUse) {
        if file_use == FileUse::Tables {
            return self.add_tables(files, None);
        }
        if self.downloads.read_untracked().is_empty() {
            self.edit(Edit::Imported(Some(Default::default())));
        }
        self.is_importing.set(true);
        self.downloads.update(|downloads| {
            for file in files {
                match downloads.iter_mut().find(|earlier| earlier.name() == file.name()) {
                    Some(earlier) => *earlier = file,
                    None => downloads.push(file),
                }
            }
        });
    }

    pub fn remove_download(self, name: &str) {
        if self.downloads.read_untracked().iter().all(|file| file.name() == name) {
            return self.edit(Edit::Imported(None));
        }
        self.downloads.update(|downloads| downloads.retain(|file| file.name() != name));
    }

    fn add_tables(self, files: Vec<File>, decimal: Option<Decimal>) {
        self.announce(Notice::of(format!("Reading {}…", names(&files)), Vec::new()));
        let errand = Errand::ReadTables(untrack(|| self.shown(|screen| screen.query.analysis)), decimal);
        spawn_local(async move {
            match self.consult(Module::Files, Matter { ranged: None, ..self.subject() }, errand, &files).await
            {
                Ok(Reply::Tables(tables)) => self.edit(Edit::AddTables(tables)),
                Ok(Reply::Text(file)) => self.edit(Edit::Open(Opening::File(file))),
                other => self.refuse_files(files, &other.err().unwrap_or_default()),
            }
        });
    }

    /// Offers what would let the files be read.
    fn refuse_files(self, files: Vec<File>, problems: &Problems) {
        let files = StoredValue::new_local(files);
        let mut remedies: Vec<Remedy> = Vec::new();
        if problems.has(&ProblemKind::AmbiguousNumber) {
            for (label, decimal) in
                [("Read 1,234.5 style", Decimal::Point), ("Read 1.234,5 style", Decimal::Comma)]
            {
                remedies.push((label, Arc::new(move || self.add_tables(files.get_value(), Some(decimal)))));
            }
        } else if problems.has(&ProblemKind::NotAParameterTable) {
            let import = move || {
                self.edit(Edit::View(View::Data));
                self.take_files(files.get_value(), FileUse::Downloads);
            };
            remedies.push(("Import it as a download", Arc::new(import)));
        }
        self.notice.set(Some((Notice::refusal("Nothing was changed.", problems), remedies)));
    }

    fn keep_sources(self, used: Vec<File>) {
        let names = untrack(|| self.shown(|screen| screen.query.sources.files.clone()));
        self.sources.update(|sources| {
            sources.retain(|old| used.iter().all(|new| new.name() != old.name()));
            sources.extend(used);
            sources.retain(|file| names.contains(&file.name()));
        });
    }

    /// Reads the model's downloads again, for each neighbour that is asked for.
    pub fn follow_neighbours(self) {
        let wanted = Memo::new(move |_| self.shown(|screen| screen.query.neighbour.clone()));
        Effect::new(move || {
            let Some(choices) = wanted.get() else { return };
            spawn_local(async move {
                let reply = self
                    .consult(
                        Module::Files,
                        Matter::default(),
                        Errand::Import(choices),
                        &self.sources.get_untracked(),
                    )
                    .await;
                let import = if let Ok(Reply::Import(import)) = reply { import } else { Default::default() };
                self.edit(Edit::Beside(BesideEdit::AddNeighbour(import)));
            });
        });
    }

    /// Reads the downloads again whenever they or the choices change, and drops them once they are used.
    pub fn follow_downloads(self) {
        let choices = Memo::new(move |_| {
            self.shown(|screen| screen.query.import.as_ref().map(|_| screen.query.choices.clone()))
        });
        let latest = StoredValue::new(0_u64);
        Effect::new(move |had_choices: Option<bool>| {
            let (files, number) = (self.downloads.get(), latest.get_value() + 1);
            latest.set_value(number);
            let Some(choices) = choices.get() else {
                if had_choices == Some(true) {
                    self.keep_sources(files);
                    self.downloads.set(Vec::new());
                    self.is_importing.set(false);
                    window().scroll_to_with_x_and_y(0.0, 0.0);
                }
                return false;
            };
            self.is_importing.set(true);
            spawn_local(async move {
                let reply =
                    self.consult(Module::Files, Matter::default(), Errand::Import(choices), &files).await;
                if latest.get_value() == number {
                    match reply {
                        Ok(Reply::Import(import)) => self.edit(Edit::Imported(Some(import))),
                        other => {
                            self.edit(Edit::Imported(Some(Default::default())));
                            self.refuse("The files could not be read.", &other.err().unwrap_or_default());
                        }
                    }
                    self.is_importing.set(false);
                }
            });
            true
        });
    }
}
