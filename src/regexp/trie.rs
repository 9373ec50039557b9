//! Alternatives that start alike become a trie: `car|dog|cat` is matched as `ca(?:r|t)|dog`.
//!
//! Two alternatives whose first characters have nothing in common never match at one place, so their order is free.
//! Those with the same first character keep theirs. This holds only for matching forwards.

use rustc_hash::FxHashMap;

use super::char_set::CharSet;
use super::tree::{Kind, Node};

/// Fewer alternatives are tried in turn as fast.
const MIN_OPTIONS: usize = 4;
/// It bounds what the trie adds to the depth of the tree.
const MAX_DEPTH: usize = 4;

/// An alternative, with its terms in reverse, so that the first can be taken off.
type Branch = Vec<Node>;

pub(super) fn choice(options: Vec<Node>) -> Node {
    if options.len() < MIN_OPTIONS {
        return Node::choice(options);
    }
    let branches = options.into_iter().map(|option| match option.kind {
        Kind::Sequence(terms) => terms.into_iter().rev().collect(),
        _ => vec![option],
    });
    factor(branches.collect(), MAX_DEPTH)
}

fn first_set(branch: &Branch) -> Option<&CharSet> {
    branch.last()?.as_set()
}

fn join(branch: Branch) -> Node {
    Node::sequence(branch.into_iter().rev())
}

fn factor(branches: Vec<Branch>, depth: usize) -> Node {
    if depth == 0 {
        return Node::choice(branches.into_iter().map(join));
    }
    Node::choice(group(branches).into_iter().map(|mut group| {
        if group.len() == 1 {
            return join(group.swap_remove(0));
        }
        let mut terms = Vec::new();
        while first_set(&group[0]).is_some() && group.iter().all(|branch| first_set(branch) == first_set(&group[0])) {
            terms.extend(group.iter_mut().filter_map(Vec::pop).reduce(|first, _| first));
        }
        terms.push(factor(group, depth - 1));
        Node::sequence(terms)
    }))
}

/// Gathers the branches that start with the same few characters, as far as their order allows.
fn group(branches: Vec<Branch>) -> Vec<Vec<Branch>> {
    /// A letter has at most this many cases.
    const MAX_MEMBERS: usize = 4;
    let mut groups: Vec<Vec<Branch>> = Vec::new();
    // For each character, the last group that can start with it. No branch may be moved back over one that is not here.
    let mut last_with = FxHashMap::<u32, usize>::default();
    for branch in branches {
        let members = || first_set(&branch).into_iter().flat_map(CharSet::iter).flat_map(|(first, last)| first..=last);
        if first_set(&branch).is_none() || members().nth(MAX_MEMBERS).is_some() {
            last_with = FxHashMap::default();
            groups.push(vec![branch]);
            continue;
        }
        let rival = members().filter_map(|member| last_with.get(&member).copied()).max();
        match rival.filter(|&index| first_set(&groups[index][0]) == first_set(&branch)) {
            Some(index) => groups[index].push(branch),
            None => {
                last_with.extend(members().map(|member| (member, groups.len())));
                groups.push(vec![branch]);
            }
        }
    }
    groups
}
