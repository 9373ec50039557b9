//! `RegExp` (ECMA-262, sec-regexp-regular-expression-objects): the object, its constructor and its accessors.
//!
//! `protocol` has the methods as the spec gives them, for any object. `plain` has the same for an unmodified RegExp,
//! where script can see none of their steps. Both search through `exec`.

mod escape;
mod exec;
mod iterator;
mod legacy;
mod pattern;
mod plain;
pub mod protocol;

pub use self::exec::Captures;
use self::legacy::Static;
pub use self::pattern::Compiled;
use self::pattern::Pattern;
use crate::regexp::Flags;
use crate::runtime::prelude::*;
use crate::runtime::realm::{Realm, Template};
use crate::runtime::shape::{Geometry, Shape};

pub static CONSTRUCTOR: Builtin = Builtin::constructor("RegExp", 2, construct, &PROTOTYPE).with(&[
    Member::method("escape", 1, escape::escape),
    Member::accessor("input", |vm, call| legacy::get(vm, call, Static::Input), legacy::set_input),
    Member::accessor("$_", |vm, call| legacy::get(vm, call, Static::Input), legacy::set_input),
    Member::getter("lastMatch", |vm, call| legacy::get(vm, call, Static::Capture(0))),
    Member::getter("$&", |vm, call| legacy::get(vm, call, Static::Capture(0))),
    Member::getter("lastParen", |vm, call| legacy::get(vm, call, Static::LastParen)),
    Member::getter("$+", |vm, call| legacy::get(vm, call, Static::LastParen)),
    Member::getter("leftContext", |vm, call| legacy::get(vm, call, Static::LeftContext)),
    Member::getter("$`", |vm, call| legacy::get(vm, call, Static::LeftContext)),
    Member::getter("rightContext", |vm, call| legacy::get(vm, call, Static::RightContext)),
    Member::getter("$'", |vm, call| legacy::get(vm, call, Static::RightContext)),
    Member::getter("$1", |vm, call| legacy::get(vm, call, Static::Capture(1))),
    Member::getter("$2", |vm, call| legacy::get(vm, call, Static::Capture(2))),
    Member::getter("$3", |vm, call| legacy::get(vm, call, Static::Capture(3))),
    Member::getter("$4", |vm, call| legacy::get(vm, call, Static::Capture(4))),
    Member::getter("$5", |vm, call| legacy::get(vm, call, Static::Capture(5))),
    Member::getter("$6", |vm, call| legacy::get(vm, call, Static::Capture(6))),
    Member::getter("$7", |vm, call| legacy::get(vm, call, Static::Capture(7))),
    Member::getter("$8", |vm, call| legacy::get(vm, call, Static::Capture(8))),
    Member::getter("$9", |vm, call| legacy::get(vm, call, Static::Capture(9))),
    Member::species(),
]);

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("exec", 1, exec::exec),
    Member::getter("dotAll", |vm, call| flag(vm, call, Flags::DOT_ALL)),
    Member::getter("flags", flags),
    Member::getter("global", |vm, call| flag(vm, call, Flags::GLOBAL)),
    Member::getter("hasIndices", |vm, call| flag(vm, call, Flags::HAS_INDICES)),
    Member::getter("ignoreCase", |vm, call| flag(vm, call, Flags::IGNORE_CASE)),
    Member::getter("multiline", |vm, call| flag(vm, call, Flags::MULTILINE)),
    Member::getter("source", source),
    Member::getter("sticky", |vm, call| flag(vm, call, Flags::STICKY)),
    Member::getter("unicode", |vm, call| flag(vm, call, Flags::UNICODE)),
    Member::getter("unicodeSets", |vm, call| flag(vm, call, Flags::UNICODE_SETS)),
    Member::method("compile", 2, compile),
    Member::method("toString", 0, to_string),
    Member::method("test", 1, protocol::test),
    Member::method("@@match", 1, protocol::match_),
    Member::method("@@matchAll", 1, iterator::match_all),
    Member::method("@@replace", 2, protocol::replace),
    Member::method("@@search", 1, protocol::search),
    Member::method("@@split", 2, protocol::split),
]);

/// The accessor and the letter of each flag, in the order of their bits.
const FLAG_NAMES: [(&str, u8); 8] = [
    ("hasIndices", b'd'),
    ("global", b'g'),
    ("ignoreCase", b'i'),
    ("multiline", b'm'),
    ("dotAll", b's'),
    ("unicode", b'u'),
    ("unicodeSets", b'v'),
    ("sticky", b'y'),
];

const GEOMETRY: Geometry = Object::payload_geometry::<RegExpData>(Kind::Payload);

/// The shape of a RegExp of this realm whose only own property is a writable `lastIndex`.
static UNMODIFIED: Template = Template::new(&PROTOTYPE, GEOMETRY, &[("lastIndex", Attributes::WRITABLE)]);

/// The internal slots of a RegExp. Its `lastIndex` cannot be deleted, and so is always its first property.
pub struct RegExpData {
    pattern: Field<Gc<Pattern>>,
    /// The object's realm, unless it belongs to a subclass, for which the legacy features are off.
    legacy_realm: Option<Gc<Realm>>,
}
trace_fields!(RegExpData { pattern, legacy_realm });

impl Payload for RegExpData {
    const SLOTS: u8 = 1;
}

/// An object whose payload is a [`RegExpData`].
#[derive(Clone, Copy)]
pub struct RegExp(Object);

impl RegExp {
    #[inline]
    pub fn of(value: Value) -> Option<RegExp> {
        value.with_payload::<RegExpData>().map(|(object, _)| RegExp(object))
    }

    #[inline]
    fn new(vm: &Vm, pattern: Gc<Pattern>) -> RegExp {
        RegExp::with_shape(vm, UNMODIFIED.shape(vm), pattern, Some(vm.realm()))
    }

    #[inline]
    fn with_shape(vm: &Vm, shape: Gc<Shape>, pattern: Gc<Pattern>, legacy_realm: Option<Gc<Realm>>) -> RegExp {
        let data = RegExpData { pattern: Field::new(pattern), legacy_realm };
        RegExp(Object::with_shape_and_payload(vm, shape, &[Value::int(0)], data))
    }

    #[inline(always)]
    fn data(&self) -> &RegExpData {
        // SAFETY: a `RegExp` is only made for an object with this payload.
        unsafe { self.0.payload_unchecked() }
    }

    #[inline(always)]
    fn pattern(self) -> Gc<Pattern> {
        self.data().pattern.get()
    }

    #[inline(always)]
    pub fn flags(self) -> Flags {
        self.pattern().flags
    }

    /// A new regular expression with the same pattern and flags.
    #[cfg(feature = "web")]
    pub fn duplicate(self, vm: &Vm) -> Object {
        RegExp::new(vm, self.pattern()).0
    }

    pub fn is_global(self) -> bool {
        self.flags().contains(Flags::GLOBAL)
    }

    /// The pattern as a literal would have it.
    pub fn source(self, vm: &mut Vm) -> JsResult<JsStr> {
        escape::escape_pattern(vm, self.pattern().source)
    }

    #[inline(always)]
    fn last_index(self) -> Value {
        self.0.slot_value(0)
    }

    #[inline]
    fn set_last_index(self, vm: &mut Vm, index: usize) -> JsResult<()> {
        if self.0.shape() != UNMODIFIED.shape(vm) {
            return self.0.set(vm, keys::LAST_INDEX, index.into());
        }
        self.0.set_slot_value(0, Value::int(index as i32));
        Ok(())
    }
}

/// The object for a regular expression literal. `compiled` belongs to the literal's site: it is the hole at first,
/// and the site keeps whatever this leaves in it for the next time.
#[inline]
pub fn from_literal(vm: &mut Vm, pattern: JsStr, flags: JsStr, compiled: &mut Value) -> JsResult<Object> {
    // The front end has checked the syntax, so compilation can wait for the first search.
    let pattern = compiled.as_gc().map_or_else(|| Pattern::unchecked(vm, pattern, flags), Ok)?;
    *compiled = pattern.into();
    Ok(RegExp::new(vm, pattern).0)
}

/// RegExpCreate (ECMA-262, sec-regexpcreate)
pub fn create(vm: &mut Vm, source: Value, flags: Value) -> JsResult<Object> {
    let pattern = Pattern::from_values(vm, source, flags)?;
    Ok(RegExp::new(vm, pattern).0)
}

/// IsRegExp (ECMA-262, sec-isregexp)
#[inline]
pub fn is_regexp(vm: &mut Vm, value: Value) -> JsResult<bool> {
    let Some(object) = value.as_object() else { return Ok(false) };
    Ok(object.get(vm, keys::SYMBOL_MATCH)?.defined().map_or(RegExp::of(value).is_some(), Value::to_boolean))
}

/// `RegExp` (ECMA-262, sec-regexp-pattern-flags)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (mut source, mut flags) = (call.arg(0), call.arg(1));
    let is_like_regexp = is_regexp(vm, source)?;
    if call.new_target().is_none()
        && is_like_regexp
        && flags.is_undefined()
        && source.get(vm, keys::CONSTRUCTOR)? == call.callee().into()
    {
        return Ok(source);
    }
    let original = RegExp::of(source).map(RegExp::pattern);
    if let Some(original) = original {
        source = original.source.into();
    } else if is_like_regexp {
        source = call.arg(0).get(vm, "source")?;
        flags = flags.defined().map_or_else(|| call.arg(0).get(vm, "flags"), Ok)?;
    }
    let subclass = call.new_target().filter(|&new_target| new_target != call.callee());
    let prototype = subclass.map(|subclass| subclass.prototype_for_instance(vm, &PROTOTYPE)).transpose()?;
    let pattern =
        original.filter(|_| flags.is_undefined()).map_or_else(|| Pattern::from_values(vm, source, flags), Ok)?;
    if prototype.is_none() {
        return Ok(RegExp::new(vm, pattern).0.into());
    }
    let shape = Shape::root(vm, prototype, GEOMETRY).with_property(vm, keys::LAST_INDEX, Attributes::WRITABLE);
    Ok(RegExp::with_shape(vm, shape, pattern, None).0.into())
}

/// `RegExp.prototype.compile` (ECMA-262, sec-regexp.prototype.compile)
fn compile(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let regexp = RegExp::of(call.this()).filter(|regexp| regexp.data().legacy_realm == Some(vm.realm()));
    let regexp = regexp.ok_or_else(|| call.incompatible(vm, "RegExp.prototype.compile"))?;
    let pattern = match RegExp::of(call.arg(0)) {
        Some(other) if call.arg(1).is_undefined() => other.pattern(),
        Some(_) => return Err(vm.type_error("Cannot supply flags when constructing one RegExp from another")),
        None => Pattern::from_values(vm, call.arg(0), call.arg(1))?,
    };
    regexp.data().pattern.set(regexp.0, pattern);
    regexp.set_last_index(vm, 0)?;
    Ok(call.this())
}

/// The receiver of an accessor, or `None` for `RegExp.prototype`.
fn accessor_receiver(vm: &Vm, call: Call, name: &str) -> JsResult<Option<RegExp>> {
    let regexp = RegExp::of(call.this());
    if regexp.is_none() && call.this() != vm.intrinsic(&PROTOTYPE).into() {
        return Err(vm.type_error(format!("RegExp.prototype.{name} getter called on non-RegExp object")));
    }
    Ok(regexp)
}

/// RegExpHasFlag (ECMA-262, sec-regexphasflag)
fn flag(vm: &Vm, call: Call, flag: Flags) -> JsResult<Value> {
    let (name, _) = FLAG_NAMES[flag.bits().trailing_zeros() as usize];
    Ok(accessor_receiver(vm, call, name)?.map_or(Value::UNDEFINED, |regexp| regexp.flags().contains(flag).into()))
}

/// `get RegExp.prototype.flags` (ECMA-262, sec-get-regexp.prototype.flags)
fn flags(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.this().require_object(vm, "RegExp.prototype.flags getter")?;
    let known = RegExp::plain(vm, call.this()).map(RegExp::flags);
    let mut letters = smallvec::SmallVec::<[u8; 8]>::new();
    for (bit, (name, letter)) in FLAG_NAMES.into_iter().enumerate() {
        let is_set = match known {
            Some(flags) => flags.bits() >> bit & 1 != 0,
            None => object.get(vm, name)?.to_boolean(),
        };
        letters.extend(is_set.then_some(letter));
    }
    Ok(vm.string_from(Chars::Latin1(&letters)).into())
}

/// `get RegExp.prototype.source` (ECMA-262, sec-get-regexp.prototype.source)
fn source(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(match accessor_receiver(vm, call, "source")? {
        Some(regexp) => regexp.source(vm)?,
        None => escape::escape_pattern(vm, JsStr::EMPTY)?,
    }
    .into())
}

/// `RegExp.prototype.toString` (ECMA-262, sec-regexp.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.this().require_object(vm, "RegExp.prototype.toString")?;
    let mut result = StringBuilder::new();
    for part in ["source", "flags"] {
        result.push_str("/");
        result.push_chars(object.get(vm, part)?.to_string(vm)?.chars(vm));
    }
    Ok(result.finish(vm)?.into())
}
