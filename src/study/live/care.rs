//! Each group's patients, net of its overlaps.

use super::book::LiveBook;
use super::formula::Formula;
use crate::models::care::Care;

pub fn net_patients(book: &mut LiveBook, care: &Care, cell: usize) -> Vec<Formula> {
    let mut net = vec![Formula::from(0.0); care.groups.len()];
    for &index in &care.order {
        let group = &care.groups[index];
        let row = book.row_for("Patients", cell, &[("Group", &group.name.label())]);
        let patients = book.show(row, "Patients", &group.patients, cell);
        let kept = Formula::product(group.left_out.iter().map(|share| book.input(share, cell).complement()));
        let deducted =
            Formula::sum(group.deducted.iter().map(|(other, share)| book.input(share, cell) * &net[*other]));
        let (kept, deducted) =
            (book.put(row, "Share kept", kept), book.put(row, "Counted in other groups", deducted));
        net[index] = book.put(row, "Net patients", (patients * kept - deducted).at_least(0.0));
    }
    net
}
