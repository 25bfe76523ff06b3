//! The order in which results are listed.

/// Sorts from the greatest to the least, and keeps equals in their order. The lists are short, and
/// the standard sort would add kilobytes to the first download for each kind of item.
pub fn greatest_first<T>(items: &mut [T], size: impl Fn(&T) -> f64) {
    for next in 1..items.len() {
        let place =
            items[..next].partition_point(|earlier| size(earlier).total_cmp(&size(&items[next])).is_ge());
        items[place..=next].rotate_right(1);
    }
}

#[test]
fn equals_keep_their_order() {
    let mut items = [('a', 1.0), ('b', 3.0), ('c', 1.0), ('d', -2.0), ('e', 3.0)];
    greatest_first(&mut items, |item| item.1);
    assert_eq!(items.map(|item| item.0), ['b', 'e', 'a', 'c', 'd']);
}
