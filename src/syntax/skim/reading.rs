//! One way to read a source as tokens.

use std::mem;

use oxc_span::Span;
use oxc_syntax::identifier::is_irregular_whitespace;

use super::guesses::Guesses;
use super::keyword::Keyword;
use super::level::{Level, Opener, Seen};
use super::lexical;
use crate::syntax::nesting::ABSURD_DEPTH;

/// How many tokens take as much memory as a function does by itself, in the tree and in the compiler.
const FUNCTION_TOKENS: usize = 8;
const DEPTH_CHECK_PERIOD: usize = 256;

/// What the last token says about the next one.
#[derive(Clone, Copy, Default, PartialEq)]
enum Previous {
    /// An operand or a statement must follow.
    #[default]
    Operator,
    /// `=>`.
    Arrow,
    Semicolon,
    /// A name must follow, and is no keyword.
    Dot,
    /// `if` or the like.
    HeadKeyword,
    /// A name, a literal or `]`.
    Operand,
    /// The `)` of anything but a head.
    Parenthesis,
    /// A `}`, which may end a statement or an operand.
    Brace,
    /// It may or may not end an operand.
    Unknown,
}

/// Why a reading stopped.
pub(super) enum Stop {
    /// It has come as far as it was asked to, or to the end.
    Arrived,
    /// It has just passed something at which the parser would give up.
    Error,
    /// The next token can be read in two ways. Call [`Reading::take_operator`] or [`Reading::take_literal`].
    Doubt,
    TooDeep,
}

/// Whether there are other readings of the source at the moment.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Company {
    Alone,
    Rivals,
}

#[derive(Clone, Default)]
pub(super) struct Reading {
    pub at: usize,
    tokens: usize,
    functions: usize,
    previous: Previous,
    is_on_new_line: bool,
    level: Level,
    outer: Vec<Level>,
}

impl Reading {
    pub fn new(text: &str) -> Reading {
        let at = if text.starts_with("#!") { lexical::line_end(text.as_bytes(), 0) } else { 0 };
        Reading { at, is_on_new_line: true, ..Reading::default() }
    }

    /// The tokens that have been read, with more for each function.
    pub fn weighted_tokens(&self) -> usize {
        self.tokens + self.functions * FUNCTION_TOKENS
    }

    pub fn open_brackets(&self) -> usize {
        self.outer.len()
    }

    /// The most steps on any way into what has been read.
    pub fn height(&self) -> u32 {
        let mut inner = self.level;
        for mut level in self.outer.iter().rev().copied() {
            level.enclose(&inner);
            inner = level;
        }
        inner.height()
    }

    /// Takes in `other` if the two will read the rest of the source alike.
    pub fn try_merge(&mut self, other: &Reading) -> bool {
        let is_alike = self.at == other.at
            && self.previous == other.previous
            && self.is_on_new_line == other.is_on_new_line
            && self.openers().eq(other.openers());
        if is_alike {
            self.tokens = self.tokens.max(other.tokens);
            self.functions = self.functions.max(other.functions);
            self.level.merge(&other.level);
            for (level, rival) in self.outer.iter_mut().zip(&other.outer) {
                level.merge(rival);
            }
        }
        is_alike
    }

    fn openers(&self) -> impl Iterator<Item = Opener> {
        self.outer.iter().chain([&self.level]).rev().map(|level| level.opener)
    }

    /// Reads the tokens that start before `limit`.
    pub fn advance(&mut self, text: &str, limit: usize, company: Company, guesses: &mut Guesses) -> Stop {
        let source = text.as_bytes();
        let starts = &source[..limit];
        while let Some(&byte) = starts.get(self.at) {
            let start = self.at;
            self.at += 1;
            let mut is_valid = true;
            match byte {
                b' ' | b'\t' | 0x0B | 0x0C => continue,
                b'\n' | b'\r' => {
                    self.start_line();
                    self.at = lexical::spaces_end(source, self.at);
                    continue;
                }
                b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | b'#' => {
                    self.at = lexical::ascii_word_end(source, self.at);
                    match source.get(self.at) {
                        Some(b'\\' | 0x80..) => self.read_unusual_word(text, start),
                        _ => self.read_word(&source[start..self.at]),
                    }
                }
                b'0'..=b'9' => {
                    self.at = lexical::number_end(source, start);
                    self.read_leaf();
                }
                b'"' | b'\'' => {
                    let end = lexical::string_end(source, self.at, byte);
                    is_valid = end.is_ok();
                    self.at = end.unwrap_or_else(|line_end| line_end);
                    self.read_leaf();
                }
                b'`' => {
                    self.step();
                    is_valid = self.read_template(source);
                }
                b'(' => self.open_parenthesis(),
                b'[' | b'{' => {
                    let previous = self.previous;
                    self.open(if byte == b'[' { Opener::Bracket } else { Opener::Brace });
                    match previous {
                        _ if company == Company::Rivals => {}
                        Previous::Operator => guesses.look_for_data(text, start),
                        Previous::Parenthesis | Previous::Arrow if byte == b'{' => {
                            self.level.body_start = start as u32;
                            self.functions += 1;
                        }
                        _ => {}
                    }
                }
                b')' => is_valid = self.close_parenthesis(),
                b']' => {
                    is_valid = self.close() == Opener::Bracket;
                    self.previous = Previous::Operand;
                }
                b'}' => is_valid = self.close_brace(text, company, guesses),
                b',' => {
                    self.level.read_comma();
                    self.previous = Previous::Operator;
                }
                b';' => {
                    self.level.forget_links();
                    self.previous = Previous::Semicolon;
                }
                b':' => {
                    self.level.read_colon();
                    self.previous = Previous::Operator;
                }
                b'.' => self.read_dot(source),
                b'/' => match source.get(self.at) {
                    Some(b'/') => {
                        self.at = lexical::line_end(source, self.at);
                        continue;
                    }
                    Some(b'*') => {
                        self.skip_block_comment(source);
                        continue;
                    }
                    _ if self.is_slash_in_doubt() => return self.doubt(start),
                    _ if self.follows_operand() => self.read_binary_operator(),
                    _ => is_valid = self.read_regexp(source),
                },
                b'<' if source[self.at..].starts_with(b"!--") => return self.doubt(start),
                b'-' if self.is_on_new_line && source[self.at..].starts_with(b"->") => return self.doubt(start),
                b'!' | b'%' | b'&' | b'*' | b'+' | b'-' | b'<'..=b'@' | b'^' | b'|' | b'~' => {
                    self.read_operator(&source[start..]);
                }
                _ => match self.read_unusual(text, start) {
                    Some(is_word) => is_valid = is_word,
                    None => continue,
                },
            }
            self.is_on_new_line = false;
            self.tokens += 1;
            // Most tokens have one space after them, or none.
            if source.get(self.at) == Some(&b' ') {
                self.at += 1;
            }
            // A token adds little depth, so it is enough to look now and then.
            if self.tokens.is_multiple_of(DEPTH_CHECK_PERIOD) && self.level.depth() > ABSURD_DEPTH {
                return Stop::TooDeep;
            }
            if !is_valid {
                return Stop::Error;
            }
        }
        Stop::Arrived
    }

    fn doubt(&mut self, start: usize) -> Stop {
        self.at = start;
        Stop::Doubt
    }

    /// Reads the token in doubt as an operator.
    pub fn take_operator(&mut self, source: &[u8]) {
        let rest = &source[self.at..];
        self.at += 1;
        self.read_operator(rest);
        self.is_on_new_line = false;
    }

    /// Reads the token in doubt as a regular expression or an HTML comment, and tells whether it is a valid one.
    pub fn take_literal(&mut self, source: &[u8]) -> bool {
        if source[self.at] != b'/' {
            self.at = lexical::line_end(source, self.at);
            return true;
        }
        self.at += 1;
        self.is_on_new_line = false;
        self.read_regexp(source)
    }

    /// Whether the token in doubt is more likely to be an operator.
    pub fn favours_operator(&self, source: &[u8]) -> bool {
        source[self.at] == b'/' && self.follows_operand()
    }

    fn follows_operand(&self) -> bool {
        matches!(self.previous, Previous::Operand | Previous::Parenthesis)
    }

    fn is_slash_in_doubt(&self) -> bool {
        match self.previous {
            _ if self.level.seen.contains(Seen::TYPE) => true,
            Previous::Brace | Previous::Unknown => true,
            // A declaration such as `let a` can end with its line.
            Previous::Operand | Previous::Parenthesis => self.is_on_new_line,
            _ => false,
        }
    }

    fn start_line(&mut self) {
        self.is_on_new_line = true;
        if matches!(self.previous, Previous::Operand | Previous::Parenthesis | Previous::Brace | Previous::Unknown) {
            self.level.forget_links();
        }
    }

    fn skip_block_comment(&mut self, source: &[u8]) {
        let end = lexical::block_comment_end(source, self.at + 1);
        if lexical::line_end(&source[..end], self.at) < end {
            self.start_line();
        }
        self.at = end;
    }

    /// Counts a token that cannot go on with a statement past its semicolon.
    #[inline(always)]
    fn step(&mut self) {
        if self.previous == Previous::Semicolon {
            self.level.end_statement();
        }
        self.level.steps += 1;
    }

    /// Notes a word or a literal that cannot go on with a statement past an operand.
    #[inline(always)]
    fn begin_anew(&mut self) {
        let has_ended = match self.previous {
            Previous::Semicolon => return self.level.end_statement(),
            Previous::Operand | Previous::Parenthesis => self.is_on_new_line,
            Previous::Brace => true,
            _ => false,
        };
        if has_ended {
            self.level.forget_links();
            if !self.level.seen.contains(Seen::DECORATOR) {
                self.level.end_statement();
            }
        }
    }

    #[inline(always)]
    fn read_leaf(&mut self) {
        self.begin_anew();
        self.previous = Previous::Operand;
    }

    #[inline(always)]
    fn read_word(&mut self, word: &[u8]) {
        if self.previous == Previous::Dot {
            self.previous = Previous::Operand;
            return;
        }
        match Keyword::of(word) {
            Some(keyword) => self.read_keyword(keyword, word),
            None => self.read_leaf(),
        }
    }

    /// Reads a word that has escapes or is not ASCII. The parser takes an escaped keyword for the keyword.
    #[cold]
    fn read_unusual_word(&mut self, text: &str, start: usize) {
        let is_private = text[start..].starts_with('#');
        let (mut word, end) = lexical::word(text, start + usize::from(is_private));
        if is_private {
            word.insert(0, '#');
        }
        self.at = end;
        self.read_word(word.as_bytes());
    }

    /// Reads what starts with a backslash, a control character or one that is not ASCII. Gives `None` for white space,
    /// and otherwise whether it is a word.
    #[cold]
    fn read_unusual(&mut self, text: &str, start: usize) -> Option<bool> {
        let character = text[start..].chars().next()?;
        self.at = start + character.len_utf8();
        if matches!(character, '\u{2028}' | '\u{2029}') {
            self.start_line();
            return None;
        }
        if is_irregular_whitespace(character) {
            return None;
        }
        let (word, end) = lexical::word(text, start);
        self.at = self.at.max(end);
        self.read_word(word.as_bytes());
        Some(end > start)
    }

    fn read_keyword(&mut self, keyword: Keyword, word: &[u8]) {
        let may_continue = match keyword {
            Keyword::While => self.level.seen.contains(Seen::DO),
            Keyword::Else => true,
            Keyword::LaterHead | Keyword::Infix | Keyword::Extends | Keyword::BeforeType => {
                self.previous != Previous::Semicolon
            }
            _ => false,
        };
        if !may_continue {
            self.begin_anew();
        } else if self.previous == Previous::Brace {
            self.level.forget_links();
        }
        let level = &mut self.level;
        level.steps += 1;
        self.previous = match keyword {
            Keyword::Head | Keyword::LaterHead | Keyword::While => Previous::HeadKeyword,
            Keyword::PrefixOrName if self.previous == Previous::HeadKeyword && word == b"await" => {
                Previous::HeadKeyword
            }
            Keyword::Do => {
                level.seen.insert(Seen::DO);
                level.enter_statement(1);
                level.links += 1;
                Previous::Operator
            }
            Keyword::Else => {
                level.enter_statement(1);
                level.forget_links();
                Previous::Operator
            }
            Keyword::Prefix => {
                level.unary_links += 1;
                Previous::Operator
            }
            Keyword::PrefixOrName => {
                level.unary_links += 1;
                Previous::Unknown
            }
            Keyword::Leading => {
                if matches!(word, b"case" | b"default") {
                    level.forget_links();
                }
                Previous::Operator
            }
            Keyword::Infix => {
                level.unary_links = 0;
                Previous::Unknown
            }
            Keyword::Extends => {
                level.seen.insert(Seen::OPEN_LIST);
                level.unary_links += 1;
                Previous::Operator
            }
            Keyword::BeforeType => {
                level.seen.insert(Seen::OPEN_LIST | Seen::TYPE);
                level.unary_links = 0;
                Previous::Unknown
            }
            Keyword::Contextual => Previous::Unknown,
        };
    }

    fn read_dot(&mut self, source: &[u8]) {
        match source[self.at..] {
            [b'0'..=b'9', ..] => {
                self.at = lexical::number_end(source, self.at - 1);
                self.read_leaf();
            }
            [b'.', b'.', ..] => {
                self.at += 2;
                self.read_binary_operator();
            }
            _ => {
                self.level.steps += 1;
                self.previous = Previous::Dot;
            }
        }
    }

    fn read_regexp(&mut self, source: &[u8]) -> bool {
        let end = lexical::regexp_end(source, self.at);
        self.at = end.unwrap_or_else(|line_end| line_end);
        self.step();
        self.previous = Previous::Operand;
        end.is_ok()
    }

    fn read_template(&mut self, source: &[u8]) -> bool {
        let end = lexical::template_end(source, self.at);
        self.at = end.unwrap_or(source.len());
        self.previous = Previous::Operand;
        if end.is_some_and(|end| source[end - 1] == b'{') {
            self.open(Opener::Substitution);
        }
        end.is_some()
    }

    fn read_binary_operator(&mut self) {
        self.step();
        self.level.unary_links = 0;
        self.previous = Previous::Operator;
    }

    /// Reads the operator that `code` starts with. Its first byte has been passed.
    #[inline(always)]
    fn read_operator(&mut self, code: &[u8]) {
        let expects_operand = matches!(self.previous, Previous::Operator | Previous::Arrow | Previous::Semicolon);
        match code {
            [b'=' | b'!', b'=', b'=', ..] => {
                self.at += 2;
                self.read_binary_operator();
            }
            [b'=' | b'!', b'=', ..] | [b'?', b'?', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] => {
                self.at += 1;
                self.read_binary_operator();
            }
            [b'=', b'>', ..] => {
                self.at += 1;
                self.read_binary_operator();
                // A function takes the stack of two steps.
                self.level.steps += 1;
                self.level.links += 1;
                self.functions += 1;
                self.previous = Previous::Arrow;
            }
            [b'=', ..] => {
                self.read_binary_operator();
                self.level.links += 1;
            }
            [b'?', b'.', b'0'..=b'9', ..] => self.read_question_mark(),
            [b'?', b'.', ..] => self.read_binary_operator(),
            [b'?', ..] => self.read_question_mark(),
            [b'*', b'*', ..] => {
                self.at += 1;
                self.step();
                self.level.unary_links += 1;
                self.previous = Previous::Operator;
            }
            [b'+', b'+', ..] | [b'-', b'-', ..] => {
                self.at += 1;
                self.read_prefix_or_postfix(expects_operand);
            }
            [b'!' | b'~', ..] => self.read_prefix_or_postfix(expects_operand),
            [b'+' | b'-', ..] if expects_operand => self.read_prefix_or_postfix(expects_operand),
            [b'<', ..] => {
                self.at += usize::from(matches!(code, [_, b'=', ..]));
                self.read_binary_operator();
                // A list of types takes the stack of two steps.
                self.level.steps += 1;
                self.level.seen.insert(Seen::OPEN_LIST);
            }
            [b'>', b'=', b'>', ..] => self.read_binary_operator(),
            [b'>', b'=', ..] => {
                self.at += 1;
                self.read_binary_operator();
            }
            [b'>', ..] => {
                self.read_binary_operator();
                // It may end a list of types.
                self.previous = Previous::Unknown;
            }
            [b'@', ..] => {
                self.read_binary_operator();
                self.level.seen.insert(Seen::DECORATOR);
            }
            _ => self.read_binary_operator(),
        }
    }

    fn read_question_mark(&mut self) {
        self.read_binary_operator();
        self.level.start_conditional();
    }

    /// Reads `++`, `--` or a unary operator. TypeScript has a postfix `!`.
    fn read_prefix_or_postfix(&mut self, expects_operand: bool) {
        self.step();
        self.previous = if expects_operand {
            self.level.unary_links += 1;
            Previous::Operator
        } else if self.follows_operand() && !self.is_on_new_line {
            Previous::Operand
        } else {
            Previous::Unknown
        };
    }

    #[inline(always)]
    fn open(&mut self, opener: Opener) {
        self.step();
        let inner = self.level.inner(opener);
        self.outer.push(mem::replace(&mut self.level, inner));
        self.previous = Previous::Operator;
    }

    fn open_parenthesis(&mut self) {
        self.open(match self.previous {
            Previous::HeadKeyword if self.is_on_new_line => Opener::LikelyHead,
            Previous::HeadKeyword => Opener::Head,
            _ => Opener::Parenthesis,
        });
    }

    /// Leaves the current level, whatever opened it, and tells what did.
    #[inline(always)]
    fn close(&mut self) -> Opener {
        let opener = self.level.opener;
        if let Some(mut outer) = self.outer.pop() {
            outer.enclose(&self.level);
            self.level = outer;
        }
        opener
    }

    fn close_parenthesis(&mut self) -> bool {
        let opener = self.close();
        self.previous = match opener {
            Opener::Head => Previous::Operator,
            Opener::LikelyHead => Previous::Unknown,
            _ => {
                self.previous = Previous::Parenthesis;
                return opener == Opener::Parenthesis;
            }
        };
        self.level.enter_statement(2);
        self.level.links += 1;
        true
    }

    fn close_brace(&mut self, text: &str, company: Company, guesses: &mut Guesses) -> bool {
        let body_start = self.level.body_start;
        let opener = self.close();
        if opener == Opener::Substitution {
            return self.read_template(text.as_bytes());
        }
        match company {
            _ if body_start == 0 => {}
            Company::Alone => guesses.add_body(text, Span::new(body_start, self.at as u32)),
            Company::Rivals => guesses.dispute(body_start),
        }
        self.previous = Previous::Brace;
        opener == Opener::Brace
    }
}
