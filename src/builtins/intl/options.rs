//! Reading an options object (ECMA-402, sec-abstract-operations). Each reader gives `None` for `undefined`, so the
//! caller supplies the default.

use std::ops::RangeInclusive;

use crate::runtime::prelude::*;
use crate::text::intl::Named;
use crate::text::intl::locale::{Tag, is_keyword_value};

#[derive(Clone, Copy)]
pub struct Options {
    /// `None` stands for the empty object that the spec makes when there are no options.
    object: Option<Object>,
    /// What the options are for, such as `Intl.Collator`, for error messages.
    service: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum LocaleMatcher {
    Lookup,
    BestFit,
}

impl Named for LocaleMatcher {
    const NAMES: &[(Self, &str)] = &[(Self::Lookup, "lookup"), (Self::BestFit, "best fit")];
}

impl Options {
    /// GetOptionsObject (ECMA-402, sec-getoptionsobject)
    pub fn from_object(vm: &Vm, options: Value, service: &'static str) -> JsResult<Options> {
        if !options.is_undefined() && !options.is_object() {
            return Err(vm.type_error(format!("The options of {service} are not an object: {}", options.describe(vm))));
        }
        Ok(Options { object: options.as_object(), service })
    }

    /// CoerceOptionsToObject (ECMA-402, sec-coerceoptionstoobject)
    pub fn coerce(vm: &Vm, options: Value, service: &'static str) -> JsResult<Options> {
        let object = options.defined().map(|options| options.to_object(vm)).transpose()?;
        Ok(Options { object, service })
    }

    /// The option as it is, with no conversion.
    #[inline]
    pub fn value(self, vm: &mut Vm, name: &'static str) -> JsResult<Option<Value>> {
        match self.object {
            Some(object) => Ok(object.get(vm, name)?.defined()),
            None => Ok(None),
        }
    }

    /// GetOption (ECMA-402, sec-getoption), for a boolean.
    pub fn boolean(self, vm: &mut Vm, name: &'static str) -> JsResult<Option<bool>> {
        Ok(self.value(vm, name)?.map(Value::to_boolean))
    }

    /// GetOption, for any string.
    pub fn string(self, vm: &mut Vm, name: &'static str) -> JsResult<Option<JsStr>> {
        self.value(vm, name)?.map(|value| value.to_string(vm)).transpose()
    }

    /// GetOption, for a short string that `parse` accepts.
    pub fn parsed<T>(
        self,
        vm: &mut Vm,
        name: &'static str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> JsResult<Option<T>> {
        let Some(text) = self.string(vm, name)? else { return Ok(None) };
        let parsed = if text.len() <= Tag::MAX_LENGTH { parse(&text.to_rust(vm)) } else { None };
        parsed.map(Some).ok_or_else(|| self.out_of_range(vm, name, text.into()))
    }

    /// GetOption, for one of the names of an enum.
    pub fn choice<T: Named>(self, vm: &mut Vm, name: &'static str) -> JsResult<Option<T>> {
        self.choice_where(vm, name, |_| true)
    }

    /// GetOption, for one of the names of those variants that are allowed.
    pub fn choice_where<T: Named>(
        self,
        vm: &mut Vm,
        name: &'static str,
        is_allowed: impl Fn(T) -> bool,
    ) -> JsResult<Option<T>> {
        let Some(text) = self.string(vm, name)? else { return Ok(None) };
        let chars = text.chars(vm);
        match T::NAMES.iter().find(|(_, known)| chars.eq_str(known)) {
            Some(&(variant, _)) if is_allowed(variant) => Ok(Some(variant)),
            _ => Err(self.out_of_range(vm, name, text.into())),
        }
    }

    /// An option that stands for a keyword of the locale, such as `calendar`, `collation` or `numberingSystem`.
    pub fn keyword(self, vm: &mut Vm, name: &'static str) -> JsResult<Option<String>> {
        self.parsed(vm, name, |text| is_keyword_value(text).then(|| text.to_owned()))
    }

    /// Reads `localeMatcher`. The best fit is the lookup's, as it is in V8.
    pub fn locale_matcher(self, vm: &mut Vm) -> JsResult<()> {
        self.choice::<LocaleMatcher>(vm, "localeMatcher").map(drop)
    }

    /// GetNumberOption (ECMA-402, sec-getnumberoption)
    pub fn number(self, vm: &mut Vm, name: &'static str, range: RangeInclusive<u16>) -> JsResult<Option<u16>> {
        let value = self.value(vm, name)?;
        self.default_number(vm, name, value, range)
    }

    /// DefaultNumberOption (ECMA-402, sec-defaultnumberoption), for a value that was read earlier.
    pub fn default_number(
        self,
        vm: &mut Vm,
        name: &'static str,
        value: Option<Value>,
        range: RangeInclusive<u16>,
    ) -> JsResult<Option<u16>> {
        let Some(value) = value else { return Ok(None) };
        let number = value.to_number(vm)?;
        if !(f64::from(*range.start())..=f64::from(*range.end())).contains(&number) {
            return Err(self.out_of_range(vm, name, number.into()));
        }
        Ok(Some(number as u16))
    }

    /// The `RangeError` for a value that an option cannot have.
    #[cold]
    pub fn out_of_range(self, vm: &Vm, name: &str, value: Value) -> Thrown {
        vm.range_error(format!(
            "Value {} out of range for {} options property {name}",
            value.describe(vm),
            self.service
        ))
    }
}
