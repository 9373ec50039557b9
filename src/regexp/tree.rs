//! A pattern with its flags applied: every character is a set, and no node depends on a mode.
//!
//! Nodes are built by constructors that simplify them and sum them up, so no later pass walks a subtree twice.

use std::ops::Range;

use super::case::Folding;
use super::char_set::CharSet;
use super::class;
use super::guard::{Guard, Opening};

/// The upper bound of a quantifier that has none. No subject is this long.
pub(super) const UNBOUNDED: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy)]
pub(super) enum Assertion {
    Start,
    End,
    LineStart,
    LineEnd,
    WordBoundary(Folding),
    NotWordBoundary(Folding),
}

#[derive(Clone, Copy)]
pub(super) struct Quantifier {
    pub min: u32,
    pub max: u32,
    pub greedy: bool,
}

pub(super) enum Kind {
    Set(CharSet),
    Assertion(Assertion),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Capture {
        group: u32,
        body: Box<Node>,
    },
    /// `groups` are the captures in the body, which each iteration forgets.
    Repeat {
        quantifier: Quantifier,
        groups: Range<u32>,
        body: Box<Node>,
    },
    Look {
        direction: Direction,
        negated: bool,
        body: Box<Node>,
    },
    Backreference {
        group: u32,
        folding: Folding,
    },
}

pub(super) struct Node {
    pub kind: Kind,
    pub opening: Opening,
    /// No match has fewer code units.
    pub min_length: u32,
    pub has_backreference: bool,
}

impl Node {
    pub fn new(kind: Kind) -> Self {
        let (opening, min_length) = match &kind {
            Kind::Set(set) => (Opening { consumes: Guard::of(set), passes: Guard::NEVER }, 1),
            Kind::Assertion(Assertion::End) => (Opening::passing(Guard::AT_END), 0),
            Kind::Assertion(Assertion::LineEnd) => {
                (Opening::passing(Guard::AT_END | Guard::of(&class::line_terminators())), 0)
            }
            Kind::Look { direction: Direction::Forward, negated: false, body } => {
                (Opening::passing(body.opening.before(Guard::ALWAYS)), 0)
            }
            Kind::Assertion(_) | Kind::Look { .. } => (Opening::EMPTY, 0),
            Kind::Sequence(terms) => terms.iter().fold((Opening::EMPTY, 0u32), |(opening, length), term| {
                (opening.then(term.opening), length.saturating_add(term.min_length))
            }),
            Kind::Choice(options) => options.iter().fold((Opening::NEVER, u32::MAX), |(opening, length), option| {
                (opening.or(option.opening), length.min(option.min_length))
            }),
            Kind::Capture { body, .. } => (body.opening, body.min_length),
            Kind::Repeat { quantifier: Quantifier { min: 0, .. }, body, .. } => (body.opening.or(Opening::EMPTY), 0),
            Kind::Repeat { quantifier, body, .. } => (body.opening, body.min_length.saturating_mul(quantifier.min)),
            Kind::Backreference { .. } => (Opening { consumes: Guard::ALWAYS, passes: Guard::ALWAYS }, 0),
        };
        let has_backreference = match &kind {
            Kind::Set(_) | Kind::Assertion(_) => false,
            Kind::Sequence(nodes) | Kind::Choice(nodes) => nodes.iter().any(|node| node.has_backreference),
            Kind::Capture { body, .. } | Kind::Repeat { body, .. } | Kind::Look { body, .. } => body.has_backreference,
            Kind::Backreference { .. } => true,
        };
        Self { kind, opening, min_length, has_backreference }
    }

    pub fn set(set: CharSet) -> Self {
        Self::new(Kind::Set(set))
    }

    pub fn sequence(terms: impl IntoIterator<Item = Self>) -> Self {
        let terms = terms.into_iter();
        let mut flat = Vec::with_capacity(terms.size_hint().0);
        for term in terms {
            match term.kind {
                Kind::Sequence(inner) => flat.extend(inner),
                _ => flat.push(term),
            }
        }
        Self::list(flat, Kind::Sequence)
    }

    /// Neighbouring alternatives of one character each become one set.
    pub fn choice(options: impl IntoIterator<Item = Self>) -> Self {
        let mut merged = Vec::new();
        let mut options = options.into_iter().peekable();
        while let Some(option) = options.next() {
            let Some(set) = option.as_set() else {
                merged.push(option);
                continue;
            };
            let mut ranges = set.ranges().to_vec();
            while let Some(set) = options.peek().and_then(Self::as_set) {
                ranges.extend(set.iter());
                options.next();
            }
            merged.push(Self::set(CharSet::new(ranges)));
        }
        Self::list(merged, Kind::Choice)
    }

    fn list(nodes: Vec<Self>, kind: fn(Vec<Self>) -> Kind) -> Self {
        match <[Self; 1]>::try_from(nodes) {
            Ok([only]) => only,
            Err(nodes) => Self::new(kind(nodes)),
        }
    }

    pub fn repeat(quantifier: Quantifier, groups: Range<u32>, body: Self) -> Self {
        let is_zero_width = body.opening.consumes == Guard::NEVER;
        match quantifier {
            Quantifier { max: 0, .. } => Self::sequence([]),
            Quantifier { min: 0, .. } if is_zero_width => Self::sequence([]),
            Quantifier { min: 1, max: 1, .. } => body,
            _ if is_zero_width => body,
            Quantifier { min: 0, max: UNBOUNDED, greedy: true } if groups.is_empty() => Self::star(quantifier, body),
            _ => Self::new(Kind::Repeat { quantifier, groups, body: Box::new(body) }),
        }
    }

    /// Turns `(?:[a]|b)*` into `[a]*(?:b[a]*)*`, so that runs of the set are taken whole. When `b` cannot begin as the
    /// set does, both forms stop at the same places in the same order.
    fn star(quantifier: Quantifier, body: Self) -> Self {
        let star = |body| Self::new(Kind::Repeat { quantifier, groups: 0..0, body: Box::new(body) });
        let separable_set = |options: &[Self]| {
            let (index, set) =
                options.iter().enumerate().find_map(|(index, option)| Some((index, option.as_set()?)))?;
            let shares_a_start =
                |option: &&Self| option.opening.consumes & options[index].opening.consumes != Guard::NEVER;
            (options.iter().filter(shares_a_start).count() == 1).then(|| (index, set.clone()))
        };
        match body.kind {
            Kind::Choice(mut options) if body.min_length > 0 => match separable_set(&options) {
                Some((index, set)) => {
                    options.remove(index);
                    let run = || star(Self::set(set.clone()));
                    Self::sequence([run(), star(Self::sequence([Self::choice(options), run()]))])
                }
                None => star(Self::new(Kind::Choice(options))),
            },
            _ => star(body),
        }
    }

    pub fn as_set(&self) -> Option<&CharSet> {
        match &self.kind {
            Kind::Set(set) => Some(set),
            _ => None,
        }
    }

    /// The one character that this node matches, unless it is a surrogate, which may have to stand alone.
    pub fn as_literal(&self) -> Option<char> {
        char::from_u32(self.as_set()?.as_single()?)
    }
}
