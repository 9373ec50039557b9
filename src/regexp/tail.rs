//! Patterns that end in `$`, whose matches can start only so far from the end of the subject.

use super::guard::{Guard, symbol_of};
use super::scan::may_start_anywhere;
use super::tree::{Assertion, Kind, Node};
use crate::text::CodeUnit;

/// What a piece of a pattern can consume.
#[derive(Clone, Copy)]
struct Extent {
    alphabet: Guard,
    /// In code units.
    max_length: usize,
}

impl Extent {
    const EMPTY: Extent = Extent { alphabet: Guard::NEVER, max_length: 0 };

    fn of(node: &Node) -> Extent {
        match &node.kind {
            Kind::Set(set) => {
                Extent { alphabet: Guard::of(set), max_length: 1 + usize::from(set.has_astral_members()) }
            }
            Kind::Assertion(_) | Kind::Look { .. } => Extent::EMPTY,
            Kind::Sequence(terms) => terms.iter().map(Extent::of).fold(Extent::EMPTY, Extent::then),
            Kind::Choice(options) => options.iter().map(Extent::of).fold(Extent::EMPTY, Extent::or),
            Kind::Capture { body, .. } => Extent::of(body),
            Kind::Repeat { quantifier, body, .. } => {
                let once = Extent::of(body);
                Extent { max_length: once.max_length.saturating_mul(quantifier.max as usize), ..once }
            }
            Kind::Backreference { .. } => Extent { alphabet: Guard::ALWAYS, max_length: usize::MAX },
        }
    }

    fn then(self, next: Extent) -> Extent {
        Extent { alphabet: self.alphabet | next.alphabet, max_length: self.max_length.saturating_add(next.max_length) }
    }

    fn or(self, other: Extent) -> Extent {
        Extent { alphabet: self.alphabet | other.alphabet, max_length: self.max_length.max(other.max_length) }
    }
}

/// What is known of a pattern whose every match that starts past 0 ends at the end.
pub(super) struct Tail {
    extent: Extent,
    /// Whether there are also alternatives that start with `^`, to which none of this applies.
    pub has_head: bool,
}

impl Tail {
    pub fn of(tree: &Node) -> Option<Tail> {
        let options = match &tree.kind {
            Kind::Capture { body, .. } => return Tail::of(body),
            Kind::Choice(options) => options.as_slice(),
            _ => std::slice::from_ref(tree),
        };
        let mut tail = Tail { extent: Extent::EMPTY, has_head: false };
        for option in options {
            if is_anchored_at_end(option) {
                tail.extent = tail.extent.or(Extent::of(option));
            } else if may_start_anywhere(option) {
                return None;
            } else {
                tail.has_head = true;
            }
        }
        Some(tail)
    }

    /// The first position from `from` on at which a match that ends at the end might start.
    pub fn earliest_start<C: CodeUnit>(&self, subject: &[C], from: usize) -> usize {
        let Extent { alphabet, max_length } = &self.extent;
        let floor = from.max(subject.len().saturating_sub(*max_length));
        let last_stranger = subject[floor..].iter().rposition(|&unit| !alphabet.admits(symbol_of(unit.into())));
        last_stranger.map_or(floor, |offset| floor + offset + 1)
    }
}

fn is_anchored_at_end(node: &Node) -> bool {
    match &node.kind {
        Kind::Assertion(assertion) => matches!(assertion, Assertion::End),
        Kind::Sequence(terms) => terms.last().is_some_and(is_anchored_at_end),
        Kind::Choice(options) => options.iter().all(is_anchored_at_end),
        Kind::Capture { body, .. } => is_anchored_at_end(body),
        Kind::Set(_) | Kind::Repeat { .. } | Kind::Look { .. } | Kind::Backreference { .. } => false,
    }
}
