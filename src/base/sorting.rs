//! One sort for all the lists that no search waits for.
//!
//! The standard library's is long, and is compiled again for each caller. This one sorts indices, so callers share it.

use std::cmp::Ordering;

/// Sorts `items` by `key`, which is called once for each. Equal items keep their order.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    let keys = Vec::from_iter(items.iter().map(key));
    for (index, partner) in swaps(keys.len(), &|one, other| keys[one].cmp(&keys[other])).into_iter().enumerate() {
        items.swap(index, partner);
    }
}

/// For each index in turn, the one to swap it with in order to sort a list.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..len);
    sources.sort_by(|&one, &other| compare(one, other));
    for index in 0..len {
        // An item that stood before this index has been swapped away since, and the earlier swaps say where to.
        while sources[index] < index {
            sources[index] = sources[sources[index]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let mut dice = rand_chacha::ChaCha8Rng::seed_from_u64(0);
        for len in 0..200 {
            let mut items = Vec::from_iter((0..len).map(|index| (dice.random_range(0..=len / 3), index)));
            let mut expected = items.clone();
            expected.sort_unstable();
            super::sort_by_key(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
