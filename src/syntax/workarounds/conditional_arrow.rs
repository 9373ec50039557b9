//! TypeScript's `a ? (b) : c => d`, in which `(b) : c =>` could also start an arrow function with a return type.
//!
//! tsc and oxc both try the arrow function, and keep it if another colon follows. oxc 0.146 departs from tsc in three
//! ways:
//!
//! 1. It takes any token for the `=>` of a function type, so the `(): T` of `(b) : (): T => d` passes for a type.
//! 2. It only tries `(): T => d`, which to tsc can be nothing but an arrow function.
//! 3. In the body of such a certain arrow function tsc allows a return type freely. oxc still asks for the colon, so it
//!    ends that body early, and keeps a try around it that tsc would abandon.
//!
//! The cure is to parse again with *marks* in the text that leave oxc no choice, and to take them out of the tree.

use std::collections::BTreeMap;

use oxc_allocator::{Allocator, StringBuilder};
use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, VisitMut, walk, walk_mut};
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType, Span};
use rustc_hash::FxHashSet;

use crate::syntax::{Context, SyntaxError, first_error};

/// How many of the `) :` before a syntax error are suspected of causing it.
const SUSPECTS: usize = 8;
/// How much of the text after a `) :` is read in search of a return type. That text may be inside a string, so this
/// also bounds how much deeper the parser goes than the source's own nesting.
const LOOKAHEAD: usize = 256;

/// Parses TypeScript as tsc does. The spans are those of `text`.
pub fn parse<'a>(arena: &'a Allocator, text: &'a str, language: SourceType) -> Result<Program<'a>, SyntaxError> {
    match attempt(arena, text, language, &Marks::default()) {
        Ok((program, findings)) if !findings.has_kept_try => return Ok(program),
        Err(error) if !language.is_typescript() => return Err(error),
        _ => {}
    }
    let mut marks = find_marks(text, language)?;
    let (mut program, _) = attempt(arena, text, language, &marks)?;
    marks.visit_program(&mut program);
    for comment in &mut program.comments {
        marks.visit_span(&mut comment.span);
    }
    program.source_text = text;
    Ok(program)
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    /// `(b)!` means the same as `(b)`, and cannot be a list of parameters.
    NotParameters,
    /// `(..._)` can be nothing but a list of parameters.
    Parameters,
}

impl Mark {
    fn text(self) -> &'static str {
        match self {
            Mark::NotParameters => "!",
            Mark::Parameters => "..._",
        }
    }
}

/// Each mark, by its offset in the written text.
#[derive(Clone, Default)]
struct Marks(BTreeMap<u32, Mark>);

impl Marks {
    fn apply<'a>(&self, arena: &'a Allocator, text: &'a str) -> &'a str {
        if self.0.is_empty() {
            return text;
        }
        let mut marked = StringBuilder::with_capacity_in(text.len(), arena);
        let mut copied = 0;
        for (&offset, mark) in &self.0 {
            marked.push_str(&text[copied..offset as usize]);
            marked.push_str(mark.text());
            copied = offset as usize;
        }
        marked.push_str(&text[copied..]);
        marked.into_str()
    }

    /// The offset in the written text for one in the marked text.
    fn written(&self, mut offset: u32) -> u32 {
        for (&place, mark) in &self.0 {
            if offset <= place {
                break;
            }
            offset = offset.saturating_sub(mark.text().len() as u32).max(place);
        }
        offset
    }
}

/// Makes the tree of the marked text that of the written text. A `!` stays, to be dropped with the types.
impl<'a> VisitMut<'a> for Marks {
    fn visit_span(&mut self, span: &mut Span) {
        *span = Span::new(self.written(span.start), self.written(span.end));
    }

    fn visit_formal_parameters(&mut self, parameters: &mut FormalParameters<'a>) {
        walk_mut::walk_formal_parameters(self, parameters);
        parameters.rest.take_if(|rest| rest.span.is_empty());
    }
}

/// The marks with which oxc reads `text` as tsc does.
fn find_marks(text: &str, language: SourceType) -> Result<Marks, SyntaxError> {
    let mut marks = Marks(colon_places(text).filter_map(|end| evident_mark(text, end, language)).collect());
    loop {
        let end = match examine(text, language, &marks) {
            Err(error) => culprit(text, language, &marks, error.offset).ok_or(error)?,
            Ok(Findings { misread: Some(Misread { end, inner }), .. }) => {
                // The search for a culprit may have taken the inner one for it.
                marks.0.retain(|&offset, _| Some(offset) != inner);
                end
            }
            Ok(Findings { in_code, .. }) => {
                // The text was searched without regard to strings, templates and comments.
                marks.0.retain(|offset, _| in_code.contains(offset));
                return Ok(marks);
            }
        };
        if marks.0.insert(end, Mark::NotParameters).is_some() {
            return Err(SyntaxError::new(
                "This arrow function in a conditional is ambiguous: put it in parentheses",
                end,
            ));
        }
    }
}

/// The end of each `)` that a colon follows.
fn colon_places(text: &str) -> impl Iterator<Item = u32> {
    let ends = text.match_indices(')').map(|(at, _)| at + 1);
    ends.filter(|&end| skip_trivia(&text[end..]).starts_with(':')).map(|end| end as u32)
}

/// What oxc would make of the text after a `)`, if it starts with a colon, a type and `=>`.
#[derive(PartialEq)]
enum ReturnType {
    True,
    False,
}

fn return_type(after: &str, language: SourceType) -> Option<ReturnType> {
    let rest = skip_trivia(after).strip_prefix(':')?;
    let probe = format!("0 as {}", &rest[..rest.floor_char_boundary(LOOKAHEAD)]);
    // The parser stops where the type ends, and only a second parse of that much gives a tree.
    let arena = Allocator::default();
    let errors = Parser::new(&arena, &probe, language).parse_expression().err()?;
    let stop = errors.iter().next()?.labels.first()?.span().start;
    let (probe, _) = probe.split_at_checked(stop as usize).filter(|(_, rest)| rest.starts_with("=>"))?;
    let Ok(Expression::TSAsExpression(cast)) = Parser::new(&arena, probe, language).parse_expression() else {
        return None;
    };
    Some(if is_false_type(&cast.type_annotation, probe) { ReturnType::False } else { ReturnType::True })
}

/// The mark for the first two departures, if the text around the `)` that ends at `end` shows one.
fn evident_mark(text: &str, end: u32, language: SourceType) -> Option<(u32, Mark)> {
    let (before, after) = text.split_at(end as usize);
    if return_type(after, language)? == ReturnType::False {
        return Some((end, Mark::NotParameters));
    }
    let lead = before.strip_suffix(')')?.trim_end().strip_suffix('(')?.trim_end();
    let lead = lead.strip_suffix("async").unwrap_or(lead).trim_end();
    (lead.ends_with(['?', ':', '=']) || lead.ends_with("=>")).then_some((end - 1, Mark::Parameters))
}

/// Whether a type that was parsed from `text` is a function type with something else for its `=>`.
fn is_false_type(annotation: &TSType, text: &str) -> bool {
    let result = match annotation {
        TSType::TSFunctionType(function) => &function.return_type,
        TSType::TSConstructorType(constructor) => &constructor.return_type,
        _ => return false,
    };
    !result.span.source_text(text).starts_with("=>") || is_false_type(&result.type_annotation, text)
}

fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.get(..2) {
            Some("//") => "\n",
            Some("/*") => "*/",
            _ => return text,
        };
        text = text[2..].split_once(end).map_or("", |(_, rest)| rest);
    }
}

/// The nearest place for a `!` that gets the parser furthest past the error at `offset`.
fn culprit(text: &str, language: SourceType, marks: &Marks, offset: u32) -> Option<u32> {
    let places: Vec<_> = colon_places(text).take_while(|&end| end <= offset).collect();
    let mut best = None;
    let mut furthest = offset;
    for end in places.into_iter().rev().take(SUSPECTS) {
        let mut marks = marks.clone();
        marks.0.insert(end, Mark::NotParameters);
        let reached = examine(text, language, &marks).err().map_or(u32::MAX, |error| error.offset);
        if reached > furthest {
            furthest = reached;
            best = Some(end);
        }
    }
    best
}

/// The first arrow function in a tree that tsc would not take for one.
struct Misread {
    /// Where its parameters end.
    end: u32,
    /// Where those of an arrow function inside it end, which oxc has missed.
    inner: Option<u32>,
}

/// What a tree shows. The offsets are in the written text.
#[derive(Default)]
struct Findings {
    /// Whether oxc has tried an arrow function and kept it, as it does in any tree that it has misread.
    has_kept_try: bool,
    misread: Option<Misread>,
    /// Where there is a `!` or a rest parameter, which may be a mark.
    in_code: FxHashSet<u32>,
}

fn attempt<'a>(
    arena: &'a Allocator,
    written: &'a str,
    language: SourceType,
    marks: &Marks,
) -> Result<(Program<'a>, Findings), SyntaxError> {
    let text = marks.apply(arena, written);
    let parsed = Parser::new(arena, text, language).parse();
    if let Some((message, span)) = first_error(&parsed, Context::empty()) {
        return Err(SyntaxError::new(message, marks.written(span.start)));
    }
    let mut search = Search { written, text, language, marks, findings: Findings::default() };
    search.visit_program(&parsed.program);
    Ok((parsed.program, search.findings))
}

/// Parses in an arena of its own, so that the tree is not kept.
fn examine(text: &str, language: SourceType, marks: &Marks) -> Result<Findings, SyntaxError> {
    attempt(&Allocator::default(), text, language, marks).map(|(_, findings)| findings)
}

struct Search<'t> {
    written: &'t str,
    /// The text that was parsed, with its marks.
    text: &'t str,
    language: SourceType,
    marks: &'t Marks,
    findings: Findings,
}

impl Search<'_> {
    /// Follows the consequent of a conditional to its last operand, in search of the third departure.
    fn check_consequent(&mut self, conditional: &ConditionalExpression) {
        let mut last = &conditional.consequent;
        let mut tried = None;
        let mut allows_return_type = false;
        loop {
            last = match last {
                Expression::ConditionalExpression(inner) => &inner.alternate,
                Expression::AssignmentExpression(assignment) => &assignment.right,
                Expression::ArrowFunctionExpression(arrow) => {
                    allows_return_type |= self.is_certain(arrow);
                    if arrow.return_type.is_some() && !allows_return_type {
                        self.findings.has_kept_try = true;
                        tried = Some(arrow);
                    }
                    let Some(body) = arrow.body.as_expression() else { return };
                    body
                }
                _ => break,
            };
        }
        // To tsc the colon that seemed to follow the try would belong to an arrow function inside it.
        if let Some(arrow) = tried.filter(|_| allows_return_type) {
            let operand = Span::new(self.marks.written(last.span().start), self.marks.written(last.span().end));
            if self.could_start_arrow(operand) {
                self.report(arrow, Some(operand.end));
            }
        }
    }

    /// Whether tsc knows an arrow function for one by its first few tokens.
    fn is_certain(&self, arrow: &ArrowFunctionExpression) -> bool {
        if arrow.type_parameters.is_some() {
            return self.language.is_jsx();
        }
        arrow.params.items.first().is_none_or(|first| {
            first.pattern.is_binding_identifier() && (first.optional || first.type_annotation.is_some())
        })
    }

    /// Whether an operand, as it was written, could be parameters with a return type after them.
    fn could_start_arrow(&self, operand: Span) -> bool {
        let (before, after) = self.written.split_at(operand.end as usize);
        if !before.ends_with(')') {
            return false;
        }
        let probe = format!("{} => 0", &before[operand.start as usize..]);
        let arena = Allocator::default();
        let parsed = Parser::new(&arena, &probe, self.language).parse_expression();
        matches!(parsed, Ok(Expression::ArrowFunctionExpression(_)))
            && return_type(after, self.language) == Some(ReturnType::True)
    }

    fn report(&mut self, arrow: &ArrowFunctionExpression, inner: Option<u32>) {
        self.findings.has_kept_try = true;
        self.findings.misread.get_or_insert(Misread { end: self.marks.written(arrow.params.span.end), inner });
    }

    fn note_possible_mark(&mut self, offset: u32) {
        if !self.marks.0.is_empty() {
            self.findings.in_code.insert(self.marks.written(offset));
        }
    }
}

impl<'a> Visit<'a> for Search<'_> {
    fn visit_conditional_expression(&mut self, conditional: &ConditionalExpression<'a>) {
        self.check_consequent(conditional);
        walk::walk_conditional_expression(self, conditional);
    }

    fn visit_arrow_function_expression(&mut self, arrow: &ArrowFunctionExpression<'a>) {
        if arrow.return_type.as_ref().is_some_and(|result| is_false_type(&result.type_annotation, self.text)) {
            self.report(arrow, None);
        }
        if let Some(rest) = &arrow.params.rest {
            self.note_possible_mark(rest.span.start);
        }
        walk::walk_arrow_function_expression(self, arrow);
    }

    fn visit_ts_non_null_expression(&mut self, assertion: &TSNonNullExpression<'a>) {
        self.note_possible_mark(assertion.span.end - 1);
        walk::walk_ts_non_null_expression(self, assertion);
    }
}
