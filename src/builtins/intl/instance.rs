//! What the instances of `Intl`'s oldest constructors have in common: a bound `format` or `compare`, and the legacy
//! of being made by a call on an object that inherits from the prototype (ECMA-402, legacy-constructor).

use crate::runtime::function::NativeFn;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::runtime::symbol::SymbolKind;

/// `[[BoundFormat]]` or `[[BoundCompare]]`. A payload that has one traces it.
pub struct BoundFunction(Field<Option<Object>>);
trace_fields!(BoundFunction { 0 });

impl BoundFunction {
    pub fn new() -> BoundFunction {
        BoundFunction(Field::new(None))
    }

    /// The function, which is made on first use. `owner` is the object whose payload this is in.
    pub fn get(&self, vm: &Vm, owner: Object, length: u8, function: NativeFn) -> Value {
        if self.0.get().is_none() {
            self.0.set(owner, Some(vm.new_closure(length, function, owner)));
        }
        self.0.get().into()
    }

    /// In a call of the function: the payload of its owner.
    pub fn owner<T: Payload>(vm: &Vm, call: Call) -> JsResult<Interior<T>> {
        let owner = call.captured().with_payload().map(|(_, slots)| slots);
        owner.ok_or_else(|| call.incompatible(vm, "A bound function of Intl"))
    }
}

/// `%Intl%.[[FallbackSymbol]]`
struct FallbackSymbol(Field<Option<Symbol>>);
trace_fields!(FallbackSymbol { 0 });

impl Default for FallbackSymbol {
    fn default() -> FallbackSymbol {
        FallbackSymbol(Field::new(None))
    }
}

static FALLBACK_SYMBOL: RealmLocal<FallbackSymbol> = RealmLocal::new();

fn fallback_key(vm: &Vm) -> Key {
    let slot = FALLBACK_SYMBOL.get(vm);
    let make = || Symbol::new(vm, Some(vm.string("IntlLegacyConstructedSymbol")), SymbolKind::Plain);
    let symbol = slot.0.get().unwrap_or_else(make);
    slot.0.set(slot, Some(symbol));
    symbol.into()
}

/// The prototype for an instance of a constructor that may be called without `new`.
pub fn prototype_for_call(vm: &mut Vm, call: Call, default: &'static Builtin) -> JsResult<Object> {
    call.new_target().unwrap_or(call.callee()).prototype_for_instance(vm, default)
}

/// The receiver, if OrdinaryHasInstance says that it is an instance of the constructor.
fn legacy_receiver(vm: &mut Vm, call: Call, constructor: &'static Builtin) -> JsResult<Option<Object>> {
    let constructor = vm.intrinsic(constructor);
    Ok(if call.this().ordinary_instance_of(vm, constructor.into())? { call.this().as_object() } else { None })
}

/// ChainNumberFormat and ChainDateTimeFormat (ECMA-402, sec-chainnumberformat): the result of the constructor.
pub fn chain(vm: &mut Vm, call: Call, constructor: &'static Builtin, instance: Object) -> JsResult<Value> {
    if call.new_target().is_none()
        && let Some(this) = legacy_receiver(vm, call, constructor)?
    {
        let key = fallback_key(vm);
        this.define_property_or_throw(vm, key, Descriptor::data(instance.into(), Attributes::NONE))?;
        return Ok(this.into());
    }
    Ok(instance.into())
}

/// UnwrapNumberFormat and UnwrapDateTimeFormat (ECMA-402, sec-unwrapnumberformat), and then RequireInternalSlot.
pub fn unwrap<T: Payload>(
    vm: &mut Vm,
    call: Call,
    constructor: &'static Builtin,
    method: &str,
) -> JsResult<(Object, Interior<T>)> {
    if let Some(instance) = call.this().with_payload() {
        return Ok(instance);
    }
    let key = fallback_key(vm);
    let chained = legacy_receiver(vm, call, constructor)?.map(|this| this.get(vm, key)).transpose()?;
    chained.and_then(Value::with_payload).ok_or_else(|| call.incompatible(vm, method))
}
