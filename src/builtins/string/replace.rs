//! Replacing matches, of text or of a regular expression, with a template or with what a function returns.

use std::ops::Range;

use smallvec::SmallVec;

use crate::builtins::regexp::{Captures, Compiled};
use crate::runtime::prelude::*;
use crate::text::digit_value;

/// A longer string with one match shares its text with the result, so that a loop which strips one token after another
/// from its front takes linear time.
const MAX_COPIED: usize = 256;

/// The second argument of `replace`.
#[derive(Clone, Copy)]
pub enum Replacer {
    Function(Object),
    Template(JsStr),
}

impl Replacer {
    pub fn new(vm: &mut Vm, value: Value) -> JsResult<Replacer> {
        Replacer::without_conversion(value).map_or_else(|| value.to_string(vm).map(Replacer::Template), Ok)
    }

    #[inline]
    pub fn without_conversion(value: Value) -> Option<Replacer> {
        value.as_string().map(Replacer::Template).or_else(|| value.as_callable().map(Replacer::Function))
    }
}

/// A part of a template.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Text(Chars<'a>),
    Before,
    After,
    /// Capture 0 is the whole match.
    Capture(usize),
    Named(Chars<'a>),
}

/// What a template can refer to.
#[derive(Clone, Copy)]
pub struct Groups {
    /// How many captures there are, counting the whole match.
    pub count: usize,
    pub has_names: bool,
}

impl Groups {
    /// The reference at the start of `text`, which is a `$`, and its length.
    fn reference(self, text: Chars) -> Option<(Piece, usize)> {
        let digit = |index| digit_value(text.get(index)?, 10).map(|digit| digit as usize);
        let capture = |group, length| (1..self.count).contains(&group).then_some((Piece::Capture(group), length));
        match u8::try_from(text.get(1)?).ok()? {
            b'$' => Some((Piece::Text(text.slice(0..1)), 2)),
            b'&' => Some((Piece::Capture(0), 2)),
            b'`' => Some((Piece::Before, 2)),
            b'\'' => Some((Piece::After, 2)),
            b'<' if self.has_names => {
                text.find(Chars::Latin1(b">"), 2).map(|end| (Piece::Named(text.slice(2..end)), end + 1))
            }
            _ => {
                let first = digit(1)?;
                digit(2).and_then(|second| capture(10 * first + second, 3)).or(capture(first, 2))
            }
        }
    }

    /// The reading of a template by GetSubstitution (ECMA-262, sec-getsubstitution).
    pub fn pieces(mut self, mut template: Chars<'_>) -> impl Iterator<Item = Piece<'_>> {
        // No name starts after the last `>`, and looking for the end of each would take quadratic time.
        let last_close = if self.has_names { template.rfind(Chars::Latin1(b">"), usize::MAX) } else { None };
        let nameless_tail = template.len() - last_close.unwrap_or(0);
        std::iter::from_fn(move || {
            self.has_names &= template.len() > nameless_tail;
            let reference = if template.get(0)? == u16::from(b'$') { self.reference(template) } else { None };
            let (piece, length) = reference.unwrap_or_else(|| {
                let end = template.find(Chars::Latin1(b"$"), 1).unwrap_or(template.len());
                (Piece::Text(template.slice(0..end)), end)
            });
            template = template.skip(length);
            Some(piece)
        })
    }
}

/// The matches to replace. They are all found first, since a replacer function may run other searches.
pub struct Matches {
    /// The start and end of each capture of each match.
    offsets: SmallVec<[u32; 32]>,
    groups: Groups,
    pattern: Option<Gc<Compiled>>,
}

impl Matches {
    pub fn of_text() -> Matches {
        Matches { offsets: SmallVec::new(), groups: Groups { count: 1, has_names: false }, pattern: None }
    }

    pub fn of_pattern(pattern: Gc<Compiled>) -> Matches {
        let groups =
            Groups { count: pattern.regex.capture_count(), has_names: !pattern.regex.group_names().is_empty() };
        Matches { offsets: SmallVec::new(), groups, pattern: Some(pattern) }
    }

    /// Adds a match, and polls.
    #[inline]
    pub fn push(&mut self, vm: &mut Vm, offsets: &[u32]) -> JsResult<()> {
        offsets.iter().for_each(|&offset| self.offsets.push(offset));
        vm.reserve(size_of_val(self.offsets.as_slice()))
    }

    /// `string`, with each match replaced.
    #[inline]
    pub fn replace(&self, vm: &mut Vm, string: JsStr, replacer: Replacer) -> JsResult<Value> {
        if self.offsets.is_empty() {
            return Ok(string.into());
        }
        Ok(match replacer {
            Replacer::Function(function) => self.call_for_each(vm, string, function),
            Replacer::Template(template) => self.substitute(vm, string, template),
        }?
        .into())
    }

    /// Joins the text between the matches with what `replacement` writes for each.
    #[inline]
    fn splice(
        &self,
        vm: &mut Vm,
        string: JsStr,
        mut replacement: impl FnMut(&mut Vm, Captures, &mut StringBuilder) -> JsResult<()>,
    ) -> JsResult<JsStr> {
        if self.offsets.len() == 2 * self.groups.count && string.len() > MAX_COPIED {
            let (captures, mut middle) = (Captures(&self.offsets), StringBuilder::new());
            replacement(vm, captures, &mut middle)?;
            let (middle, Range { start, end }) = (middle.finish(vm)?, captures.whole());
            return string
                .substring(vm, 0, start)
                .concat(vm, middle)?
                .concat(vm, string.substring(vm, end, string.len()));
        }
        let chars = string.chars(vm);
        let (mut result, mut copied) = (StringBuilder::with_capacity(chars.len() + 16), 0);
        for captures in self.offsets.chunks_exact(2 * self.groups.count).map(Captures) {
            let Range { start, end } = captures.whole();
            result.push_chars(chars.slice(copied..start));
            replacement(vm, captures, &mut result)?;
            result.check(vm)?;
            copied = end;
        }
        result.push_chars(chars.skip(copied));
        result.finish(vm)
    }

    fn call_for_each(&self, vm: &mut Vm, string: JsStr, function: Object) -> JsResult<JsStr> {
        let count = self.groups.count;
        let arguments =
            List::from_iter(vm, std::iter::repeat_n(string.into(), count + 2 + usize::from(self.groups.has_names)));
        self.splice(vm, string, |vm, captures, result| {
            let places = arguments.as_cells(vm);
            for (group, place) in places[..count].iter().enumerate() {
                place.set(captures.value(vm, string, group));
            }
            places[count].set(captures.whole().start.into());
            if let Some(pattern) = self.pattern.filter(|_| self.groups.has_names) {
                let groups = pattern.groups_object(vm, &arguments.as_slice(vm)[..count]);
                places[count + 2].set(groups);
            }
            let replacement = function.call_with(vm, Value::UNDEFINED, arguments)?.to_string(vm)?;
            result.push_string(vm, replacement);
            Ok(())
        })
    }

    fn substitute(&self, vm: &mut Vm, string: JsStr, template: JsStr) -> JsResult<JsStr> {
        let chars = string.chars(vm);
        let mut pieces = SmallVec::<[Piece; 4]>::new();
        for piece in self.groups.pieces(template.chars(vm)) {
            match (piece, &self.pattern) {
                // Of the groups that bear a name, at most one has any text.
                (Piece::Named(name), Some(pattern)) => pieces.extend(pattern.groups_named(name).map(Piece::Capture)),
                _ => pieces.push(piece),
            }
        }
        let result = self.splice(vm, string, |_, captures, result| {
            for &piece in &pieces {
                result.push_chars(match piece {
                    Piece::Text(text) | Piece::Named(text) => text,
                    Piece::Before => chars.slice(0..captures.whole().start),
                    Piece::After => chars.skip(captures.whole().end),
                    Piece::Capture(group) => chars.slice(captures.get(group).unwrap_or_default()),
                });
            }
            Ok(())
        });
        // The pieces point into the template from where the collector may not look.
        std::hint::black_box(template);
        result
    }
}
