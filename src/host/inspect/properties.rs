//! The properties of an object: which of them are shown, and the text of each.

use super::primitive::{Paint, quote};
use super::{Inspector, Layout, width};
use crate::runtime::object::Wrapper;
use crate::runtime::prelude::*;

/// How many of an object's prototypes are searched for properties to show.
const MAX_PROTOTYPES: usize = 3;

/// A property that is to be shown.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The object that is being shown, on which a getter is called.
    receiver: Object,
    /// The object that has the property: the receiver, or one of its prototypes.
    holder: Object,
    key: Key,
}

impl Place {
    pub fn own(object: Object, key: Key) -> Place {
        Place { receiver: object, holder: object, key }
    }
}

impl Inspector {
    /// The keys of the own properties that are shown by name, which leaves out those of elements.
    pub(super) fn shown_keys(&self, vm: &mut Vm, object: Object) -> JsResult<List<Key>> {
        let is_list =
            object.kind() == Kind::Array || object.kind().is_typed_array() || object.payload::<Wrapper>().is_some();
        let own_keys = if is_list { object.own_named_keys(vm) } else { object.own_keys(vm)? };
        let shown = List::new(vm);
        // The length of an array or of a string is not among its stored properties.
        if self.options.shows_hidden
            && is_list
            && !own_keys.iter().any(|key| key == keys::LENGTH)
            && object.has_own_property(vm, keys::LENGTH)?
        {
            shown.push(vm, keys::LENGTH);
        }
        for key in own_keys.iter() {
            vm.poll()?;
            if self.options.shows_hidden || is_enumerable(vm, object, key)? {
                shown.push(vm, key);
            }
        }
        Ok(shown)
    }

    /// The entries for what an object inherits from classes that are not built in. Methods are left out.
    pub(super) fn inherited_properties(&mut self, vm: &mut Vm, object: Object) -> JsResult<Vec<String>> {
        let mut entries = Vec::new();
        let nearer = List::from_iter(vm, [object]);
        let mut holder = object;
        for _ in 0..MAX_PROTOTYPES {
            match holder.get_prototype_of(vm)? {
                Some(prototype) if !prototype.is_proxy() && !is_built_in(vm, prototype)? => holder = prototype,
                _ => break,
            }
            for key in holder.own_keys(vm)?.iter() {
                vm.poll()?;
                let value = holder.get_own_property(vm, key)?.and_then(Property::value);
                let is_method = value.and_then(Value::as_callable).is_some();
                if is_method || key == "constructor".key(vm) || any_has(vm, nearer, key)? {
                    continue;
                }
                let entry = self.property(vm, Place { receiver: object, holder, key })?;
                entries.push(self.paint(Paint::Faint, &entry));
            }
            nearer.push(vm, holder);
        }
        Ok(entries)
    }

    /// The entry `name: value`, for anything but a list.
    pub(super) fn property(&mut self, vm: &mut Vm, place: Place) -> JsResult<String> {
        if self.options.layout != Layout::Packed {
            return self.property_of_list(vm, place);
        }
        // In the packed layout, a value too wide for a line starts on the next, one column further in than its name.
        let name = self.property_name(vm, place)?;
        self.indent += 1;
        let value = self.property_value(vm, place)?;
        self.indent -= 1;
        let is_wide = width(&value.replace('\n', "")) as f64 > self.options.line_width;
        let gap = if is_wide { self.indented("\n   ") } else { " ".to_owned() };
        Ok(format!("{name}:{gap}{value}"))
    }

    /// The entry `name: value`, with the value starting beside its name in every layout.
    pub(super) fn property_of_list(&mut self, vm: &mut Vm, place: Place) -> JsResult<String> {
        let name = self.property_name(vm, place)?;
        let value = self.property_value(vm, place)?;
        Ok(format!("{name}: {value}"))
    }

    /// The name of a property that is not enumerable is in brackets.
    fn property_name(&mut self, vm: &mut Vm, place: Place) -> JsResult<String> {
        let name = match place.key.to_value(vm).as_string() {
            None => self.paint(Paint::Green, &place.key.describe(vm)),
            Some(name) => match name.to_rust(vm) {
                text if text == "__proto__" => return Ok("['__proto__']".to_owned()),
                text if is_plain_name(&text) => text,
                _ => self.paint(Paint::Green, &quote(name.chars(vm))),
            },
        };
        self.spent += name.len();
        Ok(if is_enumerable(vm, place.holder, place.key)? { name } else { format!("[{name}]") })
    }

    pub(super) fn property_value(&mut self, vm: &mut Vm, place: Place) -> JsResult<String> {
        let property = place.holder.get_own_property(vm, place.key);
        match vm.completion(property)? {
            // An error's stack is an accessor in node. Its text is at the head of the error already.
            Ok(Some(property)) if is_hidden_stack(place, property) => Ok(self.special("[Getter/Setter]")),
            Ok(Some(Property::Data { value, .. })) => self.nested(vm, value),
            Ok(Some(Property::Accessor { getter, setter, .. })) => self.accessor(vm, place.receiver, getter, setter),
            Ok(None) => self.nested(vm, Value::UNDEFINED),
            // Only an export that is in its dead zone throws.
            Err(_) => Ok(self.special("<uninitialized>")),
        }
    }

    fn accessor(&mut self, vm: &mut Vm, receiver: Object, getter: Value, setter: Value) -> JsResult<String> {
        let label = match (getter.defined(), setter.defined()) {
            (Some(_), Some(_)) => "Getter/Setter",
            (Some(_), None) => "Getter",
            (None, Some(_)) => return Ok(self.special("[Setter]")),
            (None, None) => return Ok(self.primitive(vm, Value::UNDEFINED)),
        };
        if !self.options.getters.includes(setter) {
            return Ok(self.special(&format!("[{label}]")));
        }
        let outcome = getter.call(vm, receiver.into(), &[]);
        let shown = match vm.completion(outcome)? {
            Ok(value) if value.is_object() => {
                let shown = self.nested(vm, value)?;
                return Ok(format!("{} {shown}", self.special(&format!("[{label}]"))));
            }
            Ok(value) => self.nested(vm, value)?,
            Err(error) => format!("<Inspection threw ({})>", self.nested(vm, error)?),
        };
        Ok(format!("{} {shown}{}", self.special(&format!("[{label}:")), self.special("]")))
    }
}

fn is_hidden_stack(place: Place, property: Property) -> bool {
    place.key == keys::STACK && place.holder.kind() == Kind::Error && !property.attributes().is_enumerable()
}

/// Whether `prototype` belongs to a native constructor that is a global.
fn is_built_in(vm: &mut Vm, prototype: Object) -> JsResult<bool> {
    let constructor = prototype.get_own_property(vm, "constructor".key(vm))?.and_then(Property::value);
    let Some(constructor) = constructor.and_then(Value::as_callable) else { return Ok(false) };
    if constructor.as_closure().is_some() {
        return Ok(false);
    }
    let Some(name) = constructor.get(vm, keys::NAME)?.as_string() else { return Ok(false) };
    let key = name.key(vm);
    vm.realm().global().has_own_property(vm, key)
}

fn any_has(vm: &mut Vm, objects: List<Object>, key: Key) -> JsResult<bool> {
    for object in objects.iter() {
        if object.has_own_property(vm, key)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An export that is in its dead zone throws when it is asked, and counts as enumerable.
pub(super) fn is_enumerable(vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
    let attributes = object.own_attributes(vm, key);
    match vm.completion(attributes)? {
        Ok(attributes) => Ok(attributes.is_some_and(Attributes::is_enumerable)),
        Err(_) => Ok(true),
    }
}

/// Whether a name is shown without quotes.
fn is_plain_name(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
