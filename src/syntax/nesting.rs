//! The limit on nesting, and a scan that rejects an absurdly nested source before the parser spends memory on it.
//!
//! Safety does not depend on the scan, since the stack is large enough for any source. It is a guess, so it
//! rejects only what is far beyond the limit.

use std::ops::ControlFlow;

use super::SyntaxError;
use super::skim::{Mark, for_each_mark, is_in_word};

/// How deeply statements, expressions and patterns may nest. Flat chains (`a + b + ...`, `else if`) do not count.
pub(super) const MAX_DEPTH: u32 = 10_000;

const ABSURD_DEPTH: usize = 5 * MAX_DEPTH as usize;

/// Code is read token by token only once it has gone on for this many bytes with no semicolon or comma.
const ORDINARY_LENGTH: usize = 256;

pub(super) fn too_deep(offset: u32) -> SyntaxError {
    SyntaxError::new("The source is nested too deeply", offset)
}

pub(super) fn check(text: &str) -> Result<(), SyntaxError> {
    if text.len() <= ABSURD_DEPTH || !may_be_absurd(text.as_bytes()) {
        return Ok(());
    }
    let (mut chain, mut outer, mut unbroken) = (Chain::default(), Vec::new(), 0);
    let absurd = for_each_mark(text, |Mark { byte, at, mut plain, .. }| {
        unbroken += plain.len() + 1;
        let is_ordinary = unbroken < ORDINARY_LENGTH;
        if plain.iter().copied().any(is_break) {
            unbroken = 0;
        }
        if is_ordinary {
            (chain.links, plain) = (0, &[]);
        }
        while !plain.is_empty() && chain.depth() <= ABSURD_DEPTH {
            plain = chain.read_token(plain);
        }
        match byte {
            _ if chain.depth() > ABSURD_DEPTH => return ControlFlow::Break(at - plain.len()),
            b'(' | b'[' | b'{' => {
                outer.push(chain);
                chain = Chain { base: chain.depth() + 1, ..Chain::default() };
            }
            b')' | b']' | b'}' => {
                chain = outer.pop().unwrap_or_default();
                chain.read_group();
            }
            b'"' => chain.read_group(),
            _ => {}
        }
        ControlFlow::Continue(())
    });
    absurd.break_value().map_or(Ok(()), |at| Err(too_deep(at as u32)))
}

fn is_break(byte: u8) -> bool {
    matches!(byte, b';' | b',')
}

/// A quick test for many open brackets, or for a long way with no semicolon or comma. It takes no account of
/// strings or comments, and looks only between chunks.
fn may_be_absurd(bytes: &[u8]) -> bool {
    const CHUNK: usize = 128;
    fn count(chunk: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
        chunk.iter().map(|&byte| u8::from(wanted(byte))).sum::<u8>().into()
    }
    let (mut depth, mut unbroken) = (0usize, 0);
    bytes.chunks(CHUNK).any(|chunk| {
        depth += count(chunk, |byte| matches!(byte, b'(' | b'[' | b'{'));
        depth = depth.saturating_sub(count(chunk, |byte| matches!(byte, b')' | b']' | b'}')));
        unbroken = if count(chunk, is_break) == 0 { unbroken + CHUNK } else { 0 };
        depth.max(unbroken) > ABSURD_DEPTH
    })
}

/// What has been read since the last open bracket. A *link* is a prefix that holds all that comes after it, such as
/// `!`, `a =`, `x =>` or `if (a)`. Any other token is taken to end every link before it.
#[derive(Clone, Copy, Default)]
struct Chain {
    /// The depth at the open bracket.
    base: usize,
    links: usize,
    expects: Expected,
    /// Whether a colon would be that of a conditional, whose chains are flat, and not a label's.
    has_question: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Expected {
    #[default]
    Operand,
    Operator,
    /// The parentheses of an `if` or the like.
    Head,
}

impl Chain {
    fn depth(&self) -> usize {
        self.base + self.links
    }

    fn link(&mut self) {
        (self.links, self.expects) = (self.links + 1, Expected::Operand);
    }

    /// Reads a literal, or a pair of brackets with what is between them.
    fn read_group(&mut self) {
        if self.expects == Expected::Head { self.link() } else { self.expects = Expected::Operator }
    }

    /// Reads the first token of `code`, and gives the rest.
    fn read_token<'a>(&mut self, code: &'a [u8]) -> &'a [u8] {
        let (word, rest) = code.split_at(code.iter().take_while(|&&byte| is_in_word(byte)).count());
        if word.is_empty() {
            return self.read_operator(code.trim_ascii_start());
        }
        let ends_line = matches!(rest.iter().find(|&&byte| byte != b' '), Some(b'\n' | b'\r'));
        if self.expects == Expected::Operator {
            self.links = 0;
        }
        match word {
            b"if" | b"for" | b"while" | b"with" => self.expects = Expected::Head,
            b"case" => (self.links, self.expects) = (0, Expected::Operand),
            _ if ends_line => self.expects = Expected::Operator,
            b"new" | b"typeof" | b"void" | b"delete" | b"do" | b"await" | b"yield" => self.link(),
            b"async" => self.expects = Expected::Operand,
            _ => self.expects = Expected::Operator,
        }
        rest
    }

    fn read_operator<'a>(&mut self, code: &'a [u8]) -> &'a [u8] {
        let (length, is_link) = match (self.expects, code) {
            (_, []) => return code,
            (_, &[first, ..]) if is_in_word(first) => return code,
            (Expected::Operator, [b'.', rest @ ..]) => {
                return &rest[rest.iter().take_while(|&&byte| is_in_word(byte)).count()..];
            }
            (Expected::Operator, [b'=', b'=', ..] | [b'?', b'?' | b'.', ..]) => (2, false),
            (Expected::Operator, [b'=', b'>', ..] | [b'*', b'*', ..]) => (2, true),
            (Expected::Operator, [b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^', b'=', ..]) => (2, true),
            (Expected::Operator, [b'=' | b'?', ..]) | (Expected::Operand, [b'!' | b'~' | b'+' | b'-', ..]) => (1, true),
            (Expected::Operator, [b':', ..]) => (1, !std::mem::take(&mut self.has_question)),
            _ => (1, false),
        };
        self.has_question |= is_link && code[0] == b'?';
        (self.links, self.expects) = (if is_link { self.links + 1 } else { 0 }, Expected::Operand);
        &code[length..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refuses(piece: &str) -> bool {
        check(&piece.repeat(2 * ABSURD_DEPTH)).is_err()
    }

    #[test]
    fn prefixes_that_nest_are_refused() {
        let pieces = [
            "(",
            "`${",
            "!",
            "- ",
            "new ",
            "await ",
            "do ",
            "a=",
            "a.b[0] += ",
            "a**",
            "x=>",
            "async (x) => ",
            "a?",
            "label:",
            "if(1)",
            "while ('a') /**/\n",
            "x => a = !b.if ? ",
        ];
        assert_eq!(pieces.iter().find(|piece| !refuses(piece)), None);
    }

    #[test]
    fn flat_chains_are_not() {
        let pieces = [
            "a+",
            "!a&&",
            "-a-",
            "a==",
            "a!=",
            "a<=",
            "a??",
            "a?.",
            "a.new.",
            "f()",
            "a=1\n",
            "a=f()\n",
            "a=>{}\n",
            "a?b:",
            "a?x=>1:",
            "if(a){}",
            "if(a)b\nelse ",
            "if(a)yield\nelse ",
            "do{}while(a)",
            "yield\n",
            "a++\n",
            "++a\n",
            "case 1:",
            "case'a':",
            "a=async\n",
            "a:{}",
            "`a`",
            "'(['+",
            "/(/+",
            "//(\n",
            "a=`${b}`\n",
            "new A\n",
        ];
        assert_eq!(pieces.iter().find(|piece| refuses(piece)), None);
    }
}
