//! A sloppy function's `caller` and `arguments`, as V8 gives them. Both are read from the stack, so calls pay nothing.

use crate::bytecode::{FunctionKind, Opcode, Reg};
use crate::runtime::function::Inline;
use crate::runtime::prelude::*;
use crate::vm::ops::call::arguments;

impl Vm {
    /// The function that made the innermost call of `function`, if it is sloppy and of the same realm.
    pub fn caller_of(&self, function: Object) -> Option<Object> {
        let is_transparent = |callee: &Object| match callee.as_closure() {
            Some(closure) => closure.code().function.kind == FunctionKind::TopLevel,
            None => {
                callee.as_native().is_some_and(|native| matches!(native.inline, Some(Inline::Call | Inline::Apply)))
            }
        };
        let callees = self.frames().map(|(frame, _)| frame.callee());
        let caller = callees.skip_while(|&callee| callee != function).skip(1).find(|callee| !is_transparent(callee))?;
        let code = caller.as_closure()?.code();
        let is_shown = !code.function.strict && !code.function.source.is_generated();
        (is_shown && Some(code.realm) == function.own_realm()).then_some(caller)
    }

    /// A copy of the arguments of the innermost call of `function`, or `null` if it is not running.
    ///
    /// Locals take the place of the arguments beyond its parameters, so those are `undefined` unless the function has
    /// made an `arguments` object. The compiler has it make one if the source may ask for this property.
    pub fn arguments_of(&mut self, function: Object) -> JsResult<Value> {
        let Some((frame, Some(site))) = self.frames().find(|(frame, _)| frame.callee() == function) else {
            return Ok(Value::NULL);
        };
        let parameter_count = site.code.function.body.get().map_or(0, |body| body.parameter_count);
        let after_parameters = Reg::FIRST_ARGUMENT.plus(parameter_count);
        let mut values = List::new(self);
        for index in 0..frame.argument_count() {
            // SAFETY: the register of a parameter belongs to it for the whole call.
            let read = || unsafe { frame.get(usize::from(Reg::FIRST_ARGUMENT.0) + index) };
            let value = (index < usize::from(parameter_count)).then(read).and_then(Value::present);
            values.push(self, value.unwrap_or(Value::UNDEFINED));
        }
        if site.register_made_by(Opcode::CreateArguments) == Some(after_parameters) {
            // SAFETY: the register has been written, and the compiler keeps it for `arguments` for the whole call.
            let own = unsafe { frame.get(after_parameters.0.into()) };
            if own.cell_of(Kind::Arguments).or(own.cell_of(Kind::MappedArguments)).is_some() {
                values = own.list_from_array_like(self)?;
            }
        }
        Ok(arguments::copy(self, function, values.as_slice(self)).into())
    }
}
