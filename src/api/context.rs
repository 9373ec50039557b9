//! Working with values inside an engine that has been entered.
//!
//! The embedder may call any of this from a stack that the collector does not scan. So outside [`Context::attempt`], a
//! raw value is safe only for as long as a [`Value`] holds it too.

use smallvec::SmallVec;

use super::script::Stored;
use super::{Compilation, Error, FromJs, Goal, IntoArguments, IntoJs, Next, Value};
use crate::runtime::prelude::{JsResult, Thrown, ToKey, Vm};
use crate::runtime::value::Value as Raw;

/// The engine, as host functions, conversions and [`Engine::with`](super::Engine::with) see it. Nothing here runs
/// jobs.
///
/// ```
/// use stampede::{Engine, Value};
///
/// let name: String = Engine::new().with(|cx| {
///     let user = cx.new_object();
///     cx.set(&user, "name", "Ada")?;
///     let shout: Value = cx.eval("user => user.name.toUpperCase()")?;
///     cx.call(&shout, (user,))
/// })?;
/// assert_eq!(name, "ADA");
/// # Ok::<(), stampede::Error>(())
/// ```
pub struct Context<'a> {
    pub(super) vm: &'a mut Vm,
}

impl Context<'_> {
    /// Runs `text` as a script, and converts its completion value.
    pub fn eval<T: FromJs>(&mut self, text: &str) -> Result<T, Error> {
        let source = Compilation { name: "<eval>".to_owned(), text: text.to_owned(), goal: Goal::Script };
        let Stored::Script(function) = Next::first(self.vm).compile(source)?.0 else {
            return Err(Error::new("A compile hook gave a module for a script"));
        };
        self.produce(|vm| {
            vm.note_compiled(&function.source, 0);
            vm.run_script(vm.realm(), function)
        })
    }

    /// `globalThis`.
    pub fn globals(&mut self) -> Value {
        self.wrap(self.vm.realm().global().into())
    }

    /// `{}`.
    pub fn new_object(&mut self) -> Value {
        self.wrap(self.vm.new_object().into())
    }

    /// `object[key]`.
    pub fn get<T: FromJs>(&mut self, object: &Value, key: impl IntoJs) -> Result<T, Error> {
        let object = self.unwrap(object)?;
        let key = key.into_js(self)?;
        let key = self.unwrap(&key)?;
        self.produce(|vm| key.to_key(vm).and_then(|key| object.get(vm, key)))
    }

    /// `object[key] = value`, as in strict code.
    pub fn set(&mut self, object: &Value, key: impl IntoJs, value: impl IntoJs) -> Result<(), Error> {
        let object = self.unwrap(object)?;
        let key = key.into_js(self)?;
        let key = self.unwrap(&key)?;
        let value = value.into_js(self)?;
        let value = self.unwrap(&value)?;
        self.attempt(|vm| {
            let key = key.to_key(vm)?;
            object.require_object(vm, "Context::set")?.set(vm, key, value)
        })
    }

    /// `function(...arguments)`.
    pub fn call<T: FromJs>(&mut self, function: &Value, arguments: impl IntoArguments) -> Result<T, Error> {
        let function = self.unwrap(function)?;
        self.produce_from(arguments, |vm, arguments| function.call(vm, Raw::UNDEFINED, arguments))
    }

    /// `object[name](...arguments)`.
    pub fn call_method<T: FromJs>(
        &mut self,
        object: &Value,
        name: &str,
        arguments: impl IntoArguments,
    ) -> Result<T, Error> {
        let object = self.unwrap(object)?;
        let name = name.into_js(self)?;
        let name = self.unwrap(&name)?;
        self.produce_from(arguments, |vm, arguments| {
            name.to_key(vm).and_then(|name| object.invoke(vm, name, arguments))
        })
    }

    /// `new constructor(...arguments)`.
    pub fn construct<T: FromJs>(&mut self, constructor: &Value, arguments: impl IntoArguments) -> Result<T, Error> {
        let constructor = self.unwrap(constructor)?;
        self.produce_from(arguments, |vm, arguments| {
            let constructor = constructor.require_constructor(vm)?;
            constructor.construct(vm, arguments, constructor).map(Raw::from)
        })
    }

    /// Lends the engine to the embedder's code. An error that it gives is thrown, and a panic is a termination.
    pub(super) fn lend(vm: &mut Vm, work: impl FnOnce(&mut Context) -> Result<Value, Error>) -> JsResult<Raw> {
        let result = Context::with(vm, |mut cx| work(&mut cx).and_then(|value| cx.unwrap(&value)));
        // A limit stands even if the embedder has ignored its error.
        if vm.termination().is_some() {
            return Err(Thrown::pending());
        }
        result?.map_err(|error| error.throw(vm))
    }

    /// Runs the embedder's code from inside the engine. A panic in it is a termination.
    pub(super) fn with<T>(vm: &mut Vm, work: impl FnOnce(Context) -> T) -> JsResult<T> {
        vm.lend(|vm| work(Context { vm }))
    }

    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Vm) -> JsResult<T>) -> Result<T, Error> {
        let result = self.vm.reenter(|vm| {
            // Conversions can recurse and loop as far as a script's data leads them.
            let result = vm.check_stack().and_then(|()| vm.poll()).and_then(|()| work(vm));
            result.map_err(|thrown| Error::pending(vm, thrown))
        });
        result.unwrap_or_else(|| Err(Error::limit(self.vm)))
    }

    pub(super) fn produce<T: FromJs>(&mut self, work: impl FnOnce(&mut Vm) -> JsResult<Raw>) -> Result<T, Error> {
        let value = self.attempt(work)?;
        T::from_js(self.wrap(value), self)
    }

    pub(super) fn wrap(&self, value: Raw) -> Value {
        Value(self.vm.root(value))
    }

    pub(super) fn unwrap(&self, value: &Value) -> Result<Raw, Error> {
        value.0.get(self.vm).ok_or(Error::ForeignValue)
    }

    pub(super) fn key(&self, name: &str) -> crate::runtime::key::Key {
        self.vm.string(name).key(self.vm)
    }

    /// The `TypeError` for a value that is not what a conversion needs.
    pub(super) fn mismatch(&self, expected: &str, found: Raw) -> Error {
        Error::type_error(format!("Expected {expected}, got {}", found.describe(self.vm)))
    }

    /// [`Context::produce`], for work that takes arguments.
    fn produce_from<T: FromJs>(
        &mut self,
        arguments: impl IntoArguments,
        work: impl FnOnce(&mut Vm, &[Raw]) -> JsResult<Raw>,
    ) -> Result<T, Error> {
        let handles = arguments.into_arguments(self)?;
        let arguments: SmallVec<[Raw; 8]> = handles.iter().map(|it| self.unwrap(it)).collect::<Result<_, _>>()?;
        self.produce(|vm| work(vm, &arguments))
    }
}
