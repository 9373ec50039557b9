//! The guesses at where the bodies of functions are, which an outline leaves out.

use std::ops::Range;

use oxc_span::Span;
use rustc_hash::FxHashSet;

use super::lexical::token_start;

/// The lengths of the bodies that are worth leaving out.
const LENGTHS: Range<usize> = 128..128 << 10;

/// Whether or not a guess is a body, every reading of the source that gets into it pairs its two braces, or meets an
/// error first. So the bound on nesting also holds for the source without it, and for it alone.
#[derive(Default)]
pub(super) struct Bodies {
    /// The outermost ones, with their braces, in order.
    pub spans: Vec<Span>,
    /// The opening braces that one reading closed while there were others.
    disputed: FxHashSet<u32>,
}

impl Bodies {
    pub fn dispute(&mut self, start: u32) {
        self.disputed.insert(start);
    }

    pub fn add(&mut self, text: &str, span: Span) {
        if !LENGTHS.contains(&(span.size() as usize)) || self.disputed.contains(&span.start) {
            return;
        }
        // A directive would bear on the parameters, which are outside the body.
        if text[token_start(text, span.start as usize + 1)..].starts_with(['"', '\'']) {
            return;
        }
        self.spans.truncate(self.spans.partition_point(|inner| inner.start < span.start));
        self.spans.push(span);
    }
}
