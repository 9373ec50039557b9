//! Built-in objects as static tables. A realm makes one when something first touches it.
//!
//! ```ignore
//! pub static CONSTRUCTOR: Builtin = Builtin::constructor("Boolean", 1, construct, &PROTOTYPE);
//! pub static PROTOTYPE: Builtin = Builtin::object().with(&[
//!     Member::link("constructor", &CONSTRUCTOR),
//!     Member::method("valueOf", 0, value_of),
//! ]);
//! ```

use super::function::{Inline, NamePrefix, Native, NativeFn};
use super::intrinsics;
use super::object::Accessor;
use super::prelude::*;
use super::realm::{Realm, RealmSlot};
use super::shape::{Geometry, Shape};

enum Make {
    Object(fn(&Vm, Option<Object>) -> Object),
    Function(Signature),
    Constructor(Signature, Option<&'static Builtin>),
}

#[derive(Clone, Copy)]
struct Signature {
    name: &'static str,
    length: u8,
    function: NativeFn,
    inline: Option<Inline>,
}

pub struct Builtin {
    slot: RealmSlot,
    make: Make,
    parent: Option<&'static Builtin>,
    members: &'static [Member],
    finish: Option<fn(&Vm, Object)>,
}

impl Builtin {
    const fn new(make: Make, parent: &'static Builtin) -> Builtin {
        Builtin { slot: RealmSlot::new(), make, parent: Some(parent), members: &[], finish: None }
    }

    /// An ordinary object that inherits from `Object.prototype`.
    pub const fn object() -> Builtin {
        Builtin::special(|vm, prototype| Object::allocate(vm, Shape::root(vm, prototype, Geometry::ordinary(0))))
    }

    /// An object that `make` makes from its prototype: an array, a wrapper, an exotic.
    pub const fn special(make: fn(&Vm, Option<Object>) -> Object) -> Builtin {
        Builtin::new(Make::Object(make), &intrinsics::OBJECT_PROTOTYPE)
    }

    /// A function that needs an identity: a global, or one that two properties share.
    pub const fn function(name: &'static str, length: u8, function: NativeFn) -> Builtin {
        Builtin::new(
            Make::Function(Signature { name, length, function, inline: None }),
            &intrinsics::FUNCTION_PROTOTYPE,
        )
    }

    /// A constructor, with its `prototype` property. `function` serves both calls and `new`.
    pub const fn constructor(
        name: &'static str,
        length: u8,
        function: NativeFn,
        prototype: &'static Builtin,
    ) -> Builtin {
        Builtin::new(
            Make::Constructor(Signature { name, length, function, inline: None }, Some(prototype)),
            &intrinsics::FUNCTION_PROTOTYPE,
        )
    }

    /// A constructor with no `prototype` property.
    pub const fn bare_constructor(name: &'static str, length: u8, function: NativeFn) -> Builtin {
        Builtin::new(
            Make::Constructor(Signature { name, length, function, inline: None }, None),
            &intrinsics::FUNCTION_PROTOTYPE,
        )
    }

    pub const fn inheriting(self, parent: Option<&'static Builtin>) -> Builtin {
        Builtin { parent, ..self }
    }

    pub const fn with(self, members: &'static [Member]) -> Builtin {
        Builtin { members, ..self }
    }

    /// Runs `finish` on the object once it has its members. It must not rely on the current realm.
    pub const fn finished_by(self, finish: fn(&Vm, Object)) -> Builtin {
        Builtin { finish: Some(finish), ..self }
    }

    #[cfg(feature = "node")]
    pub fn member_names(&self) -> impl Iterator<Item = &'static str> {
        self.members.iter().map(|member| member.name)
    }

    pub fn parent(&self) -> Option<&'static Builtin> {
        self.parent
    }
}

#[derive(Clone, Copy)]
enum Content {
    Method(Signature),
    Accessor(NativeFn, Option<NativeFn>),
    SharedAccessor(&'static Builtin),
    Link(&'static Builtin),
    Number(f64),
    Text(&'static str),
}

/// A property of a built-in. Its name is ASCII, and `"@@iterator"` names a well-known symbol.
#[derive(Clone, Copy)]
pub struct Member {
    name: &'static str,
    attributes: Attributes,
    content: Content,
}

impl Member {
    pub const fn method(name: &'static str, length: u8, function: NativeFn) -> Member {
        Member {
            name,
            attributes: Attributes::HIDDEN,
            content: Content::Method(Signature { name, length, function, inline: None }),
        }
    }

    /// A method that call sites know, and can do without calling it.
    pub const fn inlined(name: &'static str, length: u8, function: NativeFn, inline: Inline) -> Member {
        let signature = Signature { name, length, function, inline: Some(inline) };
        Member { name, attributes: Attributes::HIDDEN, content: Content::Method(signature) }
    }

    pub const fn getter(name: &'static str, getter: NativeFn) -> Member {
        Member { name, attributes: Attributes::CONFIGURABLE, content: Content::Accessor(getter, None) }
    }

    pub const fn accessor(name: &'static str, getter: NativeFn, setter: NativeFn) -> Member {
        Member { name, attributes: Attributes::CONFIGURABLE, content: Content::Accessor(getter, Some(setter)) }
    }

    /// An accessor whose getter and setter are both `function`.
    pub const fn shared_accessor(name: &'static str, function: &'static Builtin) -> Member {
        Member { name, attributes: Attributes::CONFIGURABLE, content: Content::SharedAccessor(function) }
    }

    /// A writable, configurable property that holds another built-in.
    pub const fn link(name: &'static str, target: &'static Builtin) -> Member {
        Member { name, attributes: Attributes::HIDDEN, content: Content::Link(target) }
    }

    /// A constant.
    pub const fn number(name: &'static str, value: f64) -> Member {
        Member { name, attributes: Attributes::NONE, content: Content::Number(value) }
    }

    /// A writable, configurable string.
    pub const fn text(name: &'static str, value: &'static str) -> Member {
        Member { name, attributes: Attributes::HIDDEN, content: Content::Text(value) }
    }

    /// `Symbol.toStringTag`.
    pub const fn tag(tag: &'static str) -> Member {
        Member::text("@@toStringTag", tag).attributes(Attributes::CONFIGURABLE)
    }

    /// The `Symbol.species` getter that gives its receiver.
    pub const fn species() -> Member {
        Member::getter("@@species", |_, call| Ok(call.this()))
    }

    pub const fn attributes(self, attributes: Attributes) -> Member {
        Member { attributes, ..self }
    }
}

impl Vm {
    /// The current realm's instance of a built-in.
    #[inline]
    pub fn intrinsic(&self, builtin: &'static Builtin) -> Object {
        self.realm().intrinsic(self, builtin)
    }
}

impl Gc<Realm> {
    #[inline]
    pub fn intrinsic(self, vm: &Vm, builtin: &'static Builtin) -> Object {
        self.existing(builtin).unwrap_or_else(|| Maker { vm, realm: self, unfilled: Vec::new() }.make(builtin))
    }

    /// The built-in, if it has been made.
    #[inline(always)]
    pub fn existing(self, builtin: &'static Builtin) -> Option<Object> {
        // SAFETY: a built-in's slot holds only its object.
        self.raw_slot(&builtin.slot).map(|cell| unsafe { Object::from_cell(cell) })
    }
}

/// Built-ins refer to one another in cycles, so each is first made bare, and filled afterwards.
struct Maker<'a> {
    vm: &'a Vm,
    realm: Gc<Realm>,
    unfilled: Vec<(&'static Builtin, Object)>,
}

impl Maker<'_> {
    #[cold]
    fn make(mut self, builtin: &'static Builtin) -> Object {
        let made = self.bare(builtin);
        while let Some((builtin, object)) = self.unfilled.pop() {
            self.fill(builtin, object);
        }
        made
    }

    fn bare(&mut self, builtin: &'static Builtin) -> Object {
        if let Some(object) = self.realm.existing(builtin) {
            return object;
        }
        let prototype = builtin.parent.map(|parent| self.bare(parent));
        let object = match builtin.make {
            Make::Object(make) => make(self.vm, prototype),
            Make::Function(signature) => self.native(signature).create(self.vm, self.realm, prototype),
            Make::Constructor(signature, _) => {
                self.native(signature).constructor().create(self.vm, self.realm, prototype)
            }
        };
        self.realm.set_slot(&builtin.slot, object);
        self.unfilled.push((builtin, object));
        object
    }

    fn native(&self, signature: Signature) -> Native {
        Native::new(keys::named(self.vm, signature.name), signature.length, signature.function)
            .inlined(signature.inline)
    }

    fn fill(&mut self, builtin: &'static Builtin, object: Object) {
        let (vm, realm) = (self.vm, self.realm);
        let functions = Some(self.bare(&intrinsics::FUNCTION_PROTOTYPE));
        object.reserve_unique(vm, builtin.members.len() + 1);
        if let Make::Constructor(_, Some(prototype)) = builtin.make {
            object.put(vm, keys::PROTOTYPE, self.bare(prototype).into(), Attributes::NONE);
        }
        for member in builtin.members {
            let key = keys::named(vm, member.name);
            let create = |native: Native| Value::from(native.create(vm, realm, functions));
            let accessor = |getter, setter| (Accessor::new(vm, getter, setter).into(), Attributes::ACCESSOR);
            let (value, sort) = match member.content {
                Content::Method(Signature { length, function, inline, .. }) => {
                    (create(Native::new(key, length, function).inlined(inline)), Attributes::NONE)
                }
                Content::Accessor(getter, setter) => accessor(
                    create(Native::new(key, 0, getter).prefixed(NamePrefix::Get)),
                    setter.map_or(Value::UNDEFINED, |setter| {
                        create(Native::new(key, 1, setter).prefixed(NamePrefix::Set))
                    }),
                ),
                Content::SharedAccessor(function) => {
                    let function = self.bare(function).into();
                    accessor(function, function)
                }
                Content::Link(target) => (self.bare(target).into(), Attributes::NONE),
                Content::Number(number) => (number.into(), Attributes::NONE),
                Content::Text(text) => (vm.string(text).into(), Attributes::NONE),
            };
            object.put(vm, key, value, member.attributes | sort | Attributes::PRISTINE);
        }
        if let Some(finish) = builtin.finish {
            finish(vm, object);
        }
    }
}
