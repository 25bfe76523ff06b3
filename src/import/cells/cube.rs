//! A table of several dimensions, as PC-Axis and JSON-stat hold one, laid out with a row for each number.

use crate::import::grid::{Grid, Stored};
use crate::import::limits::{MOST_CELLS, too_many_cells};
use crate::problem::Problem;

pub struct Dimension {
    pub name: String,
    pub labels: Vec<String>,
    /// One for each label, or none.
    pub codes: Vec<String>,
}

pub struct Cube {
    pub name: String,
    /// Lines of text that hold for all of it.
    pub titles: Vec<String>,
    /// The last runs fastest.
    pub dimensions: Vec<Dimension>,
    pub values: Vec<String>,
}

/// The number of values that some dimensions span.
pub fn size(dimensions: &[Dimension]) -> Result<usize, Problem> {
    let size = dimensions.iter().try_fold(1_usize, |size, own| size.checked_mul(own.labels.len()));
    size.filter(|size| *size <= MOST_CELLS / (dimensions.len() + 1)).ok_or_else(too_many_cells)
}

impl Dimension {
    /// Only a cause's code says more than its label.
    fn shows_codes(&self) -> bool {
        let is_coronary = |code: &String| code.starts_with("I2") || code.starts_with("410");
        self.codes.len() == self.labels.len()
            && self.codes != self.labels
            && self.codes.iter().any(|code| is_coronary(code) && code.contains(['I', '-']))
    }
}

impl Cube {
    pub fn grid(&self) -> Result<Grid, Problem> {
        let size = size(&self.dimensions)?;
        if size != self.values.len() {
            let cause = format!("the file has {} values, but its dimensions span {size}", self.values.len());
            return Err(Problem::new(cause, "Download it again."));
        }
        let (mut columns, mut stride) = (Vec::new(), size);
        for dimension in &self.dimensions {
            stride /= dimension.labels.len().max(1);
            columns.push((dimension.name.clone(), &dimension.labels, stride));
            columns.extend(
                dimension
                    .shows_codes()
                    .then(|| (format!("{} code", dimension.name), &dimension.codes, stride)),
            );
        }
        let (mut grid, mut lines) = (Grid::default(), 1..);
        grid.sheet.clone_from(&self.name);
        let mut add = |texts: &mut dyn Iterator<Item = &str>, value: &str| {
            grid.start_row(lines.next().unwrap_or_default());
            texts.enumerate().try_for_each(|(column, text)| grid.set(column, text, Stored::Text))?;
            let is_number = value.parse::<f64>().is_ok_and(f64::is_finite);
            grid.set(columns.len(), value, if is_number { Stored::Number } else { Stored::Text })
        };
        self.titles.iter().try_for_each(|title| add(&mut [title.as_str()].into_iter(), ""))?;
        add(&mut columns.iter().map(|(name, ..)| name.as_str()), "Value")?;
        for (index, value) in self.values.iter().enumerate() {
            add(
                &mut columns.iter().map(|(_, labels, stride)| labels[index / stride % labels.len()].as_str()),
                value,
            )?;
        }
        Ok(grid)
    }
}
