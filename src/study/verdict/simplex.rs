//! How much of each of some lots to take, when any part of one can be had and several limits hold at once.

const NOISE: f64 = 1e-12;

/// Something to buy. Its needs are of each limit, and are not below zero.
#[derive(Clone)]
pub struct Lot {
    pub value: f64,
    pub needs: Vec<f64>,
}

pub struct Division {
    /// Of each lot, from 0 to 1.
    pub fractions: Vec<f64>,
    /// What one more unit of each limit would add.
    pub prices: Vec<f64>,
}

/// The simplex method. Buying nothing is always possible, so it starts there, and every step keeps within the limits.
pub fn divide(lots: &[&Lot], room: &[f64]) -> Division {
    let (count, limits) = (lots.len(), room.len());
    let greatest =
        |of: &dyn Fn(&Lot) -> f64| lots.iter().map(|lot| of(lot)).fold(f64::MIN_POSITIVE, f64::max);
    let scales: Vec<_> = (0..limits).map(|limit| greatest(&|lot| lot.needs[limit])).collect();
    let worth = greatest(&|lot| lot.value);
    // A row for each limit, one for each lot's being whole, and the value. The last column is what is left of each.
    let of_limit = |limit: usize| {
        let row = lots.iter().map(|lot| lot.needs[limit]).chain([room[limit].max(0.0)]);
        row.map(|amount| amount / scales[limit]).collect()
    };
    let of_lot = |lot: usize| (0..=count).map(|column| f64::from(column == lot || column == count)).collect();
    let of_value = lots.iter().map(|lot| -lot.value / worth).chain([0.0]).collect();
    let mut rows: Vec<Vec<f64>> =
        (0..limits).map(of_limit).chain((0..count).map(of_lot)).chain([of_value]).collect();
    // The lots are the first variables, and each row's slack follows.
    let (mut in_columns, mut in_rows): (Vec<_>, Vec<_>) =
        ((0..count).collect(), (count..2 * count + limits).collect());
    for _ in 0..20 * (count + 1) {
        let Some((row, column)) = next_pivot(&rows) else { break };
        pivot(&mut rows, row, column);
        std::mem::swap(&mut in_rows[row], &mut in_columns[column]);
    }
    let place = |among: &[usize], variable: usize| among.iter().position(|own| *own == variable);
    let fraction = |lot| place(&in_rows, lot).map_or(0.0, |row| rows[row][count].clamp(0.0, 1.0));
    let price = |limit: usize| {
        let column = place(&in_columns, count + limit);
        column.map_or(0.0, |column| rows[limits + count][column].max(0.0) * worth / scales[limit])
    };
    Division { fractions: (0..count).map(fraction).collect(), prices: (0..limits).map(price).collect() }
}

/// The column that adds most, and the row that stops it first.
fn next_pivot(rows: &[Vec<f64>]) -> Option<(usize, usize)> {
    let (value, limits) = rows.split_last()?;
    let last = value.len() - 1;
    let column =
        (0..last).filter(|&column| value[column] < -NOISE).min_by(|&a, &b| value[a].total_cmp(&value[b]))?;
    let reach = |row: usize| limits[row][last] / limits[row][column];
    let stopping = (0..limits.len()).filter(|&row| limits[row][column] > NOISE);
    Some((stopping.min_by(|&a, &b| reach(a).total_cmp(&reach(b)))?, column))
}

fn pivot(rows: &mut [Vec<f64>], row: usize, column: usize) {
    let mut leading = std::mem::take(&mut rows[row]);
    let element = std::mem::replace(&mut leading[column], 1.0);
    leading.iter_mut().for_each(|entry| *entry /= element);
    for other in rows.iter_mut().filter(|other| !other.is_empty()) {
        let times = std::mem::take(&mut other[column]);
        other.iter_mut().zip(&leading).for_each(|(entry, leading)| *entry -= times * leading);
    }
    rows[row] = leading;
}

#[test]
fn two_limits_are_met_where_they_cross() {
    // 3x + y = 2 and x + 2y = 1.5 meet at a half of each. Prices p and q pay for both lots: 3p + q = 5 and p + 2q = 4.
    let lots = [(5.0, [3.0, 1.0]), (4.0, [1.0, 2.0]), (1.0, [1.0, 1.0])]
        .map(|(value, needs)| Lot { value, needs: needs.into() });
    let Division { fractions, prices } = divide(&lots.each_ref(), &[2.0, 1.5]);
    for (found, exact) in fractions.into_iter().chain(prices).zip([0.5, 0.5, 0.0, 1.2, 1.4]) {
        assert!((found - exact).abs() < 1e-12, "{found} against {exact}");
    }
}
