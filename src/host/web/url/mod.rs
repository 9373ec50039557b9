//! `URL` (the WHATWG URL Standard).

pub mod host;
mod parser;
pub mod percent;
mod record;
pub(super) mod search_params;
mod setters;

use std::cell::RefCell;

pub use self::record::Url;
use super::{ATTRIBUTE, add_custom_inspect, operation, require_arguments, show_attributes};
use crate::builtins::error;
use crate::bytecode::ErrorKind;
use crate::host::string;
use crate::runtime::prelude::*;

pub(in crate::host) static CONSTRUCTOR: Builtin = Builtin::constructor("URL", 1, construct, &PROTOTYPE).with(&[
    operation("parse", 1, |vm, call| {
        let url = Input::of(vm, call)?.parse();
        Ok(url.map(|url| create(vm, vm.intrinsic(&PROTOTYPE), url)).into())
    }),
    operation("canParse", 1, |vm, call| Ok(Input::of(vm, call)?.parse().is_some().into())),
]);

/// The accessor for a part of a URL, from two methods of [`Url`].
macro_rules! part {
    ($get:ident, $set:ident) => {
        Member::accessor(
            stringify!($get),
            |vm, call| string(vm, receiver(vm, call)?.url.borrow().$get().as_ref()),
            |vm, call| update(vm, call, Url::$set),
        )
        .attributes(ATTRIBUTE)
    };
}

static PROTOTYPE: Builtin = Builtin::object()
    .with(&[
        Member::link("constructor", &CONSTRUCTOR),
        operation("toString", 0, href),
        Member::accessor("href", href, set_href).attributes(ATTRIBUTE),
        Member::getter("origin", |vm, call| string(vm, &receiver(vm, call)?.url.borrow().origin()))
            .attributes(ATTRIBUTE),
        part!(protocol, set_protocol),
        part!(username, set_username),
        part!(password, set_password),
        part!(host, set_host),
        part!(hostname, set_hostname),
        part!(port, set_port),
        part!(pathname, set_pathname),
        part!(search, set_search),
        Member::getter("searchParams", search_params).attributes(ATTRIBUTE),
        part!(hash, set_hash),
        operation("toJSON", 0, href),
        Member::tag("URL"),
    ])
    .finished_by(|vm, prototype| {
        add_custom_inspect(vm, prototype, |vm, call| show_attributes::<UrlData>(vm, call.this(), &SHOWN_PARTS));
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

fn create(vm: &Vm, prototype: Object, url: Url) -> Object {
    // The text is there whole and in parts.
    vm.heap.note_allocated(2 * url.as_str().len());
    Object::with_payload(vm, Some(prototype), UrlData { url: RefCell::new(url), search_params: Field::new(None) })
}

/// ToString, for text that is to be parsed or percent-encoded. It checks first that the system has memory for the worst
/// case, which is a query of short names: that makes a pair of strings for every two characters.
pub fn url_text(vm: &mut Vm, value: Value) -> JsResult<String> {
    const BYTES_PER_CHARACTER: usize = 64;
    let string = value.to_string(vm)?;
    vm.reserve_from_system(BYTES_PER_CHARACTER * string.len())?;
    Ok(string.to_rust(vm))
}

/// The arguments `(url, base)`.
struct Input {
    url: String,
    base: Option<String>,
}

impl Input {
    fn of(vm: &mut Vm, call: Call) -> JsResult<Input> {
        require_arguments(vm, call, &["url"])?;
        let url = url_text(vm, call.arg(0))?;
        let base = call.arg(1).defined().map(|base| url_text(vm, base)).transpose()?;
        Ok(Input { url, base })
    }

    fn parse(&self) -> Option<Url> {
        match &self.base {
            Some(base) => Url::parse(base)?.join(&self.url),
            None => Url::parse(&self.url),
        }
    }
}

pub fn invalid_url(vm: &Vm, input: &str, base: Option<&str>) -> Thrown {
    let error = error::create(vm, vm.realm(), ErrorKind::Type, vm.string("Invalid URL"));
    for (name, text) in [("code", Some("ERR_INVALID_URL")), ("input", Some(input)), ("base", base)] {
        if let Some(text) = text {
            let text = &text[..text.floor_char_boundary(JsStr::MAX_LENGTH)];
            error.put(vm, name, vm.string(text).into(), Attributes::ALL);
        }
    }
    vm.throw(error.into())
}

fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "URL")?.prototype_for_instance(vm, &PROTOTYPE)?;
    let input = Input::of(vm, call)?;
    let url = input.parse().ok_or_else(|| invalid_url(vm, &input.url, input.base.as_deref()))?;
    Ok(create(vm, prototype, url).into())
}

fn href(vm: &mut Vm, call: Call) -> JsResult<Value> {
    string(vm, receiver(vm, call)?.url.borrow().as_str())
}

fn set_href(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let data = receiver(vm, call)?;
    let input = url_text(vm, call.arg(0))?;
    vm.heap.note_allocated(2 * input.len());
    data.url.replace(Url::parse(&input).ok_or_else(|| invalid_url(vm, &input, None))?);
    Ok(Value::UNDEFINED)
}

fn update(vm: &mut Vm, call: Call, change: fn(&mut Url, &str)) -> JsResult<Value> {
    let data = receiver(vm, call)?;
    let value = url_text(vm, call.arg(0))?;
    vm.heap.note_allocated(2 * value.len());
    let mut url = data.url.borrow_mut();
    change(&mut url, &value);
    url.serialize();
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
