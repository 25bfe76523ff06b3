//! A target that is laid over a preset must be met, so the preset's free rates are solved again beneath it.

use std::sync::Arc;

use crate::models::markov::calibration;
use crate::params::{Basis, Inputs, Layer, Parameter, Row, resolve};
use crate::problem::Problems;

/// `None` where the user has moved no target, or has calibrated since. The first layer is the preset's.
pub fn recalibrated(inputs: &Inputs) -> Option<Result<(Inputs, Problems), Problems>> {
    let latest = |is_wanted: &dyn Fn(Parameter, Basis) -> bool| {
        let rows = inputs.variables.iter().filter(|own| is_wanted(own.row.key.parameter, own.row.basis));
        rows.map(|own| own.origin.0).max()
    };
    let targets = latest(&|parameter, _| {
        parameter.is_target() || matches!(parameter, Parameter::RecurrentShare | Parameter::TargetSmokingRr)
    });
    (targets > latest(&|_, basis| basis == Basis::Calibrated).or(Some(0))).then(|| {
        let mut layers = inputs.layers.clone();
        let solved = calibration::calibrate(inputs)?;
        // What the user solved earlier was for other targets.
        let is_solved_again =
            |row: &Row| row.basis == Basis::Calibrated && solved.iter().any(|new| new.key == row.key);
        for layer in &mut layers[1..] {
            Arc::make_mut(layer).rows.retain(|row| !is_solved_again(row));
        }
        layers.insert(1, Arc::new(Layer::new("Calibration to your targets", solved)));
        let (mut inputs, problems) = resolve(layers, inputs.cells.clone())?;
        inputs.notes.remark("The free rates were solved again, to meet your targets.");
        Ok((inputs, problems))
    })
}
