//! Respells the keywords that the parser misreads, however many there are, at the cost of two more parses.
//!
//! Every word that looks like one gets an underscore for its last letter, which makes a plain name of it. The tree of
//! that text shows which of them were code, and not part of a literal or a comment. The others are put back, and the
//! text is parsed once more. The names in any tree that is made from it are then restored from the source.

use memchr::memmem;
use oxc_ast::ast::{
    BindingIdentifier, ForOfStatement, Ident, IdentifierName, IdentifierReference, LabelIdentifier, Program,
};
use oxc_ast_visit::{Visit, VisitMut, walk};
use oxc_span::{GetSpan, Span};
use rustc_hash::FxHashSet;

use super::{async_call, let_name, yield_operand};
use crate::syntax::skim::lexical::{is_in_word, token_start};

const KEYWORDS: [&str; 3] = ["async", "let", "yield"];
/// How far after a keyword its next few tokens are looked for. A word in a comment can seem to have a comment after
/// it that takes in the rest of the source, and there can be any number of those.
const LOOKAHEAD: usize = 4 << 10;

/// The words that have been given an underscore.
pub(in crate::syntax) struct Suspects(Vec<Span>);

impl Suspects {
    /// Respells them in `text`. Gives `None` if there are none.
    pub fn respell(text: &mut String) -> Option<Suspects> {
        let mut spans = Vec::new();
        for keyword in KEYWORDS {
            for start in memmem::find_iter(text.as_bytes(), keyword) {
                let end = start + keyword.len();
                if is_whole_word(text, start, end) && is_misread(text, start, end) {
                    spans.push(Span::new(start as u32, end as u32));
                }
            }
        }
        for span in &spans {
            text.replace_range(span.end as usize - 1..span.end as usize, "_");
        }
        (!spans.is_empty()).then_some(Suspects(spans))
    }

    /// Gives `text` its final spelling, given its tree and the `source` that it was made from.
    pub fn settle(self, text: &mut String, program: &Program, source: &str) {
        let mut names = Names::default();
        names.visit_program(program);
        let mut yields = Vec::new();
        for span in self.0 {
            let keyword = span.source_text(source);
            let is_name = names.starts.contains(&span.start);
            let must_be_refused = keyword == "let" && names.for_of_starts.contains(&span.start);
            if !is_name || must_be_refused || keyword == "yield" {
                text.replace_range(span.start as usize..span.end as usize, keyword);
            }
            if is_name && keyword == "yield" {
                yields.push(span.end as usize);
            }
        }
        // This erases comments, so it waits until the words in them have been put back.
        for end in yields {
            yield_operand::end_line(text, end);
        }
    }
}

fn is_whole_word(text: &str, start: usize, end: usize) -> bool {
    let joins = |character| is_in_word(character) || matches!(character, '\\' | '#');
    !text[..start].ends_with(joins) && !text[end..].starts_with(joins)
}

fn is_misread(text: &str, start: usize, end: usize) -> bool {
    let text = &text[..text.floor_char_boundary(end + LOOKAHEAD)];
    if token_start(text, end) > end + LOOKAHEAD / 2 {
        return false;
    }
    match &text[start..end] {
        "async" => async_call::is_misread(text, end),
        "let" => let_name::is_misread(text, end),
        _ => yield_operand::is_misread(text, start, end),
    }
}

/// Where the variables and labels that may have been respelled are.
#[derive(Default)]
struct Names {
    starts: FxHashSet<u32>,
    /// Where the targets of `for`-`of` loops start, which may not be with `let`.
    for_of_starts: FxHashSet<u32>,
}

impl Names {
    fn note(&mut self, name: &str, span: Span) {
        if name.ends_with('_') {
            self.starts.insert(span.start);
        }
    }
}

impl<'a> Visit<'a> for Names {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        self.note(&it.name, it.span);
    }

    fn visit_binding_identifier(&mut self, it: &BindingIdentifier<'a>) {
        self.note(&it.name, it.span);
    }

    fn visit_label_identifier(&mut self, it: &LabelIdentifier<'a>) {
        self.note(&it.name, it.span);
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'a>) {
        self.for_of_starts.insert(it.left.span().start);
        walk::walk_for_of_statement(self, it);
    }
}

/// Gives the respelled names in `program` their own spelling. Its positions plus `shift` are those of `source`.
pub fn restore_names(program: &mut Program, source: &str, shift: u32) {
    Restorer { source, shift }.visit_program(program);
}

struct Restorer<'s> {
    source: &'s str,
    shift: u32,
}

impl Restorer<'_> {
    fn restore(&self, name: &mut Ident, span: Span) {
        if !name.ends_with('_') {
            return;
        }
        let start = span.start.wrapping_add(self.shift) as usize;
        let written = self.source.get(start..start + span.size() as usize);
        if let Some(keyword) = KEYWORDS.into_iter().find(|&keyword| written == Some(keyword)) {
            *name = keyword.into();
        }
    }
}

impl<'a> VisitMut<'a> for Restorer<'_> {
    fn visit_identifier_reference(&mut self, it: &mut IdentifierReference<'a>) {
        self.restore(&mut it.name, it.span);
    }

    fn visit_binding_identifier(&mut self, it: &mut BindingIdentifier<'a>) {
        self.restore(&mut it.name, it.span);
    }

    fn visit_label_identifier(&mut self, it: &mut LabelIdentifier<'a>) {
        self.restore(&mut it.name, it.span);
    }

    /// The key of a shorthand property is the same word as its value.
    fn visit_identifier_name(&mut self, it: &mut IdentifierName<'a>) {
        self.restore(&mut it.name, it.span);
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn there_may_be_any_number() {
        let text = "let++; async(...list); for (yield of list);\n".repeat(10_000);
        assert!(is_accepted(&text));
        assert!(is_accepted("f() = 1; let++; async(...list).g() = 2; let = f() = 3, 4"));
    }

    #[test]
    fn comments_do_not_mislead() {
        assert!(is_accepted("function* g() { for (var a = yield /* yield in */ in b); }"));
        // It is a declaration, and so may not be the body of a label.
        assert!(!is_accepted(&format!("let++; a: let /*{}*/ [b] = c", " ".repeat(5000))));
    }
}
