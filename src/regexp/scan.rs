//! Finds the positions at which a match might start, so that the matcher is spared the others.

use memchr::memmem::Finder;

use super::guard::{ByteSearch, Guard, Opening, symbol_at};
use super::probes::Probes;
use super::program::{Instruction, Program};
use super::tail::Tail;
use super::tree::{Assertion, Kind, Node, UNBOUNDED};
use crate::text::{Chars, CodeUnit};

/// Longer literals are cut to this many characters, which are as telling.
const MAX_LITERAL_LENGTH: usize = 32;

pub(super) struct Scanner {
    /// No match has fewer code units.
    pub min_length: usize,
    /// A run that opens the pattern and has no upper bound. Once a start in it has failed, later ones could only try
    /// the same ends again.
    pub leading_run: Option<u32>,
    /// The guard of a match at position 0.
    at_start: Guard,
    /// The guard of a match anywhere else, where `^` cannot hold.
    past_start: Guard,
    first_byte: ByteSearch,
    is_anchored: bool,
    literal: Option<Box<Literal>>,
    tail: Option<Box<Tail>>,
    /// For Latin-1 and for UTF-16.
    probes: [Option<Box<Probes>>; 2],
}

/// Latin-1 text that every match contains.
struct Literal {
    finder: Finder<'static>,
    is_prefix: bool,
}

impl Literal {
    #[inline]
    fn find<C: CodeUnit>(&self, subject: &[C], from: usize) -> Option<usize> {
        match C::chars(subject) {
            Chars::Latin1(bytes) => Some(from + self.finder.find(bytes.get(from..)?)?),
            wide => wide.find(Chars::Latin1(self.finder.needle()), from),
        }
    }
}

impl Scanner {
    pub fn new(tree: &Node, program: &Program) -> Self {
        let past_start = opening_past_start(tree).before(Guard::ALWAYS);
        let is_anchored = past_start == Guard::NEVER;
        let leading_run = match program.code.iter().find(|instruction| !matches!(instruction, Instruction::Save(_))) {
            Some(&(Instruction::Possessive(run) | Instruction::Greedy(run) | Instruction::Lazy(run))) => Some(run),
            _ => None,
        };
        let first_byte = ByteSearch::new(past_start);
        let literal = if is_anchored { None } else { required_literal(tree) };
        let probes = |highest| if is_anchored { None } else { Probes::new(tree, highest).map(Box::new) };
        // In Latin-1, `memchr` beats a lone probe, and `memmem` beats any.
        let beats_memchr = |probes: &Probes| probes.count > 1 || matches!(first_byte, ByteSearch::Many(_));
        let has_prefix = literal.as_ref().is_some_and(|literal| literal.is_prefix);
        Self {
            min_length: tree.min_length as usize,
            leading_run: leading_run
                .filter(|&run| program.runs[run as usize].max == UNBOUNDED && !tree.has_backreference),
            at_start: tree.opening.before(Guard::ALWAYS),
            past_start,
            first_byte,
            is_anchored,
            literal: literal.map(Box::new),
            tail: if is_anchored { None } else { Tail::of(tree).map(Box::new) },
            probes: [probes(0xFF).filter(|probes| !has_prefix && beats_memchr(probes)), probes(0xFFFF)],
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let literal = self.literal.as_ref().map_or(0, |literal| size_of::<Literal>() + literal.finder.needle().len());
        literal + size_of::<Tail>() + 2 * size_of::<Probes>()
    }

    /// Whether a match might start at `position`.
    #[inline(always)]
    pub fn admits<C: CodeUnit>(&self, subject: &[C], position: usize) -> bool {
        let guard = if position == 0 { &self.at_start } else { &self.past_start };
        guard.admits(symbol_at(subject, position))
    }

    /// The first position of a search from `from` at which a match might start.
    #[inline(always)]
    pub fn first<C: CodeUnit>(&self, subject: &[C], mut from: usize) -> Option<usize> {
        if let Some(tail) = &self.tail
            && !(tail.has_head && from == 0 && self.admits(subject, 0))
        {
            from = tail.earliest_start(subject, from);
        }
        if let Some(literal) = &self.literal {
            // This reads no further than the end of the match, so a series of searches stays linear.
            let found = literal.find(subject, from)?;
            if literal.is_prefix {
                return Some(found);
            }
        }
        if self.admits(subject, from) { Some(from) } else { self.next(subject, from + 1) }
    }

    /// The next such position after `failed`.
    #[inline(always)]
    pub fn after<C: CodeUnit>(&self, subject: &[C], failed: usize) -> Option<usize> {
        let mut from = failed + 1;
        if let Some(tail) = self.tail.as_ref().filter(|_| failed == 0 && !subject.is_empty()) {
            from = tail.earliest_start(subject, from);
        }
        self.next(subject, from)
    }

    /// The next such position from `from` on, where `from` is not 0.
    #[inline]
    fn next<C: CodeUnit>(&self, subject: &[C], from: usize) -> Option<usize> {
        if self.is_anchored {
            return None;
        }
        if let Some(literal) = self.literal.as_ref().filter(|literal| literal.is_prefix && !C::WIDE) {
            return literal.find(subject, from);
        }
        if let Some(probes) = &self.probes[usize::from(C::WIDE)] {
            let mut position = probes.find(subject, from)?;
            while !self.admits(subject, position) {
                position = probes.find(subject, position + 1)?;
            }
            return Some(position);
        }
        let rest = subject.get(from..)?;
        let offset = match C::chars(rest) {
            Chars::Latin1(bytes) => self.first_byte.find(bytes),
            Chars::Utf16(_) => (0..rest.len()).find(|&offset| self.past_start.admits(symbol_at(rest, offset))),
        };
        let position = from + offset.unwrap_or(rest.len());
        let may_match = offset.is_some() || self.admits(subject, position);
        (may_match && subject.len() - position >= self.min_length).then_some(position)
    }
}

/// Whether `node` can match anywhere but at the start of the subject.
pub(super) fn may_start_anywhere(node: &Node) -> bool {
    opening_past_start(node).before(Guard::ALWAYS) != Guard::NEVER
}

fn opening_past_start(node: &Node) -> Opening {
    match &node.kind {
        Kind::Assertion(Assertion::Start) => Opening::NEVER,
        Kind::Capture { body, .. } => opening_past_start(body),
        Kind::Sequence(terms) => terms.iter().map(opening_past_start).fold(Opening::EMPTY, Opening::then),
        Kind::Choice(options) => options.iter().map(opening_past_start).fold(Opening::NEVER, Opening::or),
        _ => node.opening,
    }
}

/// A literal prefix if there is a good one, or else the longest literal in any place.
fn required_literal(tree: &Node) -> Option<Literal> {
    let mut texts = vec![Vec::new()];
    collect_literals(tree, &mut texts);
    let prefix = texts.first().filter(|prefix| prefix.len() > 1);
    let text = prefix.or_else(|| texts.iter().skip(1).max_by_key(|text| text.len()).filter(|text| !text.is_empty()))?;
    let finder = Finder::new(&text[..text.len().min(MAX_LITERAL_LENGTH)]).into_owned();
    Some(Literal { finder, is_prefix: prefix.is_some() })
}

/// Extends the last of `texts` with what `node` must match, and begins a new one after anything that varies.
fn collect_literals(node: &Node, texts: &mut Vec<Vec<u8>>) {
    match &node.kind {
        Kind::Assertion(_) | Kind::Look { .. } => {}
        Kind::Capture { body, .. } => collect_literals(body, texts),
        Kind::Sequence(terms) => terms.iter().for_each(|term| collect_literals(term, texts)),
        _ => match (node.as_literal().and_then(|only| u8::try_from(only).ok()), texts.last_mut()) {
            (Some(byte), Some(text)) => text.push(byte),
            _ => texts.push(Vec::new()),
        },
    }
}
