//! One number of a download, with all that is known about it.

use std::rc::Rc;

use super::causes::Cause;
use super::quantity::Quantity;
use crate::params::{Scope, Spread};
use crate::problem::Problem;

#[derive(Clone)]
pub struct Observation {
    pub quantity: Quantity,
    /// The number is deaths per person, from which a population can be had.
    pub is_rate: bool,
    pub year: Option<i32>,
    pub scope: Scope,
    /// The part of the population in each summed column; `None` is the column's total.
    pub parts: Vec<Option<u32>>,
    pub cause: Option<Rc<Cause>>,
    /// NaN where it is withheld.
    pub value: f64,
    pub spread: Spread,
    pub reading: Reading,
    /// Where it is in its sheet.
    pub position: usize,
    pub column: usize,
}

impl Observation {
    pub fn cause_name(&self) -> &str {
        self.cause.as_ref().map_or("", |cause| &cause.name)
    }
}

#[derive(Clone, PartialEq)]
pub enum Reading {
    Plain,
    /// A stand-in for a suppressed count.
    Assumed,
    /// A dash, which publishers write for no deaths.
    Dash,
    Flagged,
    /// A count that belongs to no cell, and why.
    LeftOut(String),
    /// It matters only if its year is wanted.
    Fault(Box<Problem>),
}
