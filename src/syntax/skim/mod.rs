//! What can be known of a source before it is parsed: a bound on how deep it nests, and a guess at its functions.
//!
//! The bound is in *steps* (see [`level`]), and holds for any text, valid or not. It comes from the cheapest of three
//! counts that gives a modest figure: the length, the punctuation, or one pass over the tokens.
//!
//! Only a parser can always tell a regular expression from a division, or an HTML comment from operators. Where that is
//! in doubt, the pass follows both readings, until one meets an error or the two agree again, and keeps the worse
//! figure. If that gets too costly, and for JSX, whose text is not made of tokens, the punctuation gives the bound.

mod guesses;
mod keyword;
mod level;
pub(super) mod lexical;
mod reading;
#[cfg(test)]
mod tests;

use std::ops::Range;

use oxc_span::Span;

use self::guesses::Guesses;
use self::level::BRACKET_STEPS;
use self::reading::{Company, Reading, Stop};
use super::{Dialect, SyntaxError, nesting, outline};
use crate::bytecode::scopes::Measure;

/// For a source of up to this many bytes, the length is bound enough.
const SHORT: usize = 1 << 10;
const STEPS_PER_BYTE: usize = 1 + BRACKET_STEPS as usize;
/// Up to this many steps, the punctuation is bound enough.
const MODEST_STEPS: usize = 64 << 10;
/// The most readings that are followed at once.
const MAX_READINGS: usize = 16;
/// For each byte of source, how many bytes or open brackets may be gone over for the sake of doubts.
const DOUBT_BUDGET: usize = 8;

pub struct Skim {
    pub measure: Measure,
    /// What seem to be the outermost bodies and data literals of a long source, with their brackets, in order.
    pub(super) guesses: Vec<Span>,
}

impl Skim {
    /// Measures a source, or refuses it if it is too long or nests absurdly.
    pub fn of(text: &str, dialect: Dialect) -> Result<Skim, SyntaxError> {
        super::check_length(text.len())?;
        let steps = match text.len() {
            ..=SHORT => text.len() * STEPS_PER_BYTE,
            outline::LONG.. => return Skim::of_tokens(text, dialect),
            _ => steps_by_punctuation(text, &[]),
        };
        if steps > MODEST_STEPS {
            return Skim::of_tokens(text, dialect);
        }
        Ok(Skim { measure: Measure { steps, tokens: steps.min(text.len()) }, guesses: Vec::new() })
    }

    fn of_tokens(text: &str, dialect: Dialect) -> Result<Skim, SyntaxError> {
        let budget = if dialect == Dialect::Jsx { 0 } else { text.len().saturating_mul(DOUBT_BUDGET) };
        let mut pass = Pass { text, budget, rivals: Vec::new(), guesses: Guesses::default(), failed_height: 0 };
        let reading = pass.run()?;
        let height = reading.height().max(pass.failed_height) as usize;
        let steps = if pass.budget == 0 { steps_by_punctuation(text, &[]) } else { height };
        Ok(Skim { measure: Measure { steps, tokens: reading.weighted_tokens() }, guesses: pass.guesses.spans })
    }
}

/// Measures the `text` of a function, without the statements in `blanks`, given the measure of its `whole` source.
pub fn measure_function(text: &str, blanks: &[Range<usize>], whole: Measure) -> Measure {
    let length = text.len() - blanks.iter().map(Range::len).sum::<usize>();
    let mut steps = whole.steps.min(length * STEPS_PER_BYTE);
    if steps > SHORT * STEPS_PER_BYTE {
        steps = steps.min(steps_by_punctuation(text, blanks));
    }
    Measure { steps, tokens: whole.tokens.min(length * STEPS_PER_BYTE) }
}

/// A bound that needs no tokens. Every step has a byte that is not a letter, or is a keyword that ends at one.
fn steps_by_punctuation(text: &str, blanks: &[Range<usize>]) -> usize {
    let mut steps = 0;
    let mut start = 0;
    for blank in blanks {
        steps += weigh(&text.as_bytes()[start..blank.start]);
        start = blank.end;
    }
    steps + weigh(&text.as_bytes()[start..])
}

fn weigh(bytes: &[u8]) -> usize {
    /// The weight of a chunk fits in a byte, which lets the compiler add many bytes at once.
    const CHUNK: usize = 64;
    fn weigh_chunk(chunk: &[u8]) -> usize {
        let mut weight = 0u8;
        for &byte in chunk {
            weight += u8::from(!byte.is_ascii_alphabetic());
            weight += if matches!(byte, b'(' | b'[' | b'{' | b'<') { BRACKET_STEPS as u8 } else { 0 };
        }
        weight.into()
    }
    let (chunks, rest) = bytes.as_chunks::<CHUNK>();
    chunks.iter().map(|chunk| weigh_chunk(chunk)).sum::<usize>() + weigh_chunk(rest)
}

/// The pass over the tokens.
struct Pass<'a> {
    text: &'a str,
    /// What may still be spent on doubts. At zero the pass follows only the likelier reading, and proves nothing.
    budget: usize,
    /// The readings other than the one that is being advanced.
    rivals: Vec<Reading>,
    guesses: Guesses,
    /// The greatest height that any reading had when it was dropped.
    failed_height: u32,
}

impl Pass<'_> {
    /// Reads the whole source, and gives the last reading left.
    fn run(&mut self) -> Result<Reading, SyntaxError> {
        let length = self.text.len();
        let mut reading = Reading::new(self.text);
        loop {
            let start = reading.at;
            // Rivals go a token at a time, so that they meet.
            let company = if self.rivals.is_empty() { Company::Alone } else { Company::Rivals };
            let limit = if company == Company::Alone { length } else { length.min(start + 1) };
            let stop = reading.advance(self.text, limit, company, &mut self.guesses);
            if company == Company::Rivals {
                self.spend(reading.at - start);
            }
            let is_over = match stop {
                Stop::TooDeep => return Err(nesting::too_deep(reading.at as u32 - 1)),
                Stop::Arrived => start == length,
                Stop::Error => true,
                Stop::Doubt => {
                    self.fork(&mut reading);
                    false
                }
            };
            // The last reading goes on past an error, since an outline may leave the error out.
            if is_over && let Some(rival) = self.rivals.pop() {
                self.spend(reading.open_brackets());
                self.failed_height = self.failed_height.max(reading.height());
                reading = rival;
            } else if reading.at == length && self.rivals.is_empty() {
                return Ok(reading);
            }
            self.take_turns(&mut reading);
        }
    }

    fn spend(&mut self, cost: usize) {
        self.budget = self.budget.saturating_sub(cost);
    }

    /// Has `reading` take the token in doubt one way, and a new rival the other.
    fn fork(&mut self, reading: &mut Reading) {
        let source = self.text.as_bytes();
        if self.rivals.len() == MAX_READINGS {
            self.budget = 0;
        }
        if self.budget == 0 {
            if reading.favours_operator(source) {
                reading.take_operator(source);
            } else {
                reading.take_literal(source);
            }
            return;
        }
        let mut rival = reading.clone();
        let is_valid = rival.take_literal(source);
        self.spend(rival.at - reading.at + reading.open_brackets());
        if is_valid {
            self.rivals.push(rival);
        }
        reading.take_operator(source);
    }

    /// Makes `reading` the one that is furthest behind, and merges into it those that agree with it.
    fn take_turns(&mut self, reading: &mut Reading) {
        if self.budget == 0 {
            self.rivals.clear();
        }
        for rival in &mut self.rivals {
            if rival.at < reading.at {
                std::mem::swap(rival, reading);
            }
        }
        let level_with_it = self.rivals.iter().filter(|rival| rival.at == reading.at).count();
        self.spend(level_with_it * reading.open_brackets());
        self.rivals.retain(|rival| !reading.try_merge(rival));
    }
}
