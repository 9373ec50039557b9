//! The check of a TypeScript annotation under strict types.

use crate::vm::link::caches::CheckCache;
use crate::vm::ops::annotation;

/// Gives back `value` if `check` accepts it, and otherwise throws a `TypeError`. `sorts` is the check's `Sorts`, and
/// `number`, `string` and `boolean` have forms of their own.
fn check_type(
    vm: &mut Vm,
    value: In<Reg, Acc>,
    sorts: Num<1, 2, 12, Any>,
    check: Literal,
    cache: Cache<CheckCache>,
) -> JsResult<Out<Reg>> {
    annotation::check_type(vm, value, check, cache)
}

/// A value of one of those sorts, or like one that has passed before.
#[state(of = check_type, initial)]
fn accepted(value: Value, sorts: u32, cache: &CheckCache) -> Option<Value> {
    cache.accepts(value, sorts).then_some(value)
}
