//! The standard sort, compiled once. Called directly, it adds kilobytes to the page for each kind of item.

use std::cmp::Ordering;

#[inline(never)]
fn order_of(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<_> = (0..length).collect();
    order.sort_unstable_by(|a, b| compare(*a, *b).then(a.cmp(b)));
    order
}

/// Equals keep their order.
pub fn sort_by<T>(items: &mut Vec<T>, compare: impl Fn(&T, &T) -> Ordering) {
    let order = order_of(items.len(), &|a, b| compare(&items[a], &items[b]));
    let mut left: Vec<_> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|index| left[index].take()));
}

/// Each key is worked out once.
pub fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let mut keyed: Vec<_> = items.drain(..).map(|item| (key(&item), item)).collect();
    sort_by(&mut keyed, |a, b| a.0.cmp(&b.0));
    items.extend(keyed.into_iter().map(|(_, item)| item));
}

pub fn greatest_first<T>(items: &mut Vec<T>, size: impl Fn(&T) -> f64) {
    sort_by(items, |a, b| size(b).total_cmp(&size(a)));
}

#[test]
fn equals_keep_their_order() {
    let mut items = vec![('a', 1.0), ('b', 3.0), ('c', 1.0), ('d', -2.0), ('e', 3.0)];
    greatest_first(&mut items, |item| item.1);
    assert_eq!(items.iter().map(|item| item.0).collect::<String>(), "beacd");
}
