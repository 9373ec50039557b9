//! `Symbol` and its prototype (ECMA-262, sec-symbol-objects).

use crate::runtime::prelude::*;
use crate::runtime::symbol::SymbolKind;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Symbol", 0, construct, &PROTOTYPE)
    .with(&[Member::method("for", 1, for_key), Member::method("keyFor", 1, key_for)])
    .finished_by(|vm, constructor| {
        keys::WELL_KNOWN.iter().for_each(|&(name, key)| constructor.put(vm, name, key.to_value(vm), Attributes::NONE));
    });

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("toString", 0, to_string),
    Member::method("valueOf", 0, value_of),
    Member::getter("description", description),
    Member::method("@@toPrimitive", 1, value_of).attributes(Attributes::CONFIGURABLE),
    Member::tag("Symbol"),
]);

/// `Symbol` (ECMA-262, sec-symbol-description)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if call.new_target().is_some() {
        return Err(vm.type_error("Symbol is not a constructor"));
    }
    let description = call.arg(0).defined().map(|description| description.to_string(vm)).transpose()?;
    Ok(Symbol::new(vm, description, SymbolKind::Plain).into())
}

/// `Symbol.for` (ECMA-262, sec-symbol.for)
fn for_key(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let key = call.arg(0).to_string(vm)?;
    Ok(Symbol::registered(vm, key).into())
}

/// `Symbol.keyFor` (ECMA-262, sec-symbol.keyfor)
fn key_for(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(symbol) = call.arg(0).as_symbol() else {
        return Err(vm.type_error(format!("{} is not a symbol", call.arg(0).describe(vm))));
    };
    Ok(symbol.description().filter(|_| symbol.kind() == SymbolKind::Registered).map_or(Value::UNDEFINED, Value::from))
}

/// ThisSymbolValue (ECMA-262, sec-thissymbolvalue)
fn this_symbol(vm: &Vm, call: Call, method: &str) -> JsResult<Symbol> {
    let symbol = call.this().unwrapped().as_symbol();
    symbol.ok_or_else(|| vm.type_error(format!("Symbol.prototype.{method} requires that 'this' be a Symbol")))
}

/// `get Symbol.prototype.description` (ECMA-262, sec-symbol.prototype.description)
fn description(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_symbol(vm, call, "description")?.description().map_or(Value::UNDEFINED, Value::from))
}

/// `Symbol.prototype.toString` (ECMA-262, sec-symbol.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(descriptive_string(vm, this_symbol(vm, call, "toString")?)?.into())
}

/// SymbolDescriptiveString (ECMA-262, sec-symboldescriptivestring)
pub fn descriptive_string(vm: &Vm, symbol: Symbol) -> JsResult<JsStr> {
    vm.string("Symbol(").concat(vm, symbol.description().unwrap_or(JsStr::EMPTY))?.concat(vm, JsStr::character(b')'))
}

/// `Symbol.prototype.valueOf` and `Symbol.prototype[Symbol.toPrimitive]` (ECMA-262, sec-symbol.prototype.valueof)
fn value_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_symbol(vm, call, "valueOf")?.into())
}
