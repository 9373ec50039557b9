//! Rust types as JS classes.

use std::any::{Any, TypeId, type_name};
use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;

use super::embedding::{Embedding, Owned};
use super::function::sealed::Arguments;
use super::{Context, Error, FromJs, Function, HostFn, HostMethod, IntoJs, Value};
use crate::builtins::object;
use crate::runtime::function::{Call, NamePrefix};
use crate::runtime::prelude::{Attributes, Descriptor, Object, Payload, keys};
use crate::runtime::value::Value as Raw;

/// Describes a JS class whose instances each hold a `T`, which is dropped when its object is collected or the engine
/// is dropped. As a value it is the constructor. Script can extend it.
///
/// ```
/// use stampede::{Class, Engine};
///
/// struct Counter(u32);
///
/// let counter = Class::new("Counter")
///     .constructor(|start: u32| Ok(Counter(start)))
///     .method("add", |this: &mut Counter, step: u32| this.0 += step)
///     .getter("count", |this: &Counter| this.0);
/// let mut engine = Engine::new();
/// engine.set_global("Counter", counter)?;
/// assert_eq!(engine.eval::<u32>("const c = new Counter(40); c.add(2); c.count")?, 42);
/// # Ok::<(), stampede::Error>(())
/// ```
#[must_use]
pub struct Class<T> {
    constructor: Function,
    members: Vec<(NamePrefix, Function)>,
    instances: PhantomData<T>,
}

impl<T: 'static> Class<T> {
    /// A class with no members, whose instances only Rust can make.
    pub fn new(name: &str) -> Class<T> {
        let refusal = Error::type_error(format!("{name} cannot be constructed by script"));
        let constructor = Function::new(name, move || Err::<(), _>(refusal.clone()));
        Class { constructor, members: Vec::new(), instances: PhantomData }
    }

    /// Lets script make instances with `new`.
    pub fn constructor<F: HostFn<Signature, Result<T, Error>>, Signature>(mut self, make: F) -> Self {
        let name = self.constructor.name.clone();
        self.constructor.length = F::LENGTH;
        self.constructor.body = Box::new(move |cx, call| {
            let prototype =
                cx.attempt(|vm| call.require_new(vm, &name)?.prototype_for_instance(vm, &object::PROTOTYPE))?;
            let _root = cx.wrap(prototype.into());
            let state = make.invoke(cx, Arguments::new(call))??;
            Ok(instantiate(cx, prototype, Rc::new(RefCell::new(state))))
        });
        self
    }

    /// Adds a method. If it calls script that uses the same object in turn, that script gets a `TypeError`.
    pub fn method<F: HostMethod<T, Signature, Output>, Signature, Output: IntoJs>(self, name: &str, method: F) -> Self {
        self.member(NamePrefix::None, name, method)
    }

    /// Adds the getter of an accessor property.
    pub fn getter<Output: IntoJs>(self, name: &str, get: impl Fn(&T) -> Output + 'static) -> Self {
        self.member(NamePrefix::Get, name, move |this: &mut T| get(this))
    }

    /// Adds the setter of an accessor property.
    pub fn setter<Input: FromJs, Output: IntoJs>(
        self,
        name: &str,
        set: impl Fn(&mut T, Input) -> Output + 'static,
    ) -> Self {
        self.member(NamePrefix::Set, name, move |this: &mut T, value: Input| set(this, value))
    }

    fn member<F: HostMethod<T, Signature, Output>, Signature, Output: IntoJs>(
        mut self,
        prefix: NamePrefix,
        name: &str,
        method: F,
    ) -> Self {
        let body = move |cx: &mut Context, call: Call| {
            let this = state_of::<T>(cx, call.this())?;
            method.invoke(&this, cx, Arguments::new(call))?.into_js(cx)
        };
        self.members.push((prefix, Function { name: name.to_owned(), length: F::LENGTH, body: Box::new(body) }));
        self
    }
}

impl<T: 'static> IntoJs for Class<T> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        let constructor = self.constructor.into_native(cx).constructor().into_object(cx.vm);
        let prototype = cx.vm.new_object();
        // The prototype holds the constructor, and each function its key.
        let prototype_root = cx.vm.root(prototype.into());
        prototype.put(cx.vm, keys::CONSTRUCTOR, constructor.into(), Attributes::HIDDEN);
        let link = Descriptor::data(prototype.into(), Attributes::NONE);
        cx.attempt(|vm| constructor.define_property_or_throw(vm, keys::PROTOTYPE, link))?;
        for (prefix, member) in self.members {
            let key = cx.key(&member.name);
            let function = member.into_native(cx).prefixed(prefix).into_object(cx.vm).into();
            let _root = cx.wrap(function);
            let accessor = Descriptor { configurable: Some(true), ..Descriptor::default() };
            let descriptor = match prefix {
                NamePrefix::None => Descriptor::data(function, Attributes::HIDDEN),
                NamePrefix::Get => Descriptor { get: Some(function), ..accessor },
                NamePrefix::Set => Descriptor { set: Some(function), ..accessor },
            };
            cx.attempt(|vm| prototype.define_property_or_throw(vm, key, descriptor))?;
        }
        Embedding::of(cx.vm).prototypes.borrow_mut().insert(TypeId::of::<T>(), prototype_root);
        Ok(cx.wrap(constructor.into()))
    }
}

/// An instance of a [`Class`], as an argument or a result. It dereferences to the `RefCell` that holds the `T`.
///
/// ```
/// use stampede::{Class, Engine, Instance};
///
/// struct Tag(String);
///
/// let mut engine = Engine::new();
/// engine.set_global("Tag", Class::new("Tag").getter("text", |tag: &Tag| tag.0.clone()))?;
/// engine.set_global("tag", Instance::new(Tag("urgent".into())))?;
/// assert_eq!(engine.eval::<Instance<Tag>>("tag")?.borrow().0, "urgent");
/// # Ok::<(), stampede::Error>(())
/// ```
pub struct Instance<T> {
    state: Rc<RefCell<T>>,
    /// Present if it came from script, so that it goes back as the same object.
    object: Option<Value>,
}

impl<T> Instance<T> {
    /// An instance that gets its object when it is given to an engine, which must have been given the class before.
    pub fn new(state: T) -> Instance<T> {
        Instance { state: Rc::new(RefCell::new(state)), object: None }
    }
}

impl<T> Deref for Instance<T> {
    type Target = RefCell<T>;

    fn deref(&self) -> &RefCell<T> {
        &self.state
    }
}

impl<T: 'static> IntoJs for Instance<T> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        if let Some(object) = self.object {
            return Ok(object);
        }
        let prototype =
            Embedding::of(cx.vm).prototypes.borrow().get(&TypeId::of::<T>()).and_then(|root| root.get(cx.vm));
        match prototype.and_then(Raw::as_object) {
            Some(prototype) => Ok(instantiate(cx, prototype, self.state)),
            None => Err(Error::type_error(format!("The engine has no class for {}", short_name::<T>()))),
        }
    }
}

impl<T: 'static> FromJs for Instance<T> {
    fn from_js(value: Value, cx: &mut Context) -> Result<Instance<T>, Error> {
        Ok(Instance { state: state_of(cx, cx.unwrap(&value)?)?, object: Some(value) })
    }
}

type Slots = Owned<Rc<dyn Any>>;

impl Payload for Slots {}

fn instantiate<T: 'static>(cx: &Context, prototype: Object, state: Rc<RefCell<T>>) -> Value {
    cx.vm.heap.note_allocated(size_of::<T>());
    cx.wrap(Object::with_payload(cx.vm, Some(prototype), Slots::new(cx.vm, state)).into())
}

fn state_of<T: 'static>(cx: &Context, value: Raw) -> Result<Rc<RefCell<T>>, Error> {
    let state = value.with_payload::<Slots>().and_then(|(_, slots)| Rc::clone(slots.get()?).downcast().ok());
    state.ok_or_else(|| cx.mismatch(&format!("an instance of {}", short_name::<T>()), value))
}

/// The type's name, without the paths that script has no business with.
fn short_name<T>() -> &'static str {
    let path = type_name::<T>().split('<').next();
    path.and_then(|path| path.rsplit("::").next()).unwrap_or_default()
}
