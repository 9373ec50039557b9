//! Modules (ECMA-262, sec-modules): their records here, then loading, linking, evaluation, namespaces and `import()`.
//!
//! A module's bindings are the slots of one context, which exists as soon as its record does. The slot of an import
//! holds a [`Binding`], which leads straight to the exporter's slot however many re-exports lie between.

mod deferred;
mod dynamic;
mod evaluate;
mod failure;
mod link;
mod load;
mod namespace;
#[cfg(feature = "node")]
mod require;
mod synthetic;
mod unfinished;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::dynamic::{import_call, import_into};
use self::evaluate::Evaluation;
#[cfg(feature = "web")]
pub use self::failure::LoadFailure;
#[cfg(feature = "node")]
pub use self::load::is_module;
pub use self::load::{Content, Fetch, Loader};
pub use self::namespace::exported_variable;
#[cfg(feature = "web")]
pub use self::namespace::is_namespace;
#[cfg(feature = "node")]
pub use self::require::require;
use self::unfinished::Unfinished;
pub use self::unfinished::abandon_unfinished;
use super::link::code::Code;
use crate::bytecode::{ErrorKind, ExportSource, Function, Phase, Source, StoredModule, Text};
use crate::heap::CellPtr;
use crate::runtime::context::{Context, Variable};
use crate::runtime::function::Closure;
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};
use crate::runtime::realm::Realm;
use crate::syntax::SyntaxError;

/// What an engine keeps about modules, apart from each realm's registry.
#[derive(Default)]
pub struct ModuleState {
    loader: Option<Rc<dyn Loader>>,
    unfinished: Unfinished,
}

impl Vm {
    pub fn set_module_loader(&mut self, loader: Rc<dyn Loader>) {
        self.modules.loader = Some(loader);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Status {
    Unlinked,
    Linked,
    Evaluating,
    EvaluatingAsync,
    Evaluated,
}

/// A Module Record.
struct Module {
    realm: Gc<Realm>,
    /// `None` for a synthetic module, such as one of JSON, which has no code and no requests.
    stored: Option<Arc<StoredModule>>,
    context: Context,
    /// The module's exports by name, except for those that come from an `export *`.
    exports: FxHashMap<Text, ExportSource>,
    /// For each request, the module that answers it, or the hole until that is loaded.
    dependencies: List,
    status: Cell<Status>,
    namespace: Field<Option<Object>>,
    deferred_namespace: Field<Option<Object>>,
    /// `[[ModuleSource]]`, which only a host can give to a module.
    source: Option<Object>,
    meta: Field<Option<Object>>,
    evaluation: Evaluation,
}
trace_fields!(Module { realm, context, dependencies, namespace, deferred_namespace, source, meta, evaluation });

impl Module {
    fn new(vm: &Vm, realm: Gc<Realm>, context: Context) -> Module {
        Module {
            realm,
            stored: None,
            context,
            exports: FxHashMap::default(),
            dependencies: List::new(vm),
            status: Cell::new(Status::Evaluated),
            namespace: Field::new(None),
            deferred_namespace: Field::new(None),
            source: None,
            meta: Field::new(None),
            evaluation: Evaluation::new(vm),
        }
    }

    /// A Source Text Module Record.
    fn from_code(vm: &Vm, realm: Gc<Realm>, stored: Arc<StoredModule>) -> Gc<Module> {
        let context = Context::new(&vm.heap, Value::UNDEFINED, stored.context_size, stored.context_defined);
        let record_slot = stored.record_slot;
        let module = vm.heap.alloc(Module {
            exports: stored.exports.iter().map(|export| (export.name.clone(), export.source.clone())).collect(),
            dependencies: List::from_iter(vm, stored.requests.iter().map(|_| Value::HOLE)),
            status: Cell::new(Status::Unlinked),
            stored: Some(stored),
            ..Module::new(vm, realm, context)
        });
        context.variable(record_slot).set(module.into());
        module
    }

    fn dependency(&self, request: usize) -> Option<Gc<Module>> {
        self.dependencies.get(request)?.as_gc()
    }

    fn phase(&self, request: usize) -> Phase {
        self.stored.as_ref().map_or(Phase::Evaluation, |stored| stored.requests[request].phase)
    }

    /// Runs one of the module's two top-level functions: the one that hoists its declarations, or its body.
    fn call(&self, vm: &mut Vm, function: &Arc<Function>) -> JsResult<Value> {
        let code = Code::new(vm, self.realm, Arc::clone(function));
        Closure::new(vm, code, self.context.into()).object().call(vm, Value::UNDEFINED, &[])
    }
}

impl Gc<Module> {
    /// The modules that are linked with this one, each with the phase of its request.
    fn requested(self) -> impl Iterator<Item = (Gc<Module>, Phase)> {
        let answered = move |request| Some((self.dependency(request)?, self.phase(request)));
        (0..self.dependencies.len()).filter_map(answered).filter(|&(_, phase)| phase != Phase::Source)
    }

    fn dependencies(self) -> impl Iterator<Item = Gc<Module>> {
        self.requested().map(|(module, _)| module)
    }

    /// What an import of the whole module gives in this phase.
    fn whole(self, vm: &Vm, phase: Phase) -> JsResult<Object> {
        let no_source = || {
            let name = self.stored.as_ref().map_or("The module", |stored| &stored.body.source.name);
            vm.error_in(self.realm, ErrorKind::Syntax, &format!("{name} has no source object to import"))
        };
        match phase {
            Phase::Evaluation => self.namespace(vm),
            Phase::Defer => self.deferred_namespace(vm),
            Phase::Source => self.source.ok_or_else(no_source),
        }
    }

    /// The modules that this module's `export * from` declarations name.
    fn star_exports(self) -> impl Iterator<Item = Gc<Module>> {
        (0..).map_while(move |index| self.dependency(*self.stored.as_ref()?.star_exports.get(index)?))
    }
}

/// Where an imported value lives.
struct Binding(Variable);
trace_fields!(Binding { 0 });

impl Binding {
    fn constant(vm: &Vm, value: Value) -> Binding {
        Binding(context_holding(vm, value).variable(0))
    }
}

/// A context with one slot, which holds `value`.
fn context_holding(vm: &Vm, value: Value) -> Context {
    let context = Context::new(&vm.heap, Value::UNDEFINED, 1, 0);
    context.variable(0).set(value);
    context
}

/// The value of the import in a slot, unless it is in its dead zone.
///
/// # Safety
/// The arguments must suit [`Variable::at`], and the slot must be that of a named import.
#[inline(always)]
pub unsafe fn read_import(context: Value, depth: u32, slot: u32) -> Option<Value> {
    // SAFETY: the caller says that there is such a slot.
    let reference = unsafe { Variable::at(context, depth, slot) }.get();
    debug_assert!(reference.as_gc::<Binding>().is_some());
    // SAFETY: linking puts a `Binding` in the slot of every named import before any of the module's code runs, and
    // the compiler emits no store to it.
    let binding = unsafe { Gc::<Binding>::from_cell(CellPtr::new(reference.bits() as *const u8)) };
    binding.0.get().present()
}

/// `import.meta` (ECMA-262, sec-meta-properties-runtime-semantics-evaluation)
pub fn import_meta(vm: &Vm, module: Value) -> Value {
    let Some(module) = module.as_gc::<Module>() else { return Value::UNDEFINED };
    if let Some(meta) = module.meta.get() {
        return meta.into();
    }
    let meta = vm.new_object_with_prototype(None);
    if let Some(loader) = &vm.modules.loader
        && let Some(stored) = &module.stored
    {
        let properties = vm.call_out(|| loader.import_meta(&stored.body.source.name)).unwrap_or_default();
        for (key, value) in properties {
            meta.put(vm, vm.string(&key), vm.string(&value).into(), Attributes::ALL);
        }
        if let Some(embedder) = vm.embedder() {
            embedder.complete_import_meta(vm, meta, &stored.body.source.name);
        }
    }
    module.meta.set(module, Some(meta));
    meta.into()
}

/// Starts a module in the current realm, where imports of its source's name then find it. The work is done by jobs,
/// and the promise is fulfilled with the module's namespace.
pub fn run(vm: &mut Vm, stored: Arc<StoredModule>) -> Promise {
    run_when_fetched(vm, load::register(vm, stored), Phase::Evaluation)
}

/// Waits for `fetched` to be fulfilled with a module. Then loads what the module imports, links it and evaluates it, as
/// far as `phase` asks. The promise that it returns is fulfilled with the [whole](Gc::whole) module.
fn run_when_fetched(vm: &Vm, fetched: Promise, phase: Phase) -> Promise {
    let stages: &[Work] = match phase {
        Phase::Evaluation => &[load::requested_modules, link_and_evaluate],
        Phase::Defer => &[load::requested_modules, deferred::link_and_prepare],
        Phase::Source => &[],
    };
    let fulfil: Work = match phase {
        Phase::Evaluation => |vm, module, promise| fulfil_with_whole(vm, module, Phase::Evaluation, promise),
        Phase::Defer => |vm, module, promise| fulfil_with_whole(vm, module, Phase::Defer, promise),
        Phase::Source => |vm, module, promise| fulfil_with_whole(vm, module, Phase::Source, promise),
    };
    let mut previous = fetched;
    for &work in stages.iter().chain([&fulfil]) {
        let stage = vm.heap.alloc(Stage { work, promise: Promise::new(vm) });
        previous.subscribe(vm, Reaction { run: run_stage, data: [stage.into(); 3] });
        previous = stage.promise;
    }
    previous
}

/// The work of one stage, which sees to it that the promise is settled when the work is over. Script never sees these
/// promises, so they are settled directly, without looking for a `then` method.
type Work = fn(&mut Vm, Gc<Module>, Promise) -> JsResult<()>;

/// One step of running a module. It starts when the promise of the step before it is fulfilled with the module.
struct Stage {
    work: Work,
    promise: Promise,
}
trace_fields!(Stage { promise });

fn run_stage(vm: &mut Vm, [stage, ..]: [Value; 3], previous: Outcome) -> JsResult<()> {
    let Some(stage) = stage.as_gc::<Stage>() else { return Ok(()) };
    match previous.ok().and_then(Value::as_gc) {
        Some(module) => stage.promise.reject_on_throw(vm, |vm| (stage.work)(vm, module, stage.promise))?,
        None => stage.promise.settle(vm, previous),
    }
    Ok(())
}

fn link_and_evaluate(vm: &mut Vm, module: Gc<Module>, evaluated: Promise) -> JsResult<()> {
    module.link(vm)?;
    let run = |vm: &mut Vm, [evaluated, module, _]: [Value; 3], outcome: Outcome| {
        if let Some(evaluated) = evaluated.as_promise() {
            evaluated.settle(vm, outcome.map(|_| module));
        }
        Ok(())
    };
    module.evaluate(vm)?.subscribe(vm, Reaction { run, data: [evaluated.into(), module.into(), Value::UNDEFINED] });
    Ok(())
}

fn fulfil_with_whole(vm: &Vm, module: Gc<Module>, phase: Phase, promise: Promise) -> JsResult<()> {
    promise.settle(vm, Ok(module.whole(vm, phase)?.into()));
    Ok(())
}

/// Throws the error for a source that cannot be compiled, in the current realm.
#[cold]
pub fn refuse_source(vm: &Vm, source: &Source, error: SyntaxError) -> Thrown {
    if error.is_out_of_memory() {
        return vm.compile_error(error);
    }
    syntax_error_at(vm, vm.realm(), source, error.offset, &error.message)
}

/// Throws a `SyntaxError` about code that is not running, with the place of the fault as its stack trace.
#[cold]
fn syntax_error_at(vm: &Vm, realm: Gc<Realm>, source: &Source, offset: u32, message: &str) -> Thrown {
    let (line, column) = source.line_and_column(offset);
    syntax_error_in(vm, realm, &format!("{}:{line}:{column}", source.name), message)
}

/// [`syntax_error_at`], for a place that has been written out already.
#[cold]
pub fn syntax_error_in(vm: &Vm, realm: Gc<Realm>, place: &str, message: &str) -> Thrown {
    let message = &message[..message.floor_char_boundary(1 << 16)];
    let error = intrinsics::create_error(vm, realm, ErrorKind::Syntax, vm.string(message));
    let stack = format!("SyntaxError: {message}\n    at {place}");
    error.put(vm, keys::STACK, vm.string(&stack).into(), Attributes::HIDDEN);
    vm.throw(error.into())
}
