//! Values as text for people to read, laid out as node's `util.inspect` lays them out.
//!
//! Getters and proxy traps do not run. An object may choose its own form with a method under
//! `Symbol.for("nodejs.util.inspect.custom")`.

mod contents;
mod layout;
mod outline;
mod primitive;

pub use self::layout::width;
use self::outline::Outline;
pub use self::primitive::number;
use self::primitive::{Paint, quote};
use crate::runtime::prelude::*;
use crate::runtime::proxy;

/// How much text one value may make before what is left of it is abbreviated.
const BUDGET: usize = 1 << 24;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Color {
    #[default]
    Off,
    On,
}

#[derive(Clone, Copy)]
pub struct Options {
    /// The deepest level of nesting whose contents are shown.
    pub depth: f64,
    pub line_width: f64,
    /// How many elements or entries of a collection are shown.
    pub max_items: usize,
    pub color: Color,
}

impl Options {
    pub fn new(color: Color) -> Options {
        Options { depth: 2.0, line_width: 80.0, max_items: 100, color }
    }

    /// These options, changed by the `depth`, `breakLength`, `maxArrayLength` and `colors` of `given`.
    pub fn amended(mut self, vm: &mut Vm, given: Value) -> JsResult<Options> {
        let Some(given) = given.as_object() else { return Ok(self) };
        let mut limit = |name: &'static str, default: f64| {
            let value = given.get(vm, name)?;
            JsResult::Ok(if value.is_null() { f64::INFINITY } else { value.as_number().unwrap_or(default) })
        };
        self.depth = limit("depth", self.depth)?;
        self.line_width = limit("breakLength", self.line_width)?;
        self.max_items = limit("maxArrayLength", self.max_items as f64)? as usize;
        if let Some(colors) = given.get(vm, "colors")?.as_bool() {
            self.color = if colors { Color::On } else { Color::Off };
        }
        Ok(self)
    }
}

/// `util.inspect(value, options)`
pub static INSPECT: Builtin = Builtin::function("inspect", 2, |vm, call| {
    let options = Options::new(Color::Off).amended(vm, call.arg(1))?;
    let text = inspect(vm, call.arg(0), options)?;
    super::string(vm, &text)
})
.finished_by(|vm, function| function.put(vm, "custom", custom_key(vm).to_value(vm), Attributes::ALL));

pub fn custom_key(vm: &Vm) -> Key {
    Symbol::registered(vm, vm.string("nodejs.util.inspect.custom")).into()
}

pub fn inspect(vm: &mut Vm, value: Value, options: Options) -> JsResult<String> {
    let ancestors = List::new(vm);
    let cycles = List::new(vm);
    Inspector { options, ancestors, cycles, indent: 0, latest_level: 0, spent: 0 }.value(vm, value)
}

struct Inspector {
    options: Options,
    /// The objects that are being shown, outermost first.
    ancestors: List<Object>,
    /// The objects that have been found inside themselves. Each is labelled with its place here.
    cycles: List<Object>,
    indent: usize,
    /// The level of the object that was opened last, which tells how deep a finished one went.
    latest_level: usize,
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
            let Some((target, _)) = proxy::parts(object) else {
                return Ok(self.behind_proxies(self.special("<Revoked Proxy>"), proxies));
            };
            object = target;
            proxies += 1;
        }
        if let Some(text) = self.custom(vm, object, value)? {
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

    fn label(&self, object: Object) -> Option<usize> {
        self.cycles.iter().position(|known| known == object).map(|index| index + 1)
    }

    fn custom(&mut self, vm: &mut Vm, object: Object, receiver: Value) -> JsResult<Option<String>> {
        let Some(method) = object.peek(vm, custom_key(vm)).and_then(Value::as_callable) else { return Ok(None) };
        let constructor = object.peek(vm, "constructor").and_then(Value::as_object);
        if constructor.and_then(|class| class.peek(vm, keys::PROTOTYPE)?.as_object()) == Some(object) {
            return Ok(None);
        }
        let depth = Value::number(self.options.depth - self.ancestors.len() as f64);
        let options = super::record(vm, [("depth", depth), ("colors", (self.options.color == Color::On).into())]);
        let shown = method.call(vm, receiver, &[depth, options.into(), vm.intrinsic(&INSPECT).into()])?;
        match shown.as_object() {
            Some(_) if shown.same_value(vm, receiver) => Ok(None),
            Some(_) => self.value(vm, shown).map(Some),
            None => Ok(Some(self.indented(&super::display(vm, shown)?))),
        }
    }

    fn object(&mut self, vm: &mut Vm, object: Object) -> JsResult<String> {
        let mut outline = self.outline(vm, object)?;
        if let Some(text) = outline.without_contents() {
            return Ok(text);
        }
        let level = self.ancestors.len();
        if level as f64 > self.options.depth || self.spent > BUDGET {
            return Ok(self.special(&outline.abbreviation));
        }
        self.ancestors.push(vm, object);
        self.latest_level = level;
        let mut entries = self.contents(vm, object, outline.contents)?;
        for key in outline.keys.iter() {
            entries.push(self.property(vm, object, key)?);
        }
        self.ancestors.pop();
        if let Some(label) = self.label(object) {
            outline.base = format!("{} {}", self.special(&format!("<ref *{label}>")), outline.base).trim_end().into();
        }
        self.spent += entries.len() * (self.indent + 4);
        let text = self.arrange(&outline, entries, level);
        vm.check_string_length(text.len())?;
        Ok(text)
    }

    fn property(&mut self, vm: &mut Vm, object: Object, key: Key) -> JsResult<String> {
        let is_enumerable = is_enumerable(vm, object, key)?;
        let name = match key.to_value(vm).as_string() {
            None if is_enumerable => self.paint(Paint::Green, &key.describe(vm)),
            None => format!("[{}]", self.paint(Paint::Green, &key.describe(vm))),
            Some(name) => match name.to_rust(vm) {
                text if text == "__proto__" => "['__proto__']".to_owned(),
                text if !is_enumerable => format!("[{text}]"),
                text if is_plain_name(&text) => text,
                _ => self.paint(Paint::Green, &quote(name.chars(vm))),
            },
        };
        self.spent += name.len();
        Ok(format!("{name}: {}", self.property_value(vm, object, key)?))
    }

    fn property_value(&mut self, vm: &mut Vm, object: Object, key: Key) -> JsResult<String> {
        let property = object.get_own_property(vm, key);
        match vm.completion(property)? {
            Ok(Some(Property::Data { value, .. })) => self.nested(vm, value),
            Ok(Some(Property::Accessor { getter, setter, .. })) => Ok(match (getter.defined(), setter.defined()) {
                (Some(_), Some(_)) => self.special("[Getter/Setter]"),
                (Some(_), None) => self.special("[Getter]"),
                (None, Some(_)) => self.special("[Setter]"),
                (None, None) => self.primitive(vm, Value::UNDEFINED),
            }),
            Ok(None) => self.nested(vm, Value::UNDEFINED),
            // Only an export that is in its dead zone throws.
            Err(_) => Ok(self.special("<uninitialized>")),
        }
    }

    fn indented(&self, text: &str) -> String {
        text.replace('\n', &format!("\n{:1$}", "", self.indent))
    }
}

fn is_enumerable(vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
    let attributes = object.own_attributes(vm, key);
    Ok(vm.completion(attributes)?.map_or(true, |attributes| attributes.is_some_and(Attributes::is_enumerable)))
}

fn is_plain_name(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
