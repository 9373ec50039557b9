//! `URL` (the WHATWG URL Standard), over the `url` crate.

use std::cell::RefCell;

use url::{Url, quirks};

use super::{coded_error, require_arguments, search_params};
use crate::bytecode::ErrorKind;
use crate::host::inspect::custom_key;
use crate::host::string;
use crate::runtime::prelude::*;

pub(in crate::host) static CONSTRUCTOR: Builtin = Builtin::constructor("URL", 1, construct, &PROTOTYPE).with(&[
    Member::method("canParse", 1, |vm, call| Ok(parse(vm, call)?.is_ok().into())),
    Member::method("parse", 1, |vm, call| {
        let url = parse(vm, call)?.ok();
        Ok(url.map(|url| create(vm, url)).into())
    }),
]);

/// The accessor for a part of a URL, from two functions of `quirks`. A value that the setter refuses is ignored.
macro_rules! part {
    ($get:ident, $set:ident) => {
        Member::accessor(
            stringify!($get),
            |vm, call| string(vm, quirks::$get(&receiver(vm, call)?.url.borrow())),
            |vm, call| update(vm, call, |url, value| _ = quirks::$set(url, value)),
        )
    };
}

static PROTOTYPE: Builtin = Builtin::object()
    .with(&[
        Member::link("constructor", &CONSTRUCTOR),
        Member::accessor("href", href, set_href),
        Member::getter("origin", |vm, call| string(vm, &quirks::origin(&receiver(vm, call)?.url.borrow()))),
        part!(protocol, set_protocol),
        part!(username, set_username),
        part!(password, set_password),
        part!(host, set_host),
        part!(hostname, set_hostname),
        part!(port, set_port),
        part!(pathname, set_pathname),
        part!(search, set_search),
        Member::getter("searchParams", search_params),
        part!(hash, set_hash),
        Member::method("toString", 0, href),
        Member::method("toJSON", 0, href),
        Member::tag("URL"),
    ])
    .finished_by(|vm, prototype| {
        prototype.put(vm, custom_key(vm), vm.new_closure(0, show, Value::UNDEFINED).into(), Attributes::HIDDEN);
    });

pub struct UrlData {
    pub url: RefCell<Url>,
    search_params: Field<Option<Object>>,
}
trace_fields!(UrlData { search_params });
impl Payload for UrlData {}

fn receiver(vm: &Vm, call: Call) -> JsResult<Interior<UrlData>> {
    call.receiver(vm, "A method of URL").map(|(_, data)| data)
}

pub fn create(vm: &Vm, url: Url) -> Object {
    with_prototype(vm, vm.intrinsic(&PROTOTYPE), url)
}

fn with_prototype(vm: &Vm, prototype: Object, url: Url) -> Object {
    vm.heap.note_allocated(url.as_str().len());
    Object::with_payload(vm, Some(prototype), UrlData { url: RefCell::new(url), search_params: Field::new(None) })
}

/// ToString, for text that is to be parsed or percent-encoded. It checks first that the system has memory for the worst
/// case, which is a query of short names: that makes a pair of strings for every two characters.
pub(super) fn url_text(vm: &mut Vm, value: Value) -> JsResult<String> {
    const BYTES_PER_CHARACTER: usize = 64;
    let string = value.to_string(vm)?;
    vm.reserve_from_system(BYTES_PER_CHARACTER * string.len())?;
    Ok(string.to_rust(vm))
}

/// Parses the arguments `(url, base)`.
fn parse(vm: &mut Vm, call: Call) -> JsResult<Result<Url, url::ParseError>> {
    require_arguments(vm, call, &["url"])?;
    let input = url_text(vm, call.arg(0))?;
    if call.arg(1).is_undefined() {
        return Ok(Url::parse(&input));
    }
    let base = url_text(vm, call.arg(1))?;
    Ok(Url::parse(&base).and_then(|base| base.join(&input)))
}

fn invalid(vm: &Vm) -> Thrown {
    coded_error(vm, ErrorKind::Type, "ERR_INVALID_URL", "Invalid URL")
}

fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "URL")?.prototype_for_instance(vm, &PROTOTYPE)?;
    let url = parse(vm, call)?.map_err(|_| invalid(vm))?;
    Ok(with_prototype(vm, prototype, url).into())
}

fn href(vm: &mut Vm, call: Call) -> JsResult<Value> {
    string(vm, receiver(vm, call)?.url.borrow().as_str())
}

fn set_href(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut outcome = Ok(());
    update(vm, call, |url, value| outcome = quirks::set_href(url, value))?;
    outcome.map_err(|_| invalid(vm))?;
    Ok(Value::UNDEFINED)
}

fn update(vm: &mut Vm, call: Call, change: impl FnOnce(&mut Url, &str)) -> JsResult<Value> {
    let data = receiver(vm, call)?;
    let value = url_text(vm, call.arg(0))?;
    vm.heap.note_allocated(value.len());
    change(&mut data.url.borrow_mut(), &value);
    Ok(Value::UNDEFINED)
}

fn search_params(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (url, data) = call.receiver::<UrlData>(vm, "URL.prototype.searchParams")?;
    let params = data.search_params.get().unwrap_or_else(|| search_params::of_url(vm, url));
    data.search_params.set(url, Some(params));
    Ok(params.into())
}

const SHOWN_PARTS: [&str; 12] = [
    "href",
    "origin",
    "protocol",
    "username",
    "password",
    "host",
    "hostname",
    "port",
    "pathname",
    "search",
    "searchParams",
    "hash",
];

/// What the console shows in place of a URL: an object of its class that has each part as a plain property.
fn show(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some((url, _)) = call.this().with_payload::<UrlData>() else { return Ok(call.this()) };
    let prototype = url.get_prototype_of(vm)?;
    let shown = vm.new_object_with_prototype(prototype);
    for name in SHOWN_PARTS {
        let value = url.get(vm, name)?;
        shown.put(vm, name, value, Attributes::ALL);
    }
    Ok(shown.into())
}
