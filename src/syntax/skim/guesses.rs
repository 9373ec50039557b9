//! The guesses at what an outline can leave out: the bodies of functions, and literals that hold only data.

use std::ops::Range;

use oxc_span::Span;
use rustc_hash::FxHashSet;

use super::lexical::token_start;
use crate::syntax::outline::SHORTEST_BLANK;
use crate::syntax::{data, outline};

/// The lengths of the bodies that are worth leaving out.
const LENGTHS: Range<usize> = SHORTEST_BLANK..128 << 10;

/// Whether or not a guess is right, every reading of the source that gets into it pairs its two brackets, or meets an
/// error first. So the bound on nesting also holds for the source without it, and for it alone.
#[derive(Default)]
pub(super) struct Guesses {
    /// The outermost ones, with their brackets, in order.
    pub spans: Vec<Span>,
    /// The opening braces that one reading closed while there were others.
    disputed: FxHashSet<u32>,
    /// The end of the last literal that was found to be data.
    data_end: usize,
    scratch: String,
}

impl Guesses {
    pub fn dispute(&mut self, start: u32) {
        self.disputed.insert(start);
    }

    pub fn add_body(&mut self, text: &str, span: Span) {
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

    /// Looks for data at a bracket that opens where an operand or a statement must.
    #[inline]
    pub fn look_for_data(&mut self, text: &str, start: usize) {
        let follows_head = || text.as_bytes()[..start].trim_ascii_end().ends_with(b")");
        if start >= self.data_end && text.len() >= outline::LONG && !follows_head() {
            self.add_data(text, start);
        }
    }

    fn add_data(&mut self, text: &str, start: usize) {
        self.scratch.clear();
        let Some(end) = data::read_as_json(text, start, &mut self.scratch) else { return };
        self.data_end = end;
        // A pair of braces with only comments in it is most likely a block.
        if end - start >= SHORTEST_BLANK && self.scratch != "{}" {
            self.spans.push(Span::new(start as u32, end as u32));
        }
    }
}
