//! The methods of a plain RegExp, whose `exec` and flags script has not replaced. They go straight to the matcher, and
//! make no match arrays that script would not see.

use super::exec::Search;
use super::protocol::Step;
use super::{CONSTRUCTOR, Captures, PROTOTYPE, RegExp, UNMODIFIED};
use crate::builtins::string::Pieces;
use crate::builtins::string::replace::{Matches, Replacer};
use crate::regexp::Flags;
use crate::runtime::prelude::*;
use crate::runtime::protector::Condition::Pristine;
use crate::runtime::protector::Protector;

static PRISTINE: Protector = Protector::new(&[
    Pristine(&PROTOTYPE, "exec"),
    Pristine(&PROTOTYPE, "flags"),
    Pristine(&PROTOTYPE, "dotAll"),
    Pristine(&PROTOTYPE, "global"),
    Pristine(&PROTOTYPE, "hasIndices"),
    Pristine(&PROTOTYPE, "ignoreCase"),
    Pristine(&PROTOTYPE, "multiline"),
    Pristine(&PROTOTYPE, "sticky"),
    Pristine(&PROTOTYPE, "unicode"),
    Pristine(&PROTOTYPE, "unicodeSets"),
    Pristine(&PROTOTYPE, "@@match"),
    Pristine(&PROTOTYPE, "@@replace"),
    Pristine(&PROTOTYPE, "@@search"),
    Pristine(&PROTOTYPE, "constructor"),
    Pristine(&CONSTRUCTOR, "@@species"),
]);

impl RegExp {
    /// The RegExp, if it is plain, and so has the methods of this module. Ask again after anything that may run script.
    #[inline]
    pub fn plain(vm: &Vm, value: Value) -> Option<RegExp> {
        let regexp = RegExp::of(value).filter(|regexp| regexp.0.shape() == UNMODIFIED.shape(vm))?;
        (regexp.last_index().is_number() && vm.holds(&PRISTINE)).then_some(regexp)
    }

    pub(super) fn test(self, vm: &mut Vm, subject: JsStr) -> JsResult<bool> {
        let (search, last_index) = self.prepare(vm, subject)?;
        Ok(search.step(vm, last_index)?.is_some())
    }

    pub fn search(self, vm: &Vm, subject: JsStr) -> JsResult<Value> {
        let search = Search::new(vm, self, subject)?;
        Ok(search.find(vm, 0)?.map_or(Value::int(-1), |found| found.captures().whole().start.into()))
    }

    /// Gives each match of a global RegExp to `visit`, which must run no script.
    #[inline]
    fn for_each_match(
        self,
        vm: &mut Vm,
        search: &Search,
        mut visit: impl FnMut(&mut Vm, Captures) -> JsResult<()>,
    ) -> JsResult<()> {
        self.0.set_slot_value(0, Value::int(0));
        let mut position = 0;
        while let Some(found) = search.find(vm, position)? {
            let whole = found.captures().whole();
            position = if whole.is_empty() { search.advance(vm, whole.end) } else { whole.end };
            visit(vm, found.captures())?;
        }
        Ok(())
    }

    pub fn match_(self, vm: &mut Vm, subject: JsStr) -> JsResult<Value> {
        if !self.is_global() {
            return Ok(self.exec(vm, subject)?.into());
        }
        let pieces = Pieces::new(vm, u32::MAX);
        let search = Search::new(vm, self, subject)?;
        self.for_each_match(vm, &search, |vm, captures| pieces.push(vm, captures.value(vm, subject, 0)))?;
        Ok(pieces.into_array_or_null())
    }

    pub fn replace(self, vm: &mut Vm, subject: JsStr, replacer: Replacer) -> JsResult<Value> {
        let (search, last_index) = self.prepare(vm, subject)?;
        let mut matches = Matches::of_pattern(search.compiled);
        if self.is_global() {
            self.for_each_match(vm, &search, |vm, captures| matches.push(vm, captures.0))?;
        } else if let Some(found) = search.step(vm, last_index)? {
            matches.push(vm, found.captures().0)?;
        }
        matches.replace(vm, subject, replacer)
    }

    /// Where the spec tries a sticky copy at each position, this lets the matcher scan.
    pub(super) fn split(self, vm: &mut Vm, subject: JsStr, limit: u32) -> JsResult<Value> {
        let mut search = Search::new(vm, self, subject)?;
        search.flags.remove(Flags::STICKY);
        let pieces = Pieces::new(vm, limit);
        if limit == 0 || (subject.is_empty() && search.find(vm, 0)?.is_some()) {
            return Ok(pieces.into_array());
        }
        let (mut start, mut position) = (0, 0);
        while position < subject.len() && !pieces.is_full() {
            let Some(found) = search.find(vm, position)? else { break };
            let captures = found.captures();
            let separator = captures.whole();
            if separator.start == subject.len() {
                break;
            }
            if separator.end == start {
                position = search.advance(vm, position);
                continue;
            }
            pieces.push_substring(vm, subject, start, separator.start)?;
            for group in 1..captures.count() {
                pieces.push(vm, captures.value(vm, subject, group))?;
            }
            (start, position) = (separator.end, separator.end);
        }
        pieces.push_substring(vm, subject, start, subject.len())?;
        Ok(pieces.into_array())
    }
}

impl Search {
    fn advance(&self, vm: &Vm, index: usize) -> usize {
        let step = if self.flags.is_unicode() { Step::CodePoint } else { Step::CodeUnit };
        step.advance(self.subject.chars(vm), index)
    }
}
