//! Regular expressions: a compiler and a backtracking matcher that know nothing of values or the heap.
//!
//! A pattern goes through `source` (made fit for the parser), `oxc_regular_expression`, `lower` (to a `tree` with the
//! flags applied) and `compile` (to a `program`). To search, `scan` proposes start positions and `matcher` tries them.
//! Where too many of those fail, a `dfa` passes over the hopeless ones.
//! The front end recurses on the pattern, so a deep one gets a stack of its own. Matching never recurses.

mod case;
mod char_set;
mod class;
mod compile;
mod dfa;
mod flags;
mod guard;
mod lower;
mod matcher;
mod probes;
mod program;
mod property;
mod property_alias;
mod scan;
mod scratch;
mod source;
mod subject;
mod tail;
#[cfg(test)]
mod tests;
mod tree;
mod trie;

use corosensei::stack::DefaultStack;
use oxc_allocator::Allocator;
use oxc_regular_expression::{LiteralParser, Options, ast};

use crate::text::Chars;
pub use dfa::Automaton;
pub use flags::Flags;
use program::Program;
use scan::Scanner;
pub use scratch::Scratch;
use source::Source;

/// Why a pattern is refused, in the words that end the error message.
type Reason = &'static str;

const TOO_LARGE: Reason = "Regular expression too large";

/// Why a search ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchError {
    Interrupted,
    StackLimit,
}

/// What a search has used since it last polled.
#[derive(Clone, Copy)]
pub struct Progress {
    pub steps: u64,
    /// What the automaton has grown by.
    pub bytes: usize,
}

/// Called every few thousand steps, it ends the search by returning true.
type Poll<'a> = &'a dyn Fn(Progress) -> bool;

/// The first place in a subject at which a match might begin.
#[derive(Clone, Copy)]
pub struct Start {
    position: usize,
    sticky: bool,
}

/// A name and the groups that bear it, of which at most one takes part in a match.
#[derive(Debug)]
pub struct GroupName {
    pub name: String,
    pub groups: Vec<u32>,
}

/// A compiled pattern. It is immutable, so realms and threads can share it.
pub struct Regex {
    flags: Flags,
    group_names: Vec<GroupName>,
    program: Program,
    scanner: Scanner,
}

impl Regex {
    /// About the most memory that compiling `source` can take. Nearly all of it is for the syntax tree and for classes,
    /// of which a Unicode property's can have a thousand ranges.
    pub fn bytes_to_compile(source: Chars) -> usize {
        const PER_UNIT: usize = 128;
        const PER_PROPERTY: usize = 32 << 10;
        /// A property such as `RGI_Emoji` holds thousands of strings.
        const PER_PROPERTY_OF_STRINGS: usize = 2 << 20;
        let has_at = |index: usize, text: &str| {
            (index..).zip(text.bytes()).all(|(at, byte)| source.get(at) == Some(byte.into()))
        };
        let mut bytes = PER_UNIT * source.len();
        for (index, unit) in source.iter().enumerate() {
            if unit == u16::from(b'\\') && (has_at(index + 1, "p{") || has_at(index + 1, "P{")) {
                let is_of_strings = has_at(index + 3, "RGI_") || has_at(index + 3, "Basic_");
                bytes += if is_of_strings { PER_PROPERTY_OF_STRINGS } else { PER_PROPERTY };
            }
        }
        bytes
    }

    /// Compiles a pattern, or gives the message of its `SyntaxError`.
    pub fn compile(pattern: Chars, flags: Flags) -> Result<Self, String> {
        let ((program, scanner), source) = with_syntax_tree(pattern, flags, |syntax, source| {
            let tree = lower::lower(syntax, source, flags)?;
            let program = compile::compile(&tree, source.capture_count, flags);
            let scanner = Scanner::new(&tree, &program);
            Ok((program, scanner))
        })?;
        Ok(Self { flags, group_names: source.names, program, scanner })
    }

    /// The number of captures, counting the whole match as capture 0.
    pub fn capture_count(&self) -> usize {
        self.program.capture_count as usize
    }

    /// The distinct group names, in order of first appearance.
    pub fn group_names(&self) -> &[GroupName] {
        &self.group_names
    }

    /// Roughly how much memory the pattern owns.
    pub fn heap_bytes(&self) -> usize {
        let names = self.group_names.iter().map(|name| size_of_val(name) + name.name.len() + 4 * name.groups.len());
        self.program.heap_bytes() + self.scanner.heap_bytes() + names.sum::<usize>()
    }

    /// Where to begin a search from `start` on, or only at `start` if `sticky`. Gives `None` if there can be no match.
    #[inline]
    pub fn first_start(&self, subject: Chars, start: usize, sticky: bool) -> Option<Start> {
        match subject {
            Chars::Latin1(units) => matcher::first_start(self, units, start, sticky),
            Chars::Utf16(units) => matcher::first_start(self, units, start, sticky),
        }
    }

    /// Looks for the first match, and leaves its captures in `scratch`. `automaton` must be used with no other pattern.
    #[inline]
    pub fn exec(
        &self,
        subject: Chars,
        start: Start,
        scratch: &mut Scratch,
        automaton: &Automaton,
        poll: Poll,
    ) -> Result<bool, MatchError> {
        match subject {
            Chars::Latin1(units) => matcher::search(self, units, start, scratch, automaton, poll),
            Chars::Utf16(units) => matcher::search(self, units, start, scratch, automaton, poll),
        }
    }
}

/// Checks a pattern's syntax without compiling it.
pub fn validate(pattern: Chars, flags: Flags) -> Result<(), String> {
    with_syntax_tree(pattern, flags, |_, _| Ok(())).map(drop)
}

/// Parses a pattern and runs `consume` on it, with enough stack for both to recurse.
fn with_syntax_tree<T>(
    pattern: Chars,
    flags: Flags,
    consume: impl FnOnce(&ast::Pattern, &Source) -> Result<T, Reason>,
) -> Result<(T, Source), String> {
    const DEPTH_ON_CALLERS_STACK: usize = 8;
    const STACK_PER_LEVEL: usize = 48 << 10;

    let message = |reason| format!("Invalid regular expression: /{}/{flags}: {reason}", pattern.to_string_lossy());
    let source = Source::prepare(pattern, flags).map_err(message)?;
    let run = || {
        let allocator = Allocator::default();
        let mode = if flags.contains(Flags::UNICODE_SETS) { Some("v") } else { flags.is_unicode().then_some("u") };
        let syntax = LiteralParser::new(&allocator, &source.text, mode, Options::default()).parse();
        consume(&syntax.map_err(|error| source::reason_for(&error.message))?, &source)
    };
    let result = if source.depth <= DEPTH_ON_CALLERS_STACK {
        run()
    } else {
        DefaultStack::new(source.depth * STACK_PER_LEVEL)
            .map_or(Err(TOO_LARGE), |stack| corosensei::on_stack(stack, run))
    };
    Ok((result.map_err(message)?, source))
}
