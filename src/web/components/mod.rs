//! Parts that several views use.

mod chart;
mod fields;
mod panel;
mod sensitivity;
mod slider;
mod table;
mod working;

pub use fields::{
    FilePicker, Form, FormValues, PasteBox, choice, field, live_choice, live_field, options, scope_options,
};
pub use panel::{Disclosure, Panels};
pub use sensitivity::SensitivityOf;
pub use slider::{Slider, Track};
pub use table::TableView;
pub use working::WorkingDialog;
