//! From the parser's syntax tree to ours: applies flags and modifiers, numbers the groups and resolves names.

use std::cmp::Reverse;

use oxc_regular_expression::ast::{self, BoundaryAssertionKind, LookAroundAssertionKind, Modifier, Term};

use super::case::Folding;
use super::char_set::CharSet;
use super::class::{self, ClassSet};
use super::source::Source;
use super::tree::{Assertion, Direction, Kind, Node, Quantifier, UNBOUNDED};
use super::{Flags, Reason, TOO_LARGE, trie};

/// A few characters can name a great many ranges or strings. This bounds the memory of what they expand to.
const MAX_EXPANDED_BYTES: usize = 256 << 20;

pub(super) fn lower(pattern: &ast::Pattern, source: &Source, flags: Flags) -> Result<Node, Reason> {
    Lowering { source, next_group: 1, expanded_bytes: 0, direction: Direction::Forward }
        .disjunction(&pattern.body, flags)
}

struct Lowering<'a> {
    source: &'a Source,
    next_group: u32,
    expanded_bytes: usize,
    direction: Direction,
}

impl Lowering<'_> {
    fn disjunction(&mut self, disjunction: &ast::Disjunction, flags: Flags) -> Result<Node, Reason> {
        let mut options = Vec::with_capacity(disjunction.body.len());
        for alternative in &disjunction.body {
            let mut terms = Vec::with_capacity(alternative.body.len());
            for term in &alternative.body {
                terms.push(self.term(term, flags)?);
            }
            options.push(Node::sequence(terms));
        }
        Ok(self.choice(options))
    }

    fn choice(&self, options: Vec<Node>) -> Node {
        if self.direction == Direction::Forward { trie::choice(options) } else { Node::choice(options) }
    }

    fn term(&mut self, term: &Term, flags: Flags) -> Result<Node, Reason> {
        let folding = Folding::of(flags);
        let backreference = |&group: &u32| Node::new(Kind::Backreference { group, folding });
        Ok(match term {
            Term::Character(character) => self::character(character.value, folding),
            Term::Dot(_) if flags.contains(Flags::DOT_ALL) => Node::set(CharSet::default().complement()),
            Term::Dot(_) => Node::set(class::line_terminators().complement()),
            Term::CharacterClassEscape(escape) => Node::set(class::escape(escape.kind, flags)),
            Term::UnicodePropertyEscape(escape) => self.class_set(class::property(escape, flags)?, folding)?,
            Term::CharacterClass(class) => self.class_set(class::class(class, flags)?, folding)?,
            Term::BoundaryAssertion(boundary) => Node::new(Kind::Assertion(assertion(&boundary.kind, flags))),
            Term::LookAroundAssertion(look) => {
                let (direction, negated) = match look.kind {
                    LookAroundAssertionKind::Lookahead => (Direction::Forward, false),
                    LookAroundAssertionKind::NegativeLookahead => (Direction::Forward, true),
                    LookAroundAssertionKind::Lookbehind => (Direction::Backward, false),
                    LookAroundAssertionKind::NegativeLookbehind => (Direction::Backward, true),
                };
                let outer = std::mem::replace(&mut self.direction, direction);
                let body = Box::new(self.disjunction(&look.body, flags)?);
                self.direction = outer;
                Node::new(Kind::Look { direction, negated, body })
            }
            Term::Quantifier(repeat) => {
                let bound = |count| u32::try_from(count).unwrap_or(UNBOUNDED);
                let quantifier = Quantifier {
                    min: bound(repeat.min),
                    max: repeat.max.map_or(UNBOUNDED, bound),
                    greedy: repeat.greedy,
                };
                let first_group = self.next_group;
                let body = self.term(&repeat.body, flags)?;
                Node::repeat(quantifier, first_group..self.next_group, body)
            }
            Term::CapturingGroup(capture) => {
                let group = self.next_group;
                self.next_group += 1;
                Node::new(Kind::Capture { group, body: Box::new(self.disjunction(&capture.body, flags)?) })
            }
            Term::IgnoreGroup(group) => {
                let flags = group.modifiers.as_ref().map_or(flags, |modifiers| modified(flags, modifiers));
                self.disjunction(&group.body, flags)?
            }
            Term::IndexedReference(reference) => backreference(&reference.index),
            // All but one of the namesakes are unset, and those match the empty string.
            Term::NamedReference(reference) => {
                let groups = self.source.groups_named(&reference.name).ok_or("Invalid named capture referenced")?;
                self.expand(groups.len() * size_of::<Node>())?;
                Node::sequence(groups.iter().map(backreference))
            }
        })
    }

    fn expand(&mut self, bytes: usize) -> Result<(), Reason> {
        self.expanded_bytes += bytes;
        if self.expanded_bytes > MAX_EXPANDED_BYTES { Err(TOO_LARGE) } else { Ok(()) }
    }

    /// A class tries its longest members first.
    fn class_set(&mut self, ClassSet { chars, mut strings }: ClassSet, folding: Folding) -> Result<Node, Reason> {
        self.expand(size_of_val(chars.ranges()) + strings.iter().flatten().count() * size_of::<Node>())?;
        if strings.is_empty() {
            return Ok(Node::set(chars));
        }
        let empty = strings.take(&Vec::new()).map(|_| Node::sequence([]));
        let mut strings = Vec::from_iter(strings);
        strings.sort_by_key(|string| Reverse(string.len()));
        let strings =
            strings.iter().map(|string| Node::sequence(string.iter().map(|&member| character(member, folding))));
        Ok(self.choice(strings.chain([Node::set(chars)]).chain(empty).collect()))
    }
}

fn character(code_point: u32, folding: Folding) -> Node {
    Node::set(folding.close(CharSet::single(code_point)))
}

fn assertion(kind: &BoundaryAssertionKind, flags: Flags) -> Assertion {
    match (kind, flags.contains(Flags::MULTILINE)) {
        (BoundaryAssertionKind::Start, false) => Assertion::Start,
        (BoundaryAssertionKind::Start, true) => Assertion::LineStart,
        (BoundaryAssertionKind::End, false) => Assertion::End,
        (BoundaryAssertionKind::End, true) => Assertion::LineEnd,
        (BoundaryAssertionKind::Boundary, _) => Assertion::WordBoundary(Folding::of(flags)),
        (BoundaryAssertionKind::NegativeBoundary, _) => Assertion::NotWordBoundary(Folding::of(flags)),
    }
}

fn modified(mut flags: Flags, modifiers: &ast::Modifiers) -> Flags {
    for (modifier, flag) in
        [(Modifier::I, Flags::IGNORE_CASE), (Modifier::M, Flags::MULTILINE), (Modifier::S, Flags::DOT_ALL)]
    {
        if (modifiers.enabling | modifiers.disabling).contains(modifier) {
            flags.set(flag, modifiers.enabling.contains(modifier));
        }
    }
    flags
}
