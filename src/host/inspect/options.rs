//! The options of `util.inspect`, and their form as an object.

use std::cell::Cell;

use super::primitive::Paint;
use crate::host::{record, string, text};
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Color {
    #[default]
    Off,
    On,
}

/// How entries are set out on lines. This is the option `compact`.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// An object that holds fewer than this many levels of others goes on one line if it fits. Zero means never.
    Levels(f64),
    /// Any object goes on one line if it fits. Otherwise its brackets share the lines of its first and last entries.
    Packed,
}

/// The order of an object's entries. This is the option `sorted`.
#[derive(Clone, Copy)]
pub enum Order {
    AsStored,
    ByText,
    /// A function compares the entries' texts.
    By(Object),
}

/// Which getters are called for their values.
#[derive(Clone, Copy, PartialEq)]
pub enum Getters {
    None,
    WithoutSetter,
    WithSetter,
    All,
}

/// These may hold an object, so they must stay on the native stack, where the collector finds it.
#[derive(Clone, Copy)]
pub struct Options {
    /// The deepest level of nesting whose contents are shown.
    pub depth: f64,
    pub line_width: f64,
    /// How many elements or entries of a collection are shown.
    pub max_items: usize,
    /// How many code units of a string are shown.
    pub max_string_length: usize,
    pub color: Color,
    pub layout: Layout,
    pub order: Order,
    pub getters: Getters,
    /// Whether to show properties that are not enumerable, those that a class provides, and weak entries.
    pub shows_hidden: bool,
    /// Whether a proxy is shown as its target and its handler.
    pub shows_proxies: bool,
    /// Whether an object may choose its own form.
    pub calls_custom: bool,
    /// Whether digits are grouped with underscores.
    pub separates_digits: bool,
}

/// What a script has made of `util.inspect.defaultOptions`.
#[derive(Default)]
struct Defaults(Cell<Option<Options>>);

impl Trace for Defaults {
    fn trace(&self, tracer: &mut Tracer) {
        if let Some(Options { order: Order::By(compare), .. }) = self.0.get() {
            tracer.visit(compare);
        }
    }
}

static DEFAULTS: RealmLocal<Defaults> = RealmLocal::new();

impl Options {
    /// The defaults, which have colours if `color` says so or a script has asked for them.
    pub fn new(vm: &Vm, color: Color) -> Options {
        match DEFAULTS.existing(vm).and_then(|defaults| defaults.0.get()) {
            Some(chosen) if color == Color::On => Options { color, ..chosen },
            Some(chosen) => chosen,
            None => Options::initial(color),
        }
    }

    #[cfg(feature = "web")]
    pub(super) fn make_default(self, vm: &Vm) {
        let defaults = DEFAULTS.get(vm);
        defaults.0.set(Some(self));
        crate::heap::barrier::touch(defaults);
    }

    fn initial(color: Color) -> Options {
        Options {
            depth: 2.0,
            line_width: 80.0,
            max_items: 100,
            max_string_length: 10_000,
            color,
            layout: Layout::Levels(3.0),
            order: Order::AsStored,
            getters: Getters::None,
            shows_hidden: false,
            shows_proxies: false,
            calls_custom: true,
            separates_digits: false,
        }
    }

    /// The options of `inspect(value, options)`, or of `inspect(value, showHidden, depth, colors)`.
    pub(super) fn of_call(vm: &mut Vm, call: Call) -> JsResult<Options> {
        let mut options = Options::new(vm, Color::from_flag(call.arg(3).to_boolean()));
        options.depth = limit(call.arg(2), options.depth);
        options.shows_hidden = call.arg(1).as_bool().unwrap_or(options.shows_hidden);
        options.amended(vm, call.arg(1))
    }

    /// These options, changed by the properties of `given` if that is an object.
    pub fn amended(mut self, vm: &mut Vm, given: Value) -> JsResult<Options> {
        let Some(given) = given.as_object() else { return Ok(self) };
        self.depth = limit(given.get(vm, "depth")?, self.depth);
        self.line_width = limit(given.get(vm, "breakLength")?, self.line_width);
        self.max_items = limit(given.get(vm, "maxArrayLength")?, self.max_items as f64) as usize;
        self.max_string_length = limit(given.get(vm, "maxStringLength")?, self.max_string_length as f64) as usize;
        self.color = Color::from_flag(flag(given.get(vm, "colors")?, self.color == Color::On));
        self.shows_hidden = flag(given.get(vm, "showHidden")?, self.shows_hidden);
        self.shows_proxies = flag(given.get(vm, "showProxy")?, self.shows_proxies);
        self.calls_custom = flag(given.get(vm, "customInspect")?, self.calls_custom);
        self.separates_digits = flag(given.get(vm, "numericSeparator")?, self.separates_digits);
        if let Some(compact) = given.get(vm, "compact")?.defined() {
            self.layout = Layout::from_option(compact);
        }
        if let Some(sorted) = given.get(vm, "sorted")?.defined() {
            self.order = Order::from_option(sorted);
        }
        if let Some(getters) = given.get(vm, "getters")?.defined() {
            self.getters = Getters::from_option(vm, getters);
        }
        // A custom method may pass on the `stylize` that it was given. With `colors`, node too uses only its own.
        if let Some(stylize) = given.get(vm, "stylize")?.as_callable()
            && self.color == Color::Off
            && stylize != vm.intrinsic(&STYLIZE_PLAINLY)
            && stylize != vm.intrinsic(&STYLIZE_IN_COLOR)
        {
            return Err(vm.type_error("The option 'stylize' is not supported"));
        }
        Ok(self)
    }

    /// The options as an object, which an object's custom method is given.
    pub(super) fn to_object(self, vm: &Vm) -> Object {
        let count = |count: usize| Value::number(if count == usize::MAX { f64::INFINITY } else { count as f64 });
        let stylize = match self.color {
            Color::Off => &STYLIZE_PLAINLY,
            Color::On => &STYLIZE_IN_COLOR,
        };
        let compact = match self.layout {
            Layout::Levels(0.0) => Value::FALSE,
            Layout::Levels(levels) => Value::number(levels),
            Layout::Packed => Value::TRUE,
        };
        let sorted = match self.order {
            Order::AsStored => Value::FALSE,
            Order::ByText => Value::TRUE,
            Order::By(compare) => compare.into(),
        };
        let getters = match self.getters {
            Getters::None => Value::FALSE,
            Getters::WithoutSetter => vm.string("get").into(),
            Getters::WithSetter => vm.string("set").into(),
            Getters::All => Value::TRUE,
        };
        let properties = [
            ("stylize", vm.intrinsic(stylize).into()),
            ("showHidden", self.shows_hidden.into()),
            ("depth", Value::number(self.depth)),
            ("colors", (self.color == Color::On).into()),
            ("customInspect", self.calls_custom.into()),
            ("showProxy", self.shows_proxies.into()),
            ("maxArrayLength", count(self.max_items)),
            ("maxStringLength", count(self.max_string_length)),
            ("breakLength", Value::number(self.line_width)),
            ("compact", compact),
            ("sorted", sorted),
            ("getters", getters),
            ("numericSeparator", self.separates_digits.into()),
        ];
        record(vm, properties)
    }
}

/// The value of an option that is a bound. `null` means that there is none.
fn limit(given: Value, default: f64) -> f64 {
    if given.is_null() { f64::INFINITY } else { given.as_number().unwrap_or(default) }
}

fn flag(given: Value, default: bool) -> bool {
    given.defined().map_or(default, Value::to_boolean)
}

impl Color {
    fn from_flag(is_on: bool) -> Color {
        if is_on { Color::On } else { Color::Off }
    }
}

impl Layout {
    fn from_option(compact: Value) -> Layout {
        match compact.as_number() {
            Some(levels) if levels >= 1.0 => Layout::Levels(levels),
            _ if compact.as_bool() == Some(true) => Layout::Packed,
            _ => Layout::Levels(0.0),
        }
    }
}

impl Order {
    fn from_option(sorted: Value) -> Order {
        match sorted.as_callable() {
            Some(compare) => Order::By(compare),
            None if sorted.to_boolean() => Order::ByText,
            None => Order::AsStored,
        }
    }
}

impl Getters {
    fn from_option(vm: &Vm, getters: Value) -> Getters {
        match getters.as_string().map(|name| name.to_rust(vm)).as_deref() {
            Some("get") => Getters::WithoutSetter,
            Some("set") => Getters::WithSetter,
            _ if getters.as_bool() == Some(true) => Getters::All,
            _ => Getters::None,
        }
    }

    /// Whether to call the getter of a property that has this `setter`, which may be undefined.
    pub(super) fn includes(self, setter: Value) -> bool {
        match self {
            Getters::None => false,
            Getters::WithoutSetter => setter.is_undefined(),
            Getters::WithSetter => !setter.is_undefined(),
            Getters::All => true,
        }
    }
}

static STYLIZE_PLAINLY: Builtin = Builtin::function("stylizeNoColor", 1, |_, call| Ok(call.arg(0)));

/// `options.stylize(text, style)`
static STYLIZE_IN_COLOR: Builtin = Builtin::function("stylizeWithColor", 2, |vm, call| {
    let paint = match text(vm, call.arg(1))?.as_str() {
        "special" => Paint::Cyan,
        "number" | "bigint" | "boolean" => Paint::Yellow,
        "undefined" => Paint::Grey,
        "null" => Paint::Bold,
        "string" | "symbol" => Paint::Green,
        "date" => Paint::Magenta,
        "regexp" => Paint::Red,
        "module" => Paint::Underline,
        _ => return Ok(call.arg(0)),
    };
    let plain = text(vm, call.arg(0))?;
    string(vm, &paint.apply(&plain))
});
