//! `Intl.Segmenter`, with its segments and their iterators (ECMA-402, segmenter-objects).

use std::cell::Cell;
use std::ops::Range;

use super::cache::{Cache, Shared};
use super::negotiation::{ResolvedLocale, SUPPORTED_LOCALES_OF, resolve_options};
use super::number_format::output::require_data;
use super::record::Record;
use crate::builtins::iterator;
use crate::runtime::prelude::*;
use crate::runtime::realm::Template;
use crate::text::intl::locale::AvailableLocale;
use crate::text::intl::segmentation::{Batch, Granularity, Segmenter, is_word_like};

const SERVICE: &str = "Intl.Segmenter";

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("Segmenter", 0, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::method("segment", 1, segment),
    Member::tag(SERVICE),
]);

static SEGMENTS_PROTOTYPE: Builtin =
    Builtin::object().with(&[Member::method("containing", 1, containing), Member::method("@@iterator", 0, iterate)]);

static ITERATOR_PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[Member::method("next", 0, next), Member::tag("Segmenter String Iterator")]);

const PROPERTIES: &[(&str, Attributes)] = &[
    ("segment", Attributes::ALL),
    ("index", Attributes::ALL),
    ("input", Attributes::ALL),
    ("isWordLike", Attributes::ALL),
];
static SEGMENT_DATA: Template = Template::record(PROPERTIES.split_at(3).0);
static WORD_DATA: Template = Template::record(PROPERTIES);

static SEGMENTERS: Cache<(AvailableLocale, Granularity), Segmenter> = Cache::new();

struct SegmenterSlots {
    locale: ResolvedLocale,
    granularity: Granularity,
    segmenter: Shared<Segmenter>,
}
trace_fields!(SegmenterSlots { locale, segmenter });
impl Payload for SegmenterSlots {}

/// A string that is being segmented, with the segments that were found last.
struct Cursor {
    segmenter: Shared<Segmenter>,
    string: JsStr,
    batch: Cell<Batch>,
}
trace_fields!(Cursor { segmenter, string });

struct Segments {
    cursor: Cursor,
    /// Where each batch ends, as far as `containing` has looked.
    batch_ends: List,
}
trace_fields!(Segments { cursor, batch_ends });
impl Payload for Segments {}

struct SegmentIterator {
    cursor: Cursor,
    position: Cell<usize>,
}
trace_fields!(SegmentIterator { cursor });
impl Payload for SegmentIterator {}

impl Cursor {
    fn new(segmenter: &Shared<Segmenter>, string: JsStr) -> Cursor {
        Cursor { segmenter: segmenter.clone(), string, batch: Cell::default() }
    }

    /// Finds the batch that starts at a boundary.
    fn move_to(&self, vm: &Vm, boundary: usize) -> Batch {
        self.batch.set(self.segmenter.batch(self.string.chars(vm), boundary));
        self.batch.get()
    }

    /// `CreateSegmentDataObject` (ECMA-402, sec-createsegmentdataobject)
    fn segment_data(&self, vm: &Vm, range: Range<usize>) -> Value {
        let segment = self.string.substring(vm, range.start, range.end);
        let index = Value::from(range.start);
        if !matches!(*self.segmenter, Segmenter::Word(_)) {
            return SEGMENT_DATA.create(vm, &[segment.into(), index, self.string.into()]).into();
        }
        WORD_DATA
            .create(vm, &[segment.into(), index, self.string.into(), is_word_like(segment.chars(vm)).into()])
            .into()
    }
}

impl Segments {
    /// The segment that has the code unit at `index`, which must be in the string.
    fn find(&self, vm: &mut Vm, index: usize) -> JsResult<Option<Range<usize>>> {
        let position = |end: Value| end.as_number().unwrap_or_default() as usize;
        loop {
            if let Some(range) = self.cursor.batch.get().containing(index) {
                return Ok(Some(range));
            }
            let passed = self.batch_ends.partition_point(|end| position(end) <= index);
            let start = passed.checked_sub(1).and_then(|last| self.batch_ends.get(last)).map_or(0, position);
            let end = self.cursor.move_to(vm, start).end();
            if end == start {
                return Ok(None);
            }
            if passed == self.batch_ends.len() {
                self.batch_ends.push(vm, end.into());
            }
            vm.poll()?;
        }
    }
}

/// `Intl.Segmenter` (ECMA-402, sec-intl.segmenter)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, SERVICE)?.prototype_for_instance(vm, &PROTOTYPE)?;
    let (locale, options) = resolve_options(vm, call, SERVICE)?;
    let granularity = options.choice(vm, "granularity")?.unwrap_or(Granularity::Grapheme);
    let make = || require_data(vm, Segmenter::new(locale.data(), granularity), SERVICE);
    let segmenter = SEGMENTERS.get(vm, &(locale.data(), granularity), make)?;
    Ok(Object::with_payload(vm, Some(prototype), SegmenterSlots { locale, granularity, segmenter }).into())
}

/// `Intl.Segmenter.prototype.resolvedOptions` (ECMA-402, sec-intl.segmenter.prototype.resolvedoptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<SegmenterSlots>(vm, "Intl.Segmenter.prototype.resolvedOptions")?;
    Ok(Record::new(vm).text("locale", slots.locale.tag().as_str()).choice("granularity", slots.granularity).finish())
}

/// `Intl.Segmenter.prototype.segment` (ECMA-402, sec-intl.segmenter.prototype.segment)
fn segment(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<SegmenterSlots>(vm, "Intl.Segmenter.prototype.segment")?;
    let string = call.arg(0).to_string(vm)?;
    let segments = Segments { cursor: Cursor::new(&slots.segmenter, string), batch_ends: List::new(vm) };
    Ok(Object::with_payload(vm, Some(vm.intrinsic(&SEGMENTS_PROTOTYPE)), segments).into())
}

/// `%IntlSegmentsPrototype%.containing` (ECMA-402, sec-%intlsegmentsprototype%.containing)
fn containing(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, segments) = call.receiver::<Segments>(vm, "%Segments.prototype%.containing")?;
    let index = call.arg(0).to_integer_or_infinity(vm)?;
    if !(0.0..segments.cursor.string.len() as f64).contains(&index) {
        return Ok(Value::UNDEFINED);
    }
    Ok(segments.find(vm, index as usize)?.map_or(Value::UNDEFINED, |range| segments.cursor.segment_data(vm, range)))
}

/// `%IntlSegmentsPrototype%[Symbol.iterator]` (ECMA-402, sec-%intlsegmentsprototype%-%symbol.iterator%)
fn iterate(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, segments) = call.receiver::<Segments>(vm, "%Segments.prototype%[Symbol.iterator]")?;
    let cursor = Cursor::new(&segments.cursor.segmenter, segments.cursor.string);
    let iterator = SegmentIterator { cursor, position: Cell::new(0) };
    Ok(Object::with_payload(vm, Some(vm.intrinsic(&ITERATOR_PROTOTYPE)), iterator).into())
}

/// `%IntlSegmentIteratorPrototype%.next` (ECMA-402, sec-%intlsegmentiteratorprototype%.next)
fn next(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, iterator) = call.receiver::<SegmentIterator>(vm, "%SegmentIterator.prototype%.next")?;
    let cursor = &iterator.cursor;
    let start = iterator.position.get();
    let range = cursor.batch.get().containing(start).or_else(|| cursor.move_to(vm, start).containing(start));
    if let Some(range) = &range {
        iterator.position.set(range.end);
    }
    Ok(vm.iterator_result(range.map(|range| cursor.segment_data(vm, range))))
}
