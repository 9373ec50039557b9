//! `URLSearchParams` (the WHATWG URL Standard). One that belongs to a URL keeps its pairs in that URL's query.

use std::cell::{Cell, RefCell};

use url::form_urlencoded;

use super::require_arguments;
use super::url::{UrlData, url_text};
use crate::builtins::array::IterationKind;
use crate::builtins::iterator;
use crate::host::inspect::{Color, Options, custom_key, inspect, width};
use crate::host::{enumerable_names, string, strings, text};
use crate::runtime::prelude::*;

pub(in crate::host) static CONSTRUCTOR: Builtin = Builtin::constructor("URLSearchParams", 0, construct, &PROTOTYPE);

static PROTOTYPE: Builtin = Builtin::object()
    .with(&[
        Member::link("constructor", &CONSTRUCTOR),
        Member::getter("size", |vm, call| Ok(receiver(vm, call)?.read(Vec::len).into())),
        Member::method("append", 2, append),
        Member::method("delete", 1, delete),
        Member::method("get", 1, get),
        Member::method("getAll", 1, |vm, call| values_named(vm, call).map(|values| strings(vm, values).into())),
        Member::method("has", 1, has),
        Member::method("set", 2, set),
        Member::method("sort", 0, sort),
        Member::method("forEach", 1, for_each),
        Member::method("keys", 0, |vm, call| iterate(vm, call, IterationKind::Keys)),
        Member::method("values", 0, |vm, call| iterate(vm, call, IterationKind::Values)),
        Member::link("entries", &ENTRIES),
        Member::link("@@iterator", &ENTRIES),
        Member::method("toString", 0, |vm, call| string(vm, &receiver(vm, call)?.read(serialize))),
        Member::tag("URLSearchParams"),
    ])
    .finished_by(|vm, prototype| {
        prototype.put(vm, custom_key(vm), vm.new_closure(0, show, Value::UNDEFINED).into(), Attributes::HIDDEN);
    });

static ENTRIES: Builtin = Builtin::function("entries", 0, |vm, call| iterate(vm, call, IterationKind::Entries));

static ITERATOR_PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[Member::method("next", 0, next), Member::tag("URLSearchParams Iterator")]);

type Pair = (String, String);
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
    fn read<T>(&self, look: impl FnOnce(&Pairs) -> T) -> T {
        if let Some(url) = self.url.and_then(Object::payload::<UrlData>).map(|data| data.url.borrow())
            && url.query().unwrap_or_default() != *self.query.borrow()
        {
            self.query.replace(url.query().unwrap_or_default().to_owned());
            self.pairs.replace(url.query_pairs().into_owned().collect());
        }
        look(&self.pairs.borrow())
    }

    fn change(&self, change: impl FnOnce(&mut Pairs)) -> JsResult<Value> {
        self.read(|_| ());
        change(&mut self.pairs.borrow_mut());
        if let Some(data) = self.url.and_then(Object::payload::<UrlData>) {
            let query = serialize(&self.pairs.borrow());
            data.url.borrow_mut().set_query(Some(query.as_str()).filter(|query| !query.is_empty()));
            self.query.replace(query);
        }
        Ok(Value::UNDEFINED)
    }

    /// The name and the value at `index`, as strings.
    fn at(&self, vm: &Vm, index: usize) -> Option<[Value; 2]> {
        self.read(|pairs| pairs.get(index).map(|(name, value)| [name, value].map(|part| vm.string(part).into())))
    }
}

fn serialize(pairs: &Pairs) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}

pub(super) fn of_url(vm: &Vm, url: Object) -> Object {
    Object::with_payload(vm, Some(vm.intrinsic(&PROTOTYPE)), Params { url: Some(url), ..Params::default() })
}

fn receiver<'a>(vm: &Vm, call: Call) -> JsResult<&'a Params> {
    call.receiver(vm, "A method of URLSearchParams").map(|(_, params)| params)
}

fn pair(vm: &mut Vm, name: Value, value: Value) -> JsResult<Pair> {
    let (name, value) = (url_text(vm, name)?, url_text(vm, value)?);
    vm.heap.note_allocated(size_of::<Pair>() + name.len() + value.len());
    Ok((name, value))
}

fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "URLSearchParams")?.prototype_for_instance(vm, &PROTOTYPE)?;
    let (given, mut pairs) = (call.arg(0), Pairs::new());
    match given.as_object() {
        Some(_) if given.get_method(vm, keys::named(vm, "@@iterator"))?.is_some() => {
            given.iterate(vm, |vm, entry| {
                let &[name, value] = entry.collect(vm)?.as_slice() else {
                    return Err(vm.type_error("Each query pair must be an iterable [name, value] tuple"));
                };
                pair(vm, name, value).map(|pair| pairs.push(pair))
            })?
        }
        Some(record) => {
            for key in enumerable_names(vm, record)?.iter() {
                let value = record.get(vm, key)?;
                pairs.push(pair(vm, key.to_value(vm), value)?);
            }
        }
        None if given.is_undefined() => {}
        None => {
            let query = url_text(vm, given)?;
            vm.heap.note_allocated(query.len());
            pairs.extend(form_urlencoded::parse(query.strip_prefix('?').unwrap_or(&query).as_bytes()).into_owned());
        }
    }
    Ok(Object::with_payload(vm, Some(prototype), Params { pairs: RefCell::new(pairs), ..Params::default() }).into())
}

/// A test for the name that is the first argument, and for the value that is the second if there is one.
fn matcher(vm: &mut Vm, call: Call) -> JsResult<impl Fn(&Pair) -> bool + use<>> {
    require_arguments(vm, call, &["name"])?;
    let (name, value) = (text(vm, call.arg(0))?, call.arg(1).defined().map(|value| text(vm, value)).transpose()?);
    Ok(move |pair: &Pair| pair.0 == name && value.as_ref().is_none_or(|value| pair.1 == *value))
}

fn append(vm: &mut Vm, call: Call) -> JsResult<Value> {
    require_arguments(vm, call, &["name", "value"])?;
    let pair = pair(vm, call.arg(0), call.arg(1))?;
    receiver(vm, call)?.change(|pairs| pairs.push(pair))
}

fn delete(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let matches = matcher(vm, call)?;
    receiver(vm, call)?.change(|pairs| pairs.retain(|pair| !matches(pair)))
}

fn values_named(vm: &mut Vm, call: Call) -> JsResult<Vec<String>> {
    require_arguments(vm, call, &["name"])?;
    let name = text(vm, call.arg(0))?;
    Ok(receiver(vm, call)?
        .read(|pairs| pairs.iter().filter(|pair| pair.0 == name).map(|pair| pair.1.clone()).collect()))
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
        let first = pairs.iter().position(|pair| pair.0 == new.0).unwrap_or(pairs.len());
        pairs.retain(|pair| pair.0 != new.0);
        pairs.insert(first, new);
    })
}

fn sort(vm: &mut Vm, call: Call) -> JsResult<Value> {
    receiver(vm, call)?.change(|pairs| pairs.sort_by(|a, b| a.0.encode_utf16().cmp(b.0.encode_utf16())))
}

fn for_each(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (params, callback, mut index) = (receiver(vm, call)?, call.arg(0).require_callable(vm)?, 0);
    while let Some([name, value]) = params.at(vm, index) {
        vm.poll()?;
        callback.call(vm, call.arg(1), &[value, name, call.this()])?;
        index += 1;
    }
    Ok(Value::UNDEFINED)
}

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

fn next(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, cursor) = call.receiver::<Cursor>(vm, "URLSearchParams Iterator.prototype.next")?;
    let entry = cursor.params.payload::<Params>().and_then(|params| params.at(vm, cursor.index.get()));
    cursor.index.update(|index| index + usize::from(entry.is_some()));
    Ok(vm.iterator_result(entry.map(|[name, value]| match cursor.kind {
        IterationKind::Keys => name,
        IterationKind::Values => value,
        IterationKind::Entries => vm.new_array(&[name, value]).into(),
    })))
}

/// The custom method for `inspect`, which is given the depth that is left and the options.
fn show(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let options = Options::new(Color::Off).amended(vm, call.arg(1))?;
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
