//! A long source, parsed a piece at a time, since a syntax tree takes some twenty times the memory of its text.
//!
//! A skim guesses where the bodies of functions are. The source is parsed with those blanked, and each is then parsed
//! alone when the analysis reaches it. That equals one parse of the whole, provided that each blank turns out to be a
//! function's body, and that its text is one too. At any doubt or error the caller parses the source whole.
//!
//! Literals that hold only [data](super::data) are blanked too, and never parsed.

use std::cell::Cell;
use std::ops::Range;

use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_ast_visit::VisitMut;
use oxc_span::Span;

use super::early_errors::{self, Context, EmptyBody, Vacancies};
use super::tree::{Callable, CallableBody, only_function};
use super::{Skim, SyntaxError, arena_for, blanked, parser};
use crate::bytecode::scopes::CallTargets;
use crate::bytecode::{CoroutineKind, Source};

/// A shorter source is parsed whole.
pub(super) const LONG: usize = 256 << 10;

/// Nothing shorter is worth leaving out.
pub(super) const SHORTEST_BLANK: usize = 128;

/// What a tree lacks.
#[derive(Default)]
pub struct Outline {
    /// In source order.
    blanks: Vec<EmptyBody>,
    /// The literals of data, in source order.
    data: Vec<Span>,
    spare_arena: Cell<Allocator>,
}

impl Outline {
    /// An arena for the outline of `source`, or `None` if it is to be parsed whole.
    pub fn arena_for(source: &Source, skim: &Skim) -> Result<Option<Allocator>, SyntaxError> {
        let length = source.text.len();
        if length < LONG || skim.guesses.is_empty() {
            return Ok(None);
        }
        let blanked: usize = skim.guesses.iter().map(|guess| guess.size() as usize).sum();
        // The tokens are taken to be spread evenly, and there must be room for one body too.
        let kept = (length - blanked + LONG / 2).min(length);
        arena_for(skim.measure.tokens * kept / length, length).map(Some)
    }

    /// The tree of a long source, without most of its bodies.
    pub fn parse<'a>(
        arena: &'a Allocator,
        source: &Source,
        skim: &Skim,
        context: Context,
    ) -> Option<(Program<'a>, Outline)> {
        let mut guesses = skim.guesses.clone();
        // What was wrongly taken for a body, such as that of `class extends mixin() {}`, is put back once.
        for _ in 0..2 {
            if guesses.is_empty() {
                break;
            }
            let insides = guesses.iter().map(|guess| guess.start as usize + 1..guess.end as usize - 1);
            let text = blanked(arena, [""; 2], &source.text, insides);
            let parsed = parser(arena, text, context).parse();
            if !parsed.diagnostics.is_empty() {
                break;
            }
            let Vacancies { bodies: mut blanks, literals: mut data } =
                early_errors::check(&parsed.program, source, &CallTargets::default(), context).ok()?;
            blanks.retain(|blank| guesses.binary_search(&blank.span).is_ok());
            blanks.sort_unstable_by_key(|blank| blank.span);
            data.retain(|literal| guesses.binary_search(literal).is_ok());
            data.sort_unstable();
            if blanks.len() + data.len() == guesses.len() {
                return Some((parsed.program, Outline { blanks, data, ..Outline::default() }));
            }
            guesses = blanks.iter().map(|blank| blank.span).chain(data).collect();
            guesses.sort_unstable();
        }
        None
    }

    /// Where the literals are that the tree shows as empty, in source order.
    pub fn data_literals(&self) -> Vec<Range<u32>> {
        self.data.iter().map(|literal| literal.start..literal.end).collect()
    }

    /// The blank that stands for the body of `callable`, if one does.
    pub fn blank_of(&self, callable: Callable) -> Option<&EmptyBody> {
        let found = self.blanks.binary_search_by_key(&callable.body_span(), |blank| blank.span);
        found.ok().map(|index| &self.blanks[index])
    }

    /// Lends `visit` the function with its body in place of `blank`. Gives `None` if the body has an error.
    pub fn fill(
        &self,
        source: &Source,
        callable: Callable,
        blank: &EmptyBody,
        visit: impl FnOnce(Callable),
    ) -> Option<()> {
        let prefix = match callable.coroutine {
            // An arrow function cannot say `new.target` unless the code around it can.
            None if callable.is_arrow() => "(()=>",
            Some(_) if callable.is_arrow() => "(async()=>",
            None => "(function()",
            Some(CoroutineKind::Generator) => "(function*()",
            Some(CoroutineKind::Async) => "(async function()",
            Some(CoroutineKind::AsyncGenerator) => "(async function*()",
        };
        let mut arena = self.spare_arena.take();
        let text = arena.alloc_concat_strs_array([prefix, blank.span.source_text(&source.text), ")"]);
        let mut parsed = parser(&arena, text, blank.context).parse();
        Shift(blank.span.start.wrapping_sub(prefix.len() as u32)).visit_statements(&mut parsed.program.body);
        let CallableBody::Block(body) = only_function(&parsed.program)?.body else { return None };
        // A directive would bear on the parameters, which have been checked without it.
        if !parsed.diagnostics.is_empty() || body.span != blank.span || body.has_use_strict_directive() {
            return None;
        }
        early_errors::check_body(body, source, blank).ok()?;
        visit(Callable { body: CallableBody::Block(body), ..callable });
        drop(parsed);
        arena.reset();
        self.spare_arena.set(arena);
        Some(())
    }
}

/// Moves the positions of a piece to where it stands in the source.
struct Shift(u32);

impl VisitMut<'_> for Shift {
    fn visit_span(&mut self, span: &mut Span) {
        (span.start, span.end) = (span.start.wrapping_add(self.0), span.end.wrapping_add(self.0));
    }
}
