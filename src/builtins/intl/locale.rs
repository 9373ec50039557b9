//! `Intl.Locale` (ECMA-402, locale-objects)

use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::object();

/// `[[Locale]]`, from which the other slots are read.
pub struct LocaleSlots(JsStr);
trace_fields!(LocaleSlots { 0 });
impl Payload for LocaleSlots {}

impl LocaleSlots {
    pub fn text(&self) -> JsStr {
        self.0
    }
}
