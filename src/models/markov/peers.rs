//! Whether the strata of a sex and age share their intercepts, or each has its own.

use crate::params::{Inputs, Key, Parameter, Series};
use crate::problem::Problem;

const RATES: [Parameter; 3] =
    [Parameter::ChdIncidence, Parameter::StrokeIncidence, Parameter::OtherDeathRate];

/// The groups of cells that share their intercepts. Strata stand alone where a rate is given for each of them.
pub fn of(inputs: &Inputs) -> Result<Vec<Vec<usize>>, Problem> {
    let (cells, rates) = (&inputs.cells, RATES.map(|parameter| inputs.series(&Key::of(parameter))));
    let is_own = |rate: &Series, cell: usize| {
        inputs.variable(rate[cell]).is_some_and(|variable| !variable.row.scope.stratum.is_blank())
    };
    let (indices, mut groups) = (Vec::from_iter(0..cells.len()), Vec::new());
    for alike in indices.chunk_by(|&a, &b| (cells[a].sex, cells[a].age) == (cells[b].sex, cells[b].age)) {
        if rates.iter().any(|rate| alike.iter().all(|&cell| is_own(rate, cell))) {
            groups.extend(alike.iter().map(|&cell| vec![cell]));
            continue;
        }
        for (parameter, rate) in RATES.into_iter().zip(&rates) {
            if let Some(&cell) = alike.iter().find(|&&cell| is_own(rate, cell)) {
                let cause = format!(
                    "{} is given for {}, but not for each other stratum",
                    parameter.name(),
                    cells[cell]
                );
                let remedy =
                    "Give it for every stratum, or leave stratum blank for the rate of all together.";
                return Err(inputs.blame(Problem::new(cause, remedy), [rate[cell]]));
            }
        }
        groups.push(alike.to_vec());
    }
    Ok(groups)
}
