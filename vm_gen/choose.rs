//! Chooses from the profile the superinstructions, and the arms of the switch.
//!
//! Sequences overlap, so that one which is chosen takes savings away from others. The choice is therefore made one at a
//! time, and what a sequence would save is found by fusing the profile's paths as the linker would.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::model::MAX_PARTS;
use super::profile::Path;

/// Sequences of the ids of handlers.
pub type Sequences<'a> = BTreeSet<&'a [usize]>;

/// The `budget` handlers that run most, of those that are `eligible`.
pub fn commonest(profile: &[Path], budget: usize, eligible: impl Fn(usize) -> bool) -> BTreeSet<usize> {
    let mut weights = BTreeMap::<usize, u64>::new();
    for path in profile {
        for &handler in &path.handlers {
            *weights.entry(handler).or_default() += path.weight;
        }
    }
    let mut ranked: Vec<_> = weights.into_iter().filter(|&(handler, _)| eligible(handler)).collect();
    ranked.sort_by_key(|&(_, weight)| Reverse(weight));
    ranked.into_iter().take(budget).map(|(handler, _)| handler).collect()
}

/// Adds to `chosen` the sequences that save most dispatches, until it has `budget`.
pub fn add_best<'a>(
    chosen: &mut Sequences<'a>,
    profile: &'a [Path],
    budget: usize,
    can_fuse: impl Fn(&[usize]) -> bool,
) {
    let mut occurrences = BTreeMap::<&[usize], Vec<&Path>>::new();
    for path in profile {
        let windows = (2..=MAX_PARTS).flat_map(|length| path.handlers.windows(length));
        for sequence in windows.filter(|sequence| can_fuse(sequence)).collect::<Sequences>() {
            occurrences.entry(sequence).or_default().push(path);
        }
    }

    // A saving seldom grows as more is chosen. So each sequence waits with the last figure that it had, and is judged
    // again only when that brings it to the front.
    let mut waiting: BinaryHeap<_> = occurrences.keys().map(|&sequence| (i64::MAX, sequence)).collect();
    while chosen.len() < budget
        && let Some((_, sequence)) = waiting.pop()
    {
        let saving = saving(sequence, &occurrences[sequence], chosen);
        if saving <= 0 {
            continue;
        }
        if waiting.peek().is_some_and(|&(rival, _)| rival > saving) {
            waiting.push((saving, sequence));
        } else {
            chosen.insert(sequence);
        }
    }
}

/// How many dispatches `sequence` would save on `paths`, beside those that are `chosen`.
fn saving(sequence: &[usize], paths: &[&Path], chosen: &Sequences) -> i64 {
    let on_path = |path: &&Path| {
        let without = dispatches(&path.handlers, |parts| chosen.contains(parts));
        let with = dispatches(&path.handlers, |parts| parts == sequence || chosen.contains(parts));
        path.weight as i64 * (without - with)
    };
    paths.iter().map(on_path).sum()
}

/// The dispatches that it takes to run `handlers`, if each goes to the longest superinstruction that fits.
fn dispatches(mut handlers: &[usize], exists: impl Fn(&[usize]) -> bool) -> i64 {
    let mut count = 0;
    while !handlers.is_empty() {
        let longest = (2..=MAX_PARTS.min(handlers.len())).rfind(|&length| exists(&handlers[..length]));
        handlers = &handlers[longest.unwrap_or(1)..];
        count += 1;
    }
    count
}
