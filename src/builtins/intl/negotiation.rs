//! Choosing a locale from those that a script asks for (ECMA-402, sec-locale-and-parameter-negotiation).
//!
//! ```ignore
//! let requested = RequestedLocales::read(vm, locales)?;
//! let options = Options::coerce(vm, options, "Intl.NumberFormat")?;
//! options.locale_matcher(vm)?;
//! let numbering_system = options.keyword(vm, "numberingSystem")?;
//! let mut locale = requested.resolve(vm);
//! let numbering_system = locale.resolve_numbering_system(numbering_system.as_deref());
//! ```

use std::cell::OnceCell;
use std::collections::HashSet;

use smallvec::SmallVec;

use super::cache::{Cache, Shared};
use super::locale::LocaleSlots;
use super::options::Options;
use super::record::string_array;
use crate::runtime::prelude::*;
use crate::text::intl::locale::{AvailableLocale, Customs, NumberingSystem, Tag, canonical_keyword_value};

/// A tag that was asked for, with what is worth working out only once.
struct Request {
    tag: Tag,
    available: Option<AvailableLocale>,
    numbering_system: OnceCell<NumberingSystem>,
    customs: OnceCell<Customs>,
}

/// By the text that the script gave.
static REQUESTS: Cache<String, Request> = Cache::new();
static DEFAULT_REQUEST: Cache<(), Request> = Cache::new();

impl Request {
    fn new(tag: Tag) -> Request {
        Request {
            available: AvailableLocale::matching(&tag.id),
            tag,
            numbering_system: OnceCell::new(),
            customs: OnceCell::new(),
        }
    }

    fn parse(vm: &Vm, text: JsStr) -> JsResult<Shared<Request>> {
        let chars = text.chars(vm);
        match REQUESTS.find(vm, |known| known.len() == chars.len() && chars.eq_str(known)) {
            Some(request) => Ok(request),
            None => parse_tag(vm, text).map(|tag| REQUESTS.insert(vm, text.to_rust(vm), Request::new(tag))),
        }
    }

    /// DefaultLocale (ECMA-402, sec-defaultlocale)
    fn by_default(vm: &Vm) -> Shared<Request> {
        DEFAULT_REQUEST.find(vm, |()| true).unwrap_or_else(|| {
            let chosen = vm.options().locale.as_deref().and_then(Tag::parse).map(Request::new);
            let request = chosen.filter(|request| request.available.is_some());
            DEFAULT_REQUEST.insert(vm, (), request.unwrap_or_else(|| Request::new(AvailableLocale::FALLBACK.into())))
        })
    }
}

/// The name of the default locale, for `navigator.language`.
#[cfg(feature = "node")]
pub fn default_locale(vm: &Vm) -> &'static str {
    RequestedLocales(SmallVec::new()).resolve(vm).data().name()
}

/// The canonical form of a tag, or a `RangeError`.
pub fn parse_tag(vm: &Vm, text: JsStr) -> JsResult<Tag> {
    let tag = if text.len() <= Tag::MAX_LENGTH { Tag::parse(&text.to_rust(vm)) } else { None };
    tag.ok_or_else(|| vm.range_error(format!("Invalid language tag: {}", Value::from(text).describe(vm))))
}

/// The tags that a `locales` argument holds, in canonical form and each only once.
pub struct RequestedLocales(SmallVec<[Shared<Request>; 1]>);

impl RequestedLocales {
    /// The most distinct tags in a list. They are kept outside the heap, where the limit on memory cannot see them.
    const MAX_COUNT: usize = 10_000;

    /// CanonicalizeLocaleList (ECMA-402, sec-canonicalizelocalelist)
    pub fn read(vm: &mut Vm, locales: Value) -> JsResult<RequestedLocales> {
        let mut requests = SmallVec::new();
        if locales.is_string() || locales.with_payload::<LocaleSlots>().is_some() {
            requests.push(read_request(vm, locales)?);
        } else if !locales.is_undefined() {
            let list = locales.to_object(vm)?;
            let mut seen = HashSet::new();
            for index in 0..list.length_of_array_like(vm)? {
                vm.poll()?;
                if !list.has_property(vm, index)? {
                    continue;
                }
                let element = list.get(vm, index)?;
                let request = read_request(vm, element)?;
                if seen.insert(request.tag.to_string()) {
                    requests.push(request);
                }
                if requests.len() > Self::MAX_COUNT {
                    return Err(vm.range_error(format!("A list of locales may have at most {}", Self::MAX_COUNT)));
                }
            }
        }
        Ok(RequestedLocales(requests))
    }

    pub fn tags(&self) -> impl Iterator<Item = &Tag> {
        self.0.iter().map(|request| &request.tag)
    }

    /// The first half of ResolveLocale (ECMA-402, sec-resolvelocale). [`ResolvedLocale::resolve_keyword`] does the
    /// rest, and is called for each of the service's relevant extension keys.
    pub fn resolve(&self, vm: &Vm) -> ResolvedLocale {
        let matched = self.0.iter().find(|request| request.available.is_some());
        let request = matched.cloned().unwrap_or_else(|| Request::by_default(vm));
        ResolvedLocale { request, keys: SmallVec::new() }
    }
}

fn read_request(vm: &mut Vm, element: Value) -> JsResult<Shared<Request>> {
    if let Some((_, locale)) = element.with_payload::<LocaleSlots>() {
        return Request::parse(vm, locale.text());
    }
    if !element.is_string() && !element.is_object() {
        return Err(vm.type_error(format!("A locale must be a string or an object, not {}", element.describe(vm))));
    }
    let text = element.to_string(vm)?;
    Request::parse(vm, text)
}

/// The `[[Locale]]` of a formatter. A payload that has one traces it.
#[derive(Clone)]
pub struct ResolvedLocale {
    request: Shared<Request>,
    /// The keywords of the request that are in effect.
    keys: SmallVec<[&'static str; 3]>,
}
trace_fields!(ResolvedLocale { request });

impl ResolvedLocale {
    /// The locale whose data is to be used, which has no keywords.
    pub fn data(&self) -> AvailableLocale {
        self.request.available.unwrap_or(AvailableLocale::FALLBACK)
    }

    /// The value for a relevant extension key: the option's if it is supported, or else the tag's if that is. `None`
    /// means the locale's default. `supported` is given canonical text, in which `true` is empty.
    pub fn resolve_keyword<T: PartialEq>(
        &mut self,
        key: &'static str,
        option: Option<&str>,
        supported: impl Fn(&str) -> Option<T>,
    ) -> Option<T> {
        let from_tag = self.request.tag.keyword(key).and_then(&supported);
        let from_option = option.and_then(|value| supported(&canonical_keyword_value(key, value)));
        if from_tag.is_some() && (from_option.is_none() || from_option == from_tag) {
            self.keys.push(key);
        }
        from_option.or(from_tag)
    }

    /// Resolves the key `nu`.
    pub fn resolve_numbering_system(&mut self, option: Option<&str>) -> NumberingSystem {
        let chosen = self.resolve_keyword("nu", option, NumberingSystem::named);
        chosen
            .unwrap_or_else(|| *self.request.numbering_system.get_or_init(|| NumberingSystem::default_for(self.data())))
    }

    /// The defaults for the keys `ca` and `hc`.
    pub fn customs(&self) -> Customs {
        *self.request.customs.get_or_init(|| Customs::of(self.data()))
    }

    /// The text for `resolvedOptions().locale`.
    pub fn tag(&self) -> String {
        let mut tag = Tag::from(self.data());
        for key in &self.keys {
            tag.set_keyword(key, self.request.tag.keyword(key).unwrap_or_default());
        }
        tag.to_string()
    }
}

/// ResolveOptions (ECMA-402, sec-resolveoptions), for the constructor of a service that has no relevant extension keys.
pub fn resolve_options(vm: &mut Vm, call: Call, service: &'static str) -> JsResult<(ResolvedLocale, Options)> {
    let requested = RequestedLocales::read(vm, call.arg(0))?;
    let options = Options::from_object(vm, call.arg(1), service)?;
    options.locale_matcher(vm)?;
    Ok((requested.resolve(vm), options))
}

/// The `supportedLocalesOf` of every constructor.
pub const SUPPORTED_LOCALES_OF: Member = Member::method("supportedLocalesOf", 1, supported_locales_of);

/// FilterLocales (ECMA-402, sec-filterlocales)
fn supported_locales_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let requested = RequestedLocales::read(vm, call.arg(0))?;
    Options::coerce(vm, call.arg(1), "supportedLocalesOf")?.locale_matcher(vm)?;
    let supported = requested.0.iter().filter(|request| request.available.is_some());
    Ok(string_array(vm, supported.map(|request| request.tag.to_string())))
}
