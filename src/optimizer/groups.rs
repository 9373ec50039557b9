//! A read-only map from a small integer to a list of items, held in two allocations however many lists there are.

pub struct Groups<T> {
    /// For each key, where its items start in `items`. One more entry marks the end of the last list.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Groups `pairs` by their keys, which are below `key_count`. Items with the same key keep their order.
    pub fn new(key_count: usize, pairs: &[(u32, T)]) -> Groups<T> {
        // This is a counting sort. `starts` first holds the length of each list, and then where each list ends.
        let mut starts = vec![0; key_count + 1];
        for &(key, _) in pairs {
            starts[key as usize] += 1;
        }
        for key in 1..starts.len() {
            starts[key] += starts[key - 1];
        }
        // Each list is filled from its end, which leaves its entry of `starts` at its start.
        let mut items: Vec<T> = pairs.iter().map(|&(_, item)| item).collect();
        for &(key, item) in pairs.iter().rev() {
            starts[key as usize] -= 1;
            items[starts[key as usize] as usize] = item;
        }
        Groups { starts, items }
    }

    pub fn of(&self, key: u32) -> &[T] {
        let start = self.starts[key as usize] as usize;
        let end = self.starts[key as usize + 1] as usize;
        &self.items[start..end]
    }
}
