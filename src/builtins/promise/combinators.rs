//! `Promise.all`, `allSettled`, `any` and `race`, which differ only in which outcomes they collect, and the keyed forms.
//!
//! An outcome that is collected fills its element's place in a list, and the last place to be filled settles the
//! result. Any other outcome settles the result at once.

use std::cell::Cell;

use super::capability::{Capability, Resolvers};
use super::{RESOLVE, invoke_then, is_intrinsic};
use crate::builtins::error;
use crate::runtime::function::NativeFn;
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};
use crate::runtime::realm::Template;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Combinator {
    All,
    AllSettled,
    Any,
    Race,
}

impl Combinator {
    fn collects_values(self) -> bool {
        matches!(self, Combinator::All | Combinator::AllSettled)
    }

    fn collects_reasons(self) -> bool {
        matches!(self, Combinator::Any | Combinator::AllSettled)
    }
}

struct Combination {
    combinator: Combinator,
    result: Resolvers,
    /// The hole for each element that has not been heard from.
    collected: List,
    /// For `allKeyed` and `allSettledKeyed`, the key of each element.
    keys: Option<List<Key>>,
    /// How many holes there are, plus one while the iteration lasts.
    remaining: Cell<usize>,
}
trace_fields!(Combination { result, collected, keys });

/// What the functions that are given to one element's `then` capture.
struct Element {
    combination: Gc<Combination>,
    index: usize,
}
trace_fields!(Element { combination });

/// `Promise.all` and its kin (ECMA-262, sec-promise.all)
pub fn combine(vm: &mut Vm, call: Call, combinator: Combinator) -> JsResult<Value> {
    start(vm, call, combinator, None)
}

/// `Promise.allKeyed` and `Promise.allSettledKeyed` (the proposal for awaiting a dictionary)
pub fn combine_keyed(vm: &mut Vm, call: Call, combinator: Combinator) -> JsResult<Value> {
    start(vm, call, combinator, Some(List::new(vm)))
}

fn start(vm: &mut Vm, call: Call, combinator: Combinator, keys: Option<List<Key>>) -> JsResult<Value> {
    let result = Capability::new(vm, call.this())?.resolvers(vm);
    let combination = Combination { combinator, result, collected: List::new(vm), keys, remaining: Cell::new(1) };
    let performed = vm.heap.alloc(combination).perform(vm, call.this(), call.arg(0));
    if let Err(reason) = vm.completion(performed)? {
        result.call(vm, Err(reason))?;
    }
    Ok(result.promise)
}

/// If a reaction with this data waits for an element: the combinator's name, the element's index, and the promise that
/// the combinator has given.
pub fn combination_of([first, second, third]: [Value; 3]) -> Option<(&'static str, u32, Promise)> {
    let element_of = |handler: Value| handler.as_object()?.as_native()?.captured().as_gc::<Element>();
    let (combination, index) = match element_of(second).or_else(|| element_of(third)) {
        Some(element) => (element.combination, element.index as u32),
        None => (first.as_gc::<Combination>()?, second.as_int()?.unsigned_abs()),
    };
    let name = match combination.combinator {
        Combinator::All if combination.keys.is_some() => "allKeyed",
        Combinator::AllSettled if combination.keys.is_some() => "allSettledKeyed",
        Combinator::All => "all",
        Combinator::AllSettled => "allSettled",
        Combinator::Any => "any",
        Combinator::Race => "race",
    };
    Some((name, index, combination.result.promise.as_promise()?))
}

impl Gc<Combination> {
    /// PerformPromiseAll and its kin (ECMA-262, sec-performpromiseall)
    fn perform(self, vm: &mut Vm, constructor: Value, promises: Value) -> JsResult<()> {
        let resolve = constructor.get(vm, "resolve")?.require_callable(vm)?;
        let is_builtin = is_intrinsic(vm, constructor) && resolve == vm.intrinsic(&RESOLVE);
        self.for_each_element(vm, promises, |vm, value| {
            let next = match is_builtin {
                true => Promise::resolved(vm, value)?.into(),
                false => resolve.call(vm, constructor, &[value])?,
            };
            let index = self.add_place(vm)?;
            // With the built-in `then`, and resolving functions that cannot throw, neither the handlers nor the
            // promise that `then` would make can be seen.
            match next.as_plain_promise(vm).filter(|_| is_builtin) {
                Some(promise) => promise.subscribe(vm, self.reaction(index)),
                None => invoke_then(vm, next, &self.handlers(vm, index)).map(drop)?,
            }
            Ok(())
        })?;
        if self.combinator == Combinator::Race { Ok(()) } else { self.count_down(vm).map(drop) }
    }

    /// Visits the values of an iterable, or for a keyed combination those of an object's own enumerable properties.
    fn for_each_element(
        self,
        vm: &mut Vm,
        promises: Value,
        mut visit: impl FnMut(&mut Vm, Value) -> JsResult<()>,
    ) -> JsResult<()> {
        let Some(keys) = self.keys else { return promises.iterate(vm, visit) };
        let Some(object) = promises.as_object() else {
            return Err(vm.type_error(format!("{} is not an object of promises", promises.describe(vm))));
        };
        for key in object.own_keys(vm)?.iter() {
            vm.poll()?;
            if object.own_attributes(vm, key)?.is_some_and(Attributes::is_enumerable) {
                let value = object.get(vm, key)?;
                keys.push(vm, key);
                visit(vm, value)?;
            }
        }
        Ok(())
    }

    fn add_place(self, vm: &Vm) -> JsResult<usize> {
        let index = self.collected.len();
        if index >= Dense::MAX_CAPACITY {
            return Err(vm.range_error("Too many promises to combine"));
        }
        self.collected.push(vm, Value::HOLE);
        self.remaining.update(|remaining| remaining + 1);
        Ok(index)
    }

    fn reaction(self, index: usize) -> Reaction {
        let run = |vm: &mut Vm, [combination, index, _]: [Value; 3], outcome| {
            let element = combination.as_gc::<Combination>().zip(index.as_int());
            element.map_or(Ok(()), |(combination, index)| combination.receive(vm, index as usize, outcome).map(drop))
        };
        Reaction { run, data: [self.into(), index.into(), Value::UNDEFINED] }
    }

    /// The arguments for an element's `then`.
    fn handlers(self, vm: &Vm, index: usize) -> [Value; 2] {
        fn receive(vm: &mut Vm, call: Call, outcome: Outcome) -> JsResult<Value> {
            let element = call.captured().as_gc::<Element>();
            element.map_or(Ok(Value::UNDEFINED), |element| element.combination.receive(vm, element.index, outcome))
        }
        let element = vm.heap.alloc(Element { combination: self, index });
        let collector = |function: NativeFn| vm.new_closure(1, function, element).into();
        let on_fulfilled = match self.combinator.collects_values() {
            true => collector(|vm, call| receive(vm, call, Ok(call.arg(0)))),
            false => self.result.resolve,
        };
        let on_rejected = match self.combinator.collects_reasons() {
            true => collector(|vm, call| receive(vm, call, Err(call.arg(0)))),
            false => self.result.reject,
        };
        [on_fulfilled, on_rejected]
    }

    /// Takes the outcome of one element. Only the first for each place is collected.
    fn receive(self, vm: &mut Vm, index: usize, outcome: Outcome) -> JsResult<Value> {
        let entry = match outcome {
            _ if self.combinator == Combinator::AllSettled => describe(vm, outcome),
            Ok(value) if self.combinator.collects_values() => value,
            Err(reason) if self.combinator.collects_reasons() => reason,
            _ => return self.result.call(vm, outcome),
        };
        if self.collected.get(index) != Some(Value::HOLE) {
            return Ok(Value::UNDEFINED);
        }
        self.collected.set(index, entry);
        self.count_down(vm)
    }

    fn count_down(self, vm: &mut Vm) -> JsResult<Value> {
        self.remaining.update(|remaining| remaining - 1);
        if self.remaining.get() > 0 {
            return Ok(Value::UNDEFINED);
        }
        if let Some(keys) = self.keys {
            let object = vm.new_object_with_prototype(None);
            for (key, value) in keys.iter().zip(self.collected.iter()) {
                object.create_data_property_or_throw(vm, key, value)?;
            }
            return self.result.call(vm, Ok(object.into()));
        }
        let array = vm.new_array(self.collected.as_slice(vm)).into();
        let outcome = match self.combinator {
            Combinator::Any => Err(error::aggregate(vm, array, "All promises were rejected").into()),
            _ => Ok(array),
        };
        self.result.call(vm, outcome)
    }
}

/// An entry in the result of `Promise.allSettled`.
fn describe(vm: &Vm, outcome: Outcome) -> Value {
    static FULFILLED: Template = Template::record(&[("status", Attributes::ALL), ("value", Attributes::ALL)]);
    static REJECTED: Template = Template::record(&[("status", Attributes::ALL), ("reason", Attributes::ALL)]);
    match outcome {
        Ok(value) => FULFILLED.create(vm, &["fulfilled".key(vm).to_value(vm), value]).into(),
        Err(reason) => REJECTED.create(vm, &["rejected".key(vm).to_value(vm), reason]).into(),
    }
}
