//! Values as text for people to read, laid out as node's `util.inspect` lays them out.
//!
//! Proxy traps do not run, nor do getters unless the options ask for them. An object may choose its own form with a
//! method under `Symbol.for("nodejs.util.inspect.custom")`.

mod contents;
mod layout;
mod options;
mod order;
mod outline;
mod primitive;
mod properties;

use self::contents::Contents;
use self::layout::Heading;
pub use self::layout::width;
pub use self::options::{Color, Layout, Options, Order};
use self::outline::Outline;
pub use self::primitive::number;
use self::properties::Place;
use crate::runtime::prelude::*;
use crate::runtime::proxy;

/// How much text one value may make before what is left of it is abbreviated.
const BUDGET: usize = 1 << 24;

/// `util.inspect(value, options)`
pub static INSPECT: Builtin = Builtin::function("inspect", 2, |vm, call| {
    let options = Options::of_call(vm, call)?;
    let text = inspect(vm, call.arg(0), options)?;
    super::string(vm, &text)
})
.finished_by(|vm, function| function.put(vm, "custom", custom_key(vm).to_value(vm), Attributes::ALL));

/// `native/inspect`
#[cfg(feature = "web")]
pub static MODULE: Builtin = Builtin::object().with(&[
    Member::link("inspect", &INSPECT),
    Member::method("format", 0, |vm, call| {
        let line = super::console::format(vm, call.args(), Options::new(vm, Color::Off))?;
        super::string(vm, &line)
    }),
    Member::method("formatWithOptions", 1, |vm, call| {
        let options = Options::new(vm, Color::Off).amended(vm, call.arg(0))?;
        let line = super::console::format(vm, call.args_from(1), options)?;
        super::string(vm, &line)
    }),
    Member::method("setDefaultOptions", 1, |vm, call| {
        let options = Options::new(vm, Color::Off).amended(vm, call.arg(0))?;
        options.make_default(vm);
        Ok(options.to_object(vm).into())
    }),
    Member::method("width", 1, |vm, call| Ok(width(&super::text(vm, call.arg(0))?).into())),
]);

pub fn custom_key(vm: &Vm) -> Key {
    Symbol::registered(vm, vm.string("nodejs.util.inspect.custom")).into()
}

pub fn inspect(vm: &mut Vm, value: Value, options: Options) -> JsResult<String> {
    let ancestors = List::new(vm);
    let cycles = List::new(vm);
    Inspector { options, ancestors, cycles, indent: 0, level: 0, latest_level: 0, spent: 0 }.value(vm, value)
}

struct Inspector {
    options: Options,
    /// The objects that are being shown, outermost first.
    ancestors: List<Object>,
    /// The objects that have been found inside themselves. Each is labelled with its place here.
    cycles: List<Object>,
    indent: usize,
    /// How deeply the value that is being shown is nested.
    level: usize,
    /// The level of the object that was opened last, which tells how deep a finished one went.
    latest_level: usize,
    /// About how much text has been made, which is held to the [`BUDGET`].
    spent: usize,
}

impl Inspector {
    fn value(&mut self, vm: &mut Vm, value: Value) -> JsResult<String> {
        vm.poll()?;
        let Some(mut object) = value.as_object() else {
            let text = self.primitive(vm, value);
            self.spent += text.len();
            return Ok(text);
        };
        vm.check_stack()?;
        let mut proxies = 0;
        while object.is_proxy() {
            let Some((target, handler)) = proxy::parts(object) else {
                return Ok(self.behind_proxies(self.special("<Revoked Proxy>"), proxies));
            };
            if self.options.shows_proxies {
                return self.proxy(vm, target, handler);
            }
            object = target;
            proxies += 1;
        }
        if self.options.calls_custom
            && let Some(text) = self.custom(vm, object, value)?
        {
            return Ok(text);
        }
        if !self.ancestors.as_slice(vm).contains(&object) {
            let text = self.object(vm, object)?;
            return Ok(self.behind_proxies(text, proxies));
        }
        if !self.cycles.as_slice(vm).contains(&object) {
            self.cycles.push(vm, object);
        }
        Ok(self.special(&format!("[Circular *{}]", self.label(object).unwrap_or_default())))
    }

    fn proxy(&mut self, vm: &mut Vm, target: Object, handler: Object) -> JsResult<String> {
        if self.is_too_deep() {
            return Ok(self.special("Proxy [Array]"));
        }
        self.level += 1;
        let entries = vec![self.nested(vm, target.into())?, self.nested(vm, handler.into())?];
        let text = self.arrange(&Heading::of_pair("Proxy "), entries, self.level);
        self.level -= 1;
        vm.check_string_length(text.len())?;
        Ok(text)
    }

    fn is_too_deep(&self) -> bool {
        self.level as f64 > self.options.depth || self.spent > BUDGET
    }

    /// The `text` of a target, inside `Proxy(…)` once for each of the proxies that lead to it.
    fn behind_proxies(&self, text: String, proxies: usize) -> String {
        if proxies == 0 {
            return text;
        }
        format!("{}{text}{}", self.special("Proxy(").repeat(proxies), self.special(")").repeat(proxies))
    }

    /// A value inside another.
    fn nested(&mut self, vm: &mut Vm, value: Value) -> JsResult<String> {
        self.indent += 2;
        let text = self.value(vm, value)?;
        self.indent -= 2;
        Ok(text)
    }

    /// The number by which an object that is inside itself is referred to.
    fn label(&self, object: Object) -> Option<usize> {
        self.cycles.iter().position(|known| known == object).map(|index| index + 1)
    }

    /// The form that an object chooses for itself, if it does. The method of a class is not used on its prototype.
    fn custom(&mut self, vm: &mut Vm, object: Object, receiver: Value) -> JsResult<Option<String>> {
        let Some(method) = object.peek(vm, custom_key(vm)).and_then(Value::as_callable) else { return Ok(None) };
        let constructor = object.peek(vm, "constructor").and_then(Value::as_object);
        if constructor.and_then(|class| class.peek(vm, keys::PROTOTYPE)?.as_object()) == Some(object) {
            return Ok(None);
        }
        let depth = self.options.depth - self.level as f64;
        let options = self.options.to_object(vm);
        let shown =
            method.call(vm, receiver, &[Value::number(depth), options.into(), vm.intrinsic(&INSPECT).into()])?;
        match shown.as_object() {
            Some(_) if shown.same_value(vm, receiver) => Ok(None),
            Some(_) => self.value(vm, shown).map(Some),
            None => Ok(Some(self.indented(&super::display(vm, shown)?))),
        }
    }

    fn object(&mut self, vm: &mut Vm, object: Object) -> JsResult<String> {
        let contents = Contents::of(vm, object, self.options.max_items);
        let outline = self.outline(vm, object, contents)?;
        let mut inherited = Vec::new();
        if self.options.shows_hidden && !self.is_too_deep() {
            self.ancestors.push(vm, object);
            inherited = self.inherited_properties(vm, object)?;
            self.ancestors.pop();
        }
        let has_hidden = !inherited.is_empty() || (self.options.shows_hidden && object.kind().is_typed_array());
        if !has_hidden && let Some(text) = outline.without_contents() {
            return Ok(match outline.paint {
                Some(paint) => self.paint(paint, &text),
                None => text,
            });
        }
        if self.is_too_deep() {
            return Ok(self.special(&outline.abbreviation));
        }
        let mut entries = self.own_entries(vm, object, &outline)?;
        entries.append(&mut inherited);
        // Elements keep their order.
        let unsorted = if contents.is_list() { entries.len() - outline.keys.len() } else { 0 };
        order::sort(vm, &mut entries[unsorted..], self.options.order)?;
        self.spent += entries.len() * (self.indent + 4);
        let label = self.label(object).map(|label| self.special(&format!("<ref *{label}>")));
        let heading = Heading { label, base: &outline.base, prefix: &outline.prefix, contents };
        let text = self.arrange(&heading, entries, self.level);
        vm.check_string_length(text.len())?;
        Ok(text)
    }

    /// The entries for an object's contents, and then those for its own properties.
    fn own_entries(&mut self, vm: &mut Vm, object: Object, outline: &Outline) -> JsResult<Vec<String>> {
        self.ancestors.push(vm, object);
        self.latest_level = self.level;
        self.level += 1;
        let mut entries = self.contents(vm, object, outline.contents)?;
        for key in outline.keys.iter() {
            let place = Place::own(object, key);
            let entry =
                if outline.contents.is_list() { self.property_of_list(vm, place)? } else { self.property(vm, place)? };
            entries.push(entry);
        }
        self.level -= 1;
        self.ancestors.pop();
        Ok(entries)
    }

    /// `text`, with each line after its first moved in to the present indent.
    fn indented(&self, text: &str) -> String {
        text.replace('\n', &format!("\n{:1$}", "", self.indent))
    }
}
