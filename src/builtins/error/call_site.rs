//! One frame of a stack trace: as a line of text, and as the `CallSite` object that `Error.prepareStackTrace` gets.

use crate::bytecode::FunctionKind;
use crate::runtime::prelude::*;
use crate::vm::exec::backtrace::{Activation, Standing};

struct CallSite(Gc<Activation>);
trace_fields!(CallSite { 0 });

impl Payload for CallSite {}

/// The table of methods, each of which is a function of the frame.
macro_rules! queries {
    ($($name:literal => $answer:expr,)*) => {
        &[$(Member::method($name, 0, |vm, call| {
            let answer: fn(&Vm, &Activation) -> Value = $answer;
            Ok(answer(vm, &call.receiver::<CallSite>(vm, concat!("CallSite.", $name))?.1.0))
        }),)* Member::tag("CallSite")]
    };
}

static PROTOTYPE: Builtin = Builtin::object().with(queries! {
    "getColumnNumber" => |_, frame| or_null(frame.site.map(|site| site.line_and_column().1)),
    "getEnclosingColumnNumber" => |_, frame| or_null(frame.function_start().map(|start| start.1)),
    "getEnclosingLineNumber" => |_, frame| or_null(frame.function_start().map(|start| start.0)),
    "getEvalOrigin" => |_, _| Value::UNDEFINED,
    "getFileName" => |vm, frame| text_or_null(vm, frame.file_name()),
    "getFunction" => |vm, frame| frame.if_sloppy(vm, frame.callee.into()),
    "getFunctionName" => |vm, frame| text_or_null(vm, frame.function_name(vm)),
    "getLineNumber" => |_, frame| or_null(frame.site.map(|site| site.line_and_column().0)),
    "getMethodName" => |vm, frame| text_or_null(vm, frame.method_name(vm)),
    "getPosition" => |_, frame| frame.site.map_or(0, |site| site.position()).into(),
    "getPromiseIndex" => |_, frame| or_null(frame.promise_index()),
    "getScriptNameOrSourceURL" => |vm, frame| text_or_null(vm, frame.shown_name()),
    "getThis" => |vm, frame| frame.if_sloppy(vm, frame.receiver(vm).unwrap_or(vm.realm().global().into())),
    "getTypeName" => |vm, frame| text_or_null(vm, frame.type_name(vm)),
    "isAsync" => |_, frame| (frame.standing != Standing::Running).into(),
    "isConstructor" => |_, frame| frame.is_constructing.into(),
    "isEval" => |_, _| Value::FALSE,
    "isNative" => |_, frame| frame.site.is_none().into(),
    "isPromiseAll" => |_, frame| matches!(frame.standing, Standing::Combining("all", _)).into(),
    "isToplevel" => |vm, frame| (!frame.is_constructing && frame.receiver(vm).is_none()).into(),
    "toString" => |vm, frame| vm.string(&frame.describe(vm)).into(),
});

pub(super) fn create(vm: &Vm, frame: Gc<Activation>) -> Value {
    Object::with_payload(vm, Some(vm.intrinsic(&PROTOTYPE)), CallSite(frame)).into()
}

fn or_null(value: Option<impl Into<Value>>) -> Value {
    value.map_or(Value::NULL, Into::into)
}

fn text_or_null(vm: &Vm, text: Option<String>) -> Value {
    or_null(text.map(|text| vm.string(&text)))
}

/// A name that script chose may be as long as any string, which a line that holds it could not be.
fn shortened(mut name: String) -> String {
    name.truncate(name.floor_char_boundary(1024));
    name
}

impl Activation {
    fn kind(&self) -> Option<FunctionKind> {
        Some(self.site?.code.function.kind)
    }

    /// `value`, unless the frame is one that keeps its function and receiver to itself. One of another realm
    /// does, since no object may leave a `ShadowRealm` or enter it.
    fn if_sloppy(&self, vm: &Vm, value: Value) -> Value {
        let is_sloppy = self.site.is_some_and(|site| !site.code.function.strict && site.code.realm == vm.realm());
        if is_sloppy && self.kind() != Some(FunctionKind::TopLevel) { value } else { Value::UNDEFINED }
    }

    /// The receiver, if the function was called as a method.
    fn receiver(&self, vm: &Vm) -> Option<Value> {
        let has_own = !matches!(self.kind(), Some(FunctionKind::Arrow | FunctionKind::TopLevel));
        self.this.present().filter(|&this| has_own && !this.is_nullish() && this != vm.realm().global().into())
    }

    fn type_name(&self, vm: &Vm) -> Option<String> {
        let receiver = self.receiver(vm).filter(|_| !self.is_constructing)?.to_object(vm).ok()?;
        let name = if receiver.is_constructor() { own_name(vm, receiver) } else { None };
        let name =
            name.or_else(|| receiver.peek(vm, keys::SYMBOL_TO_STRING_TAG)?.as_string().map(|tag| tag.to_rust(vm)));
        Some(shortened(name.or_else(|| receiver.constructor_name(vm)).unwrap_or_else(|| "Object".to_owned())))
    }

    fn function_name(&self, vm: &Vm) -> Option<String> {
        own_name(vm, self.callee).filter(|_| self.kind() != Some(FunctionKind::TopLevel))
    }

    /// The key under which the receiver has the function.
    fn method_name(&self, vm: &Vm) -> Option<String> {
        /// Searching a large table for every frame would make a trace slow to read.
        const MAX_SEARCHED: usize = 256;
        let receiver = self.receiver(vm)?.as_object()?;
        let properties = |holder: Object| holder.shape().properties().map(move |(slot, key, _)| (holder, slot, key));
        let mut candidates = receiver.chain().take(MAX_SEARCHED).flat_map(properties).take(MAX_SEARCHED);
        let (.., key) = candidates.find(|&(holder, slot, _)| holder.slot_value(slot) == self.callee.into())?;
        Some(shortened(key.describe(vm)))
    }

    fn file_name(&self) -> Option<String> {
        Some(self.site?.code.function.source.name.clone())
    }

    fn shown_name(&self) -> Option<String> {
        Some(self.site?.code.function.source.shown_name().to_owned())
    }

    fn promise_index(&self) -> Option<u32> {
        if let Standing::Combining(_, index) = self.standing { Some(index) } else { None }
    }

    fn function_start(&self) -> Option<(u32, u32)> {
        let code = self.site?.code;
        Some(code.function.source.line_and_column(code.function.span.start))
    }

    /// The frame's line in a trace, without the `at`.
    pub fn describe(&self, vm: &Vm) -> String {
        match self.standing {
            Standing::Running => self.describe_call(vm),
            Standing::Awaiting => format!("async {}", self.describe_call(vm)),
            Standing::Combining(name, index) => format!("async Promise.{name} (index {index})"),
        }
    }

    fn describe_call(&self, vm: &Vm) -> String {
        const ANONYMOUS: &str = "<anonymous>";
        let location = self.site.map_or(ANONYMOUS.to_owned(), |site| {
            let (line, column) = site.line_and_column();
            format!("{}:{line}:{column}", site.code.function.source.shown_name())
        });
        let name = self.function_name(vm).or_else(|| self.method_name(vm));
        match (self.type_name(vm), name.as_deref()) {
            (_, name) if self.is_constructing => format!("new {} ({location})", name.unwrap_or(ANONYMOUS)),
            (_, Some(name)) if name.contains(' ') => format!("{name} ({location})"),
            (Some(type_name), name) => format!("{type_name}.{} ({location})", name.unwrap_or(ANONYMOUS)),
            (None, Some(name)) => format!("{name} ({location})"),
            (None, None) => location,
        }
    }
}

fn own_name(vm: &Vm, function: Object) -> Option<String> {
    let name = function.peek(vm, keys::NAME)?.as_string().filter(|name| !name.is_empty())?;
    Some(shortened(name.to_rust(vm)))
}
