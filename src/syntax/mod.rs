//! Source text to syntax tree: parsing with oxc, and the early errors that need no knowledge of scopes.
//!
//! The parser and every walk over its tree recurse without a guard, so they must run inside [`with_stack_for`].

mod call_target;
mod decode;
mod early_errors;
mod literal;
mod nesting;
mod outline;
mod skim;
mod stack;
pub mod tree;
#[cfg(feature = "typescript")]
mod typescript;

use std::fmt;
use std::ops::Range;

use oxc_allocator::{Allocator, StringBuilder};
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser, ParserReturn};
use oxc_span::{SourceType, Span};

pub use self::decode::decode;
pub use self::early_errors::Context;
pub use self::literal::{cooked_text, regexp_parts, string_text};
pub use self::outline::Outline;
pub use self::stack::with_stack_for;
#[cfg(feature = "typescript")]
pub use self::typescript::translate;
use crate::bytecode::Source;
use crate::bytecode::scopes::CallTargets;

/// Source positions, and the differences between them, fit in 32 bits.
const MAX_SOURCE_LEN: usize = i32::MAX as usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    /// The byte offset in the source.
    pub offset: u32,
}

impl SyntaxError {
    pub fn new(message: impl Into<String>, offset: u32) -> SyntaxError {
        SyntaxError { message: message.into(), offset }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

pub struct Parsed<'a> {
    pub program: Program<'a>,
    pub call_targets: CallTargets,
}

/// Without the `typescript` feature, every source is JavaScript.
#[cfg(not(feature = "typescript"))]
pub fn translate(_: &Source) -> Result<Option<Source>, SyntaxError> {
    Ok(None)
}

/// Refuses a source that is too long or too deep to be worth parsing.
pub fn check_size(source: &Source) -> Result<(), SyntaxError> {
    if source.text.len() > MAX_SOURCE_LEN {
        return Err(SyntaxError::new("The source is too long", 0));
    }
    nesting::check(&source.text)
}

/// An arena for the tree of a text of this length.
pub fn arena_for(length: usize) -> Allocator {
    // One chunk of over 32 MiB is mapped apart, and costs only what is touched. Once glibc has seen a smaller one freed,
    // it takes everything up to that size from memory that it keeps.
    if length < outline::LONG { Allocator::default() } else { Allocator::with_capacity(64 << 20) }
}

/// Parses a whole source, as code that starts in `context`.
pub fn parse<'a>(arena: &'a Allocator, source: &'a Source, context: Context) -> Result<Parsed<'a>, SyntaxError> {
    let mut call_targets = CallTargets::default();
    let mut text = source.text.as_str();
    loop {
        let parsed = parser(arena, text, context).parse();
        let Some((message, span)) = first_error(&parsed, context) else {
            early_errors::check(&parsed.program, source, &call_targets, context)?;
            return Ok(Parsed { program: parsed.program, call_targets });
        };
        match call_target::respell(arena, text, message, span, &mut call_targets) {
            Some(respelled) => text = arena.alloc_str(respelled),
            None => return Err(SyntaxError::new(message, span.start)),
        }
    }
}

/// Parses a piece of a source that [`parse`] has accepted. Whatever seems wrong out of context is ignored.
pub fn parse_again<'a>(arena: &'a Allocator, text: &'a str, context: Context) -> Program<'a> {
    parser(arena, text, context).parse().program
}

/// The part `range` of `source` between `prefix` and `suffix`, with a comment of the same length for each of `blanks`,
/// which are in order.
pub fn blanked<'a>(
    arena: &'a Allocator,
    [prefix, suffix]: [&str; 2],
    source: &str,
    range: Range<usize>,
    blanks: impl IntoIterator<Item = Range<usize>>,
) -> &'a str {
    let mut text = StringBuilder::with_capacity_in(prefix.len() + range.len() + suffix.len(), arena);
    text.push_str(prefix);
    let mut copied = range.start;
    for blank in blanks {
        if let Some(spaces) = blank.len().checked_sub("/**/".len()) {
            text.push_str(&source[copied..blank.start]);
            text.push_str("/*");
            text.push_ascii_byte_repeat(b' ', spaces);
            text.push_str("*/");
            copied = blank.end;
        }
    }
    text.push_str(&source[copied..range.end]);
    text.push_str(suffix);
    text.into_str()
}

fn parser<'a>(arena: &'a Allocator, text: &'a str, context: Context) -> Parser<'a> {
    let goal = if context.contains(Context::MODULE) { SourceType::mjs() } else { SourceType::script() };
    Parser::new(arena, text, goal).with_options(ParseOptions { enable_ident_hashes: false, ..ParseOptions::default() })
}

fn first_error<'a>(parsed: &'a ParserReturn, context: Context) -> Option<(&'a str, Span)> {
    // The parser cannot be told that an `eval` is inside a function.
    let excused = |message: &str| context.contains(Context::NEW_TARGET) && message.starts_with("Unexpected new.target");
    let error = parsed.diagnostics.iter().find(|error| !excused(&error.message))?;
    let label = error.labels.iter().find(|label| label.primary()).or(error.labels.first());
    Some((&error.message, label.map_or(Span::empty(0), |label| label.span())))
}
