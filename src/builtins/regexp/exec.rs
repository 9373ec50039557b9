//! Running the matcher on a string, and making the array that describes a match.

use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;

use smallvec::SmallVec;

use super::{Compiled, RegExp};
use crate::builtins::array;
use crate::heap::barrier;
use crate::regexp::{Flags, MatchError, Progress, Scratch, Start};
use crate::runtime::prelude::*;
use crate::runtime::realm::{RealmLocal, Template};
use crate::vm::exec::interrupts::Termination;

static MATCH: Template = Template::new(
    &array::PROTOTYPE,
    Dense::geometry(Kind::Array, 3),
    &[("index", Attributes::ALL), ("input", Attributes::ALL), ("groups", Attributes::ALL)],
);

/// The start and end of each capture of a match, in turn.
#[derive(Clone, Copy)]
pub struct Captures<'a>(pub &'a [u32]);

impl Captures<'_> {
    /// How many there are, counting the whole match.
    #[inline]
    pub fn count(self) -> usize {
        self.0.len() / 2
    }

    #[inline]
    pub fn whole(self) -> Range<usize> {
        self.get(0).unwrap_or_default()
    }

    #[inline]
    pub fn get(self, group: usize) -> Option<Range<usize>> {
        let &[start, end] = self.0.as_chunks().0.get(group)?;
        (start != Scratch::UNSET && end != Scratch::UNSET).then_some(start as usize..end as usize)
    }

    /// The captured text, or `undefined`.
    #[inline]
    pub fn value(self, vm: &Vm, subject: JsStr, group: usize) -> Value {
        self.get(group).map_or(Value::UNDEFINED, |range| subject.substring(vm, range.start, range.end).into())
    }
}

/// What a realm keeps between searches.
///
/// Of the two scratches, one holds the latest match for the legacy statics while searches use the other. So recording
/// a match copies nothing: the two change places.
pub struct Matcher {
    scratches: [RefCell<Scratch>; 2],
    latest: Cell<bool>,
    /// The subject of the latest match, and `RegExp.input`. A subclass's match leaves neither.
    pub subject: Field<Option<JsStr>>,
    pub input: Field<Option<JsStr>>,
}
trace_fields!(Matcher { subject, input });

pub static MATCHER: RealmLocal<Matcher> = RealmLocal::new();

impl Default for Matcher {
    fn default() -> Matcher {
        let empty = || Field::new(Some(JsStr::EMPTY));
        Matcher { scratches: Default::default(), latest: Cell::new(false), subject: empty(), input: empty() }
    }
}

impl Matcher {
    pub fn latest(&self) -> Found<'_> {
        Found(self.scratches[usize::from(self.latest.get())].borrow())
    }
}

/// A match. It must be dropped before the next search, and so before any script runs.
pub struct Found<'a>(Ref<'a, Scratch>);

impl Found<'_> {
    #[inline]
    pub fn captures(&self) -> Captures<'_> {
        Captures(self.0.offsets())
    }
}

/// A RegExp that is ready to search a string, any number of times.
pub struct Search {
    matcher: Gc<Matcher>,
    regexp: RegExp,
    pub compiled: Gc<Compiled>,
    pub subject: JsStr,
    pub flags: Flags,
}

impl Search {
    #[inline(always)]
    pub fn new(vm: &Vm, regexp: RegExp, subject: JsStr) -> JsResult<Search> {
        let pattern = regexp.pattern();
        Ok(Search { matcher: MATCHER.get(vm), regexp, compiled: pattern.compiled(vm)?, subject, flags: pattern.flags })
    }

    /// The first match from `start` on, or only there if `flags` say sticky. It updates the legacy statics.
    #[inline(always)]
    pub fn find(&self, vm: &Vm, start: usize) -> JsResult<Option<Found<'_>>> {
        if start > self.subject.len() {
            return Ok(None);
        }
        let sticky = self.flags.contains(Flags::STICKY);
        match self.compiled.regex.first_start(self.subject.chars(vm), start, sticky) {
            Some(first) => self.find_from(vm, first),
            None => Ok(None),
        }
    }

    fn find_from(&self, vm: &Vm, start: Start) -> JsResult<Option<Found<'_>>> {
        let matcher = &self.matcher;
        let spare = !matcher.latest.get();
        let scratch = &matcher.scratches[usize::from(spare)];
        if let Some(limit) = vm.memory_limit() {
            scratch.borrow_mut().set_stack_limit(limit);
        }
        let chars = self.subject.chars(vm);
        let Compiled { regex, automaton, .. } = &*self.compiled;
        let poll = |progress| self.poll(vm, progress);
        let outcome = regex.exec(chars, start, &mut scratch.borrow_mut(), automaton, &poll);
        if !outcome.map_err(|error| failure(vm, error))? {
            return Ok(None);
        }
        let legacy_realm = self.regexp.data().legacy_realm;
        if legacy_realm.is_none_or(|realm| realm == vm.realm()) {
            let subject = legacy_realm.map(|_| self.subject);
            matcher.latest.set(spare);
            if matcher.subject.get() != subject || matcher.input.get() != subject {
                matcher.subject.set(*matcher, subject);
                matcher.input.set(*matcher, subject);
            }
        }
        Ok(Some(Found(scratch.borrow())))
    }

    /// Charges for what a search has used, and tells whether it must stop.
    fn poll(&self, vm: &Vm, progress: Progress) -> bool {
        if progress.bytes > 0 {
            vm.heap.note_allocated(progress.bytes);
            // The next collection is to count the automaton again.
            barrier::touch(self.compiled);
        }
        vm.charge(progress.steps).is_err() || vm.is_terminating()
    }

    /// One step of `exec`: [`Search::find`], which reads and moves `lastIndex` if the flags say so.
    #[inline(always)]
    pub fn step(&self, vm: &mut Vm, last_index: usize) -> JsResult<Option<Found<'_>>> {
        let is_stateful = self.flags.intersects(Flags::GLOBAL | Flags::STICKY);
        let found = self.find(vm, if is_stateful { last_index } else { 0 })?;
        if is_stateful {
            // This runs no script, since `lastIndex` is always an own data property.
            self.regexp.set_last_index(vm, found.as_ref().map_or(0, |found| found.captures().whole().end))?;
        }
        Ok(found)
    }

    #[inline(never)]
    fn match_array(&self, vm: &Vm, captures: Captures) -> Object {
        let values: SmallVec<[Value; 16]> =
            (0..captures.count()).map(|group| captures.value(vm, self.subject, group)).collect();
        let slots = [captures.whole().start.into(), self.subject.into(), self.compiled.groups_object(vm, &values)];
        let array = Dense::new(&vm.heap, MATCH.shape(vm), &slots, &values).object();
        if self.flags.contains(Flags::HAS_INDICES) {
            array.put(vm, "indices", self.indices_array(vm, captures).into(), Attributes::ALL);
        }
        array
    }

    /// MakeMatchIndicesIndexPairArray (ECMA-262, sec-makematchindicesindexpairarray)
    #[cold]
    fn indices_array(&self, vm: &Vm, captures: Captures) -> Object {
        let pair = |range: Range<usize>| vm.new_array(&[range.start.into(), range.end.into()]).into();
        let pairs: Vec<_> =
            (0..captures.count()).map(|group| captures.get(group).map_or(Value::UNDEFINED, pair)).collect();
        let array = vm.new_array(&pairs).object();
        array.put(vm, keys::GROUPS, self.compiled.groups_object(vm, &pairs), Attributes::ALL);
        array
    }
}

#[cold]
fn failure(vm: &Vm, error: MatchError) -> Thrown {
    match error {
        MatchError::Interrupted => vm.terminate(Termination::Interrupted),
        MatchError::StackLimit if vm.memory_limit().is_some() => vm.terminate(Termination::Memory),
        MatchError::StackLimit => vm.range_error("Maximum call stack size exceeded"),
    }
}

impl RegExp {
    /// The search and the `lastIndex` for one `exec`. The conversion can recompile the RegExp, so it comes first.
    #[inline(always)]
    pub(super) fn prepare(self, vm: &mut Vm, subject: JsStr) -> JsResult<(Search, usize)> {
        let last_index = self.last_index().to_length(vm)? as usize;
        Ok((Search::new(vm, self, subject)?, last_index))
    }

    /// RegExpBuiltinExec (ECMA-262, sec-regexpbuiltinexec)
    #[inline]
    pub(super) fn exec(self, vm: &mut Vm, subject: JsStr) -> JsResult<Option<Object>> {
        let (search, last_index) = self.prepare(vm, subject)?;
        Ok(search.step(vm, last_index)?.map(|found| search.match_array(vm, found.captures())))
    }
}

/// `RegExp.prototype.exec` (ECMA-262, sec-regexp.prototype.exec)
pub fn exec(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let regexp = RegExp::of(call.this()).ok_or_else(|| call.incompatible(vm, "RegExp.prototype.exec"))?;
    let subject = call.arg(0).to_string(vm)?;
    Ok(regexp.exec(vm, subject)?.into())
}
