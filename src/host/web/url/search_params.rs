//! `URLSearchParams` (the WHATWG URL Standard). One that belongs to a URL keeps its pairs in that URL's query.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::{UrlData, url_text};
use crate::builtins::array::IterationKind;
use crate::builtins::iterator;
use crate::bytecode::ErrorKind;
use crate::host::inspect::{Color, Options, inspect, width};
use crate::host::web::{ATTRIBUTE, add_custom_inspect, coded_error, operation, require_arguments};
use crate::host::{enumerable_names, string, strings, text};
use crate::runtime::prelude::*;

pub(in crate::host) static CONSTRUCTOR: Builtin = Builtin::constructor("URLSearchParams", 0, construct, &PROTOTYPE);

static PROTOTYPE: Builtin = Builtin::object()
    .with(&[
        Member::link("constructor", &CONSTRUCTOR),
        Member::getter("size", |vm, call| Ok(receiver(vm, call)?.read(Vec::len).into())).attributes(ATTRIBUTE),
        operation("append", 2, append),
        operation("delete", 1, delete),
        operation("get", 1, get),
        operation("getAll", 1, |vm, call| values_named(vm, call).map(|values| strings(vm, values).into())),
        operation("has", 1, has),
        operation("set", 2, set),
        operation("sort", 0, sort),
        operation("forEach", 1, for_each),
        operation("keys", 0, |vm, call| iterate(vm, call, IterationKind::Keys)),
        operation("values", 0, |vm, call| iterate(vm, call, IterationKind::Values)),
        Member::link("entries", &ENTRIES).attributes(Attributes::ALL),
        Member::link("@@iterator", &ENTRIES),
        operation("toString", 0, |vm, call| string(vm, &receiver(vm, call)?.read(serialize))),
        Member::tag("URLSearchParams"),
    ])
    .finished_by(|vm, prototype| add_custom_inspect(vm, prototype, show));

static ENTRIES: Builtin = Builtin::function("entries", 0, |vm, call| iterate(vm, call, IterationKind::Entries));

static ITERATOR_PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[operation("next", 0, next), Member::tag("URLSearchParams Iterator")])
    .finished_by(|vm, prototype| add_custom_inspect(vm, prototype, show_iterator));

struct Pair {
    name: String,
    value: String,
}

type Pairs = Vec<Pair>;

#[derive(Default)]
struct Params {
    pairs: RefCell<Pairs>,
    url: Option<Object>,
    /// The URL's query as it was when `pairs` last agreed with it.
    query: RefCell<String>,
}
trace_fields!(Params { url });
impl Payload for Params {}

impl Params {
    /// Parses the URL's query again, if it has been changed through the URL.
    fn refresh(&self) {
        let Some(data) = self.url.and_then(Object::payload::<UrlData>) else { return };
        let url = data.url.borrow();
        let query = url.query.as_deref().unwrap_or_default();
        if query != *self.query.borrow() {
            self.query.replace(query.to_owned());
            self.pairs.replace(parse(query));
        }
    }

    fn read<T>(&self, look: impl FnOnce(&Pairs) -> T) -> T {
        self.refresh();
        look(&self.pairs.borrow())
    }

    /// Changes the pairs, and the query of the URL that they belong to.
    fn change(&self, change: impl FnOnce(&mut Pairs)) {
        self.refresh();
        change(&mut self.pairs.borrow_mut());
        if let Some(data) = self.url.and_then(Object::payload::<UrlData>) {
            let query = serialize(&self.pairs.borrow());
            let mut url = data.url.borrow_mut();
            url.set_search(&query);
            url.serialize();
            self.query.replace(query);
        }
    }

    /// The name and the value at `index`, as strings.
    fn at(&self, vm: &Vm, index: usize) -> Option<[Value; 2]> {
        self.read(|pairs| {
            let pair = pairs.get(index)?;
            Some([vm.string(&pair.name).into(), vm.string(&pair.value).into()])
        })
    }
}

fn parse(query: &str) -> Pairs {
    form_urlencoded::parse(query.as_bytes()).into_owned().map(|(name, value)| Pair { name, value }).collect()
}

fn serialize(pairs: &Pairs) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    for pair in pairs {
        query.append_pair(&pair.name, &pair.value);
    }
    query.finish()
}

pub(super) fn of_url(vm: &Vm, url: Object) -> Object {
    Object::with_payload(vm, Some(vm.intrinsic(&PROTOTYPE)), Params { url: Some(url), ..Params::default() })
}

fn receiver(vm: &Vm, call: Call) -> JsResult<Interior<Params>> {
    call.receiver(vm, "A method of URLSearchParams").map(|(_, params)| params)
}

fn pair(vm: &mut Vm, name: Value, value: Value) -> JsResult<Pair> {
    let name = url_text(vm, name)?;
    let value = url_text(vm, value)?;
    vm.heap.note_allocated(size_of::<Pair>() + name.len() + value.len());
    Ok(Pair { name, value })
}

fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "URLSearchParams")?.prototype_for_instance(vm, &PROTOTYPE)?;
    let given = call.arg(0);
    let pairs = match given.as_object() {
        Some(_) if given.get_method(vm, keys::named(vm, "@@iterator"))?.is_some() => pairs_of_iterable(vm, given)?,
        Some(record) => pairs_of_record(vm, record)?,
        None if given.is_undefined() => Pairs::new(),
        None => {
            let query = url_text(vm, given)?;
            vm.heap.note_allocated(query.len());
            parse(query.strip_prefix('?').unwrap_or(&query))
        }
    };
    Ok(Object::with_payload(vm, Some(prototype), Params { pairs: RefCell::new(pairs), ..Params::default() }).into())
}

fn pairs_of_iterable(vm: &mut Vm, iterable: Value) -> JsResult<Pairs> {
    let mut pairs = Pairs::new();
    iterable.iterate(vm, |vm, entry| {
        let is_iterable = entry.is_object() && entry.get_method(vm, keys::named(vm, "@@iterator"))?.is_some();
        let items = if is_iterable { entry.collect(vm)? } else { List::new(vm) };
        let &[name, value] = items.as_slice(vm) else {
            let message = "Each query pair must be an iterable [name, value] tuple";
            return Err(coded_error(vm, ErrorKind::Type, "ERR_INVALID_TUPLE", message));
        };
        pairs.push(pair(vm, name, value)?);
        Ok(())
    })?;
    Ok(pairs)
}

fn pairs_of_record(vm: &mut Vm, record: Object) -> JsResult<Pairs> {
    let mut pairs = Pairs::new();
    // Keys that differ only in their lone surrogates make one name, which has the last of their values.
    let mut places = FxHashMap::default();
    for key in enumerable_names(vm, record)?.iter() {
        let value = record.get(vm, key)?;
        let pair = pair(vm, key.to_value(vm), value)?;
        let place = *places.entry(pair.name.clone()).or_insert(pairs.len());
        match pairs.get_mut(place) {
            Some(earlier) => *earlier = pair,
            None => pairs.push(pair),
        }
    }
    Ok(pairs)
}

/// A test for the name that is the first argument, and for the value that is the second if there is one.
fn matcher(vm: &mut Vm, call: Call) -> JsResult<impl Fn(&Pair) -> bool + use<>> {
    require_arguments(vm, call, &["name"])?;
    let name = text(vm, call.arg(0))?;
    let value = if call.arg(1).is_undefined() { None } else { Some(text(vm, call.arg(1))?) };
    Ok(move |pair: &Pair| pair.name == name && value.as_ref().is_none_or(|value| pair.value == *value))
}

fn append(vm: &mut Vm, call: Call) -> JsResult<Value> {
    require_arguments(vm, call, &["name", "value"])?;
    let pair = pair(vm, call.arg(0), call.arg(1))?;
    receiver(vm, call)?.change(|pairs| pairs.push(pair));
    Ok(Value::UNDEFINED)
}

fn delete(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let matches = matcher(vm, call)?;
    receiver(vm, call)?.change(|pairs| pairs.retain(|pair| !matches(pair)));
    Ok(Value::UNDEFINED)
}

fn values_named(vm: &mut Vm, call: Call) -> JsResult<Vec<String>> {
    require_arguments(vm, call, &["name"])?;
    let name = text(vm, call.arg(0))?;
    let values = receiver(vm, call)?.read(|pairs| {
        let named = pairs.iter().filter(|pair| pair.name == name);
        named.map(|pair| pair.value.clone()).collect()
    });
    Ok(values)
}

fn get(vm: &mut Vm, call: Call) -> JsResult<Value> {
    values_named(vm, call)?.first().map_or(Ok(Value::NULL), |value| string(vm, value))
}

fn has(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let matches = matcher(vm, call)?;
    Ok(receiver(vm, call)?.read(|pairs| pairs.iter().any(matches)).into())
}

fn set(vm: &mut Vm, call: Call) -> JsResult<Value> {
    require_arguments(vm, call, &["name", "value"])?;
    let new = pair(vm, call.arg(0), call.arg(1))?;
    receiver(vm, call)?.change(|pairs| {
        let first = pairs.iter().position(|pair| pair.name == new.name).unwrap_or(pairs.len());
        pairs.retain(|pair| pair.name != new.name);
        pairs.insert(first, new);
    });
    Ok(Value::UNDEFINED)
}

fn sort(vm: &mut Vm, call: Call) -> JsResult<Value> {
    receiver(vm, call)?.change(|pairs| pairs.sort_by(|a, b| a.name.encode_utf16().cmp(b.name.encode_utf16())));
    Ok(Value::UNDEFINED)
}

fn for_each(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let params = receiver(vm, call)?;
    let callback = call.arg(0).require_callable(vm)?;
    let mut index = 0;
    while let Some([name, value]) = params.at(vm, index) {
        vm.poll()?;
        callback.call(vm, call.arg(1), &[value, name, call.this()])?;
        index += 1;
    }
    Ok(Value::UNDEFINED)
}

/// The state of an iterator over the pairs.
struct Cursor {
    params: Object,
    index: Cell<usize>,
    kind: IterationKind,
}
trace_fields!(Cursor { params });
impl Payload for Cursor {}

fn iterate(vm: &Vm, call: Call, kind: IterationKind) -> JsResult<Value> {
    let (params, _) = call.receiver::<Params>(vm, "A method of URLSearchParams")?;
    let cursor = Cursor { params, index: Cell::new(0), kind };
    Ok(Object::with_payload(vm, Some(vm.intrinsic(&ITERATOR_PROTOTYPE)), cursor).into())
}

impl Cursor {
    fn item(&self, vm: &Vm, index: usize) -> Option<Value> {
        let [name, value] = self.params.payload::<Params>()?.at(vm, index)?;
        Some(match self.kind {
            IterationKind::Keys => name,
            IterationKind::Values => value,
            IterationKind::Entries => vm.new_array(&[name, value]).into(),
        })
    }
}

fn next(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, cursor) = call.receiver::<Cursor>(vm, "URLSearchParams Iterator.prototype.next")?;
    let item = cursor.item(vm, cursor.index.get());
    cursor.index.update(|index| index + usize::from(item.is_some()));
    Ok(vm.iterator_result(item))
}

fn show_iterator(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some((_, cursor)) = call.this().with_payload::<Cursor>() else { return Ok(call.this()) };
    let options = Options::new(vm, Color::Off).amended(vm, call.arg(1))?;
    let mut entries = Vec::new();
    while let Some(item) = cursor.item(vm, cursor.index.get() + entries.len()) {
        entries.push(inspect(vm, item, options)?);
    }
    string(vm, &format!("URLSearchParams Iterator {{ {} }}", entries.join(", ")))
}

/// The custom method for `inspect`, which is given the depth that is left and the options.
fn show(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let options = Options::new(vm, Color::Off).amended(vm, call.arg(1))?;
    let mut entries = Vec::new();
    while let Some([name, value]) = receiver(vm, call)?.at(vm, entries.len()) {
        let name = inspect(vm, name, options)?;
        let value = inspect(vm, value, options)?;
        entries.push(format!("{name} => {value}"));
    }
    let body = match entries.join(", ") {
        line if line.is_empty() => line,
        line if width(&line) as f64 <= options.line_width => format!(" {line} "),
        _ => format!("\n  {} ", entries.join(",\n  ")),
    };
    string(vm, &format!("URLSearchParams {{{body}}}"))
}
