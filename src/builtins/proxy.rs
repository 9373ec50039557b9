//! `Proxy` (ECMA-262, sec-proxy-objects). The objects themselves are in `runtime::proxy`.

use crate::runtime::prelude::*;
use crate::runtime::proxy;
use crate::runtime::realm::Template;

pub static CONSTRUCTOR: Builtin =
    Builtin::bare_constructor("Proxy", 2, construct).with(&[Member::method("revocable", 2, revocable)]);

static REVOCABLE: Template = Template::record(&[("proxy", Attributes::ALL), ("revoke", Attributes::ALL)]);

/// `Proxy` (ECMA-262, sec-proxy-target-handler)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    call.require_new(vm, "Proxy")?;
    Ok(proxy::create(vm, call.arg(0), call.arg(1))?.into())
}

/// `Proxy.revocable` (ECMA-262, sec-proxy.revocable)
fn revocable(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let proxy = proxy::create(vm, call.arg(0), call.arg(1))?;
    let revoke = vm.new_closure(0, revoke, proxy);
    Ok(REVOCABLE.create(vm, &[proxy.into(), revoke.into()]).into())
}

fn revoke(_: &mut Vm, call: Call) -> JsResult<Value> {
    if let Some(proxy) = call.captured().as_object() {
        proxy::revoke(proxy);
    }
    Ok(Value::UNDEFINED)
}
