//! One handler: decode the operands, run the body, store the result, and dispatch.
//!
//! Only [`Ending`] knows the dispatch mode. The code has `ip`, `frame`, `acc` and `machine` in scope.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use super::super::Mode;
use super::super::expand::{Form, Handler, Opcode};
use super::super::fuse::{Part, Superinstruction};
use super::super::model::{Body, Input, Kind, Outcome, Parameter, ResultKind, Role};
use super::{bodies, ident, number};

/// How a handler's code ends.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// It jumps to the next handler.
    Jump,
    /// It is an arm of the switch loop.
    Continue,
    /// It returns to the loop that called it.
    Return,
}

impl Ending {
    /// For a handler that is a function.
    fn of(mode: Mode) -> Ending {
        if mode == Mode::Tail { Ending::Jump } else { Ending::Return }
    }
}

/// The handler as a function of its own, unless it is an arm.
pub fn function(opcode: &Opcode, form: &Form, handler: &Handler, mode: Mode) -> Option<TokenStream> {
    if mode == Mode::Switch && handler.is_arm {
        return None;
    }
    let writer = Writer { opcode, form, handler, ending: Ending::of(mode), path: quote!(), sequel: None };
    // States jump to their generic handler, which must stay out of them.
    let apart = (handler.state.is_none() && !opcode.template.states.is_empty()).then(|| quote!(#[inline(never)]));
    let function = wrap(&handler.name, opcode.origin(writer.body()), writer.code(), mode);
    Some(quote!(#apart #function))
}

/// The superinstruction as a function of its own. In the switch, each is an arm.
pub fn fused_function(fused: &Superinstruction, mode: Mode) -> Option<TokenStream> {
    let origin = format!("vm_def/{}.rs:{}", fused.module.name, fused.fusion.line);
    (mode != Mode::Switch).then(|| wrap(&fused.name, origin, sequence(&fused.parts, Ending::of(mode)), mode))
}

fn wrap(name: &str, origin: String, code: TokenStream, mode: Mode) -> TokenStream {
    let (name, origin) = (ident(name), format!(" {origin}"));
    let signature = match mode {
        Mode::Tail => quote! {
            extern "sysv64" fn #name(ip: Ip, frame: Frame, acc: Accumulator, _: Spare, machine: Machine) -> Halt
        },
        _ => quote!(fn #name(ip: Ip, frame: Frame, acc: Accumulator, machine: Machine) -> Step),
    };
    quote! {
        #[doc = #origin]
        pub unsafe #signature {
            unsafe { #code }
        }
    }
}

/// One handler, or the parts of a superinstruction, as the code of an arm.
pub fn arm(parts: &[Part]) -> TokenStream {
    sequence(parts, Ending::Continue)
}

/// Each part's code, with the next part's where it would dispatch to the next instruction. A part that misses, jumps
/// or calls leaves as it would alone, since the instructions of the later parts are still in place.
fn sequence(parts: &[Part], ending: Ending) -> TokenStream {
    let write = |sequel, &Part { opcode, form, handler }: &Part| {
        let path = path(opcode);
        Some(Writer { opcode, form, handler, ending, path: quote!(#path::), sequel }.code())
    };
    parts.iter().rev().fold(None, write).unwrap_or_default()
}

/// The opcode's module, from `dispatch.rs`.
pub fn path(opcode: &Opcode) -> TokenStream {
    let (file, module) = (ident(&opcode.module.name), bodies::module_name(opcode));
    quote!(#file::#module)
}

/// The size of a linked instruction, where `path` leads to the opcode's module.
pub fn size(opcode: &Opcode, form: &Form, path: &TokenStream) -> TokenStream {
    let fields = number(form.layout.fields_end);
    match opcode.template.cache {
        Some(_) => quote!(#fields + size_of::<#path SiteCache>().next_multiple_of(8)),
        None => quote!(#fields),
    }
}

struct Writer<'a> {
    opcode: &'a Opcode<'a>,
    form: &'a Form<'a>,
    handler: &'a Handler<'a>,
    ending: Ending,
    /// The prefix that reaches the opcode's module from where the code goes.
    path: TokenStream,
    /// In a superinstruction, the code of the parts that follow.
    sequel: Option<TokenStream>,
}

impl Writer<'_> {
    fn body(&self) -> &Body {
        self.handler.state.map_or(&self.opcode.template.generic, |state| &state.body)
    }

    fn code(&self) -> TokenStream {
        let body = self.body();
        let path = &self.path;
        let size = size(self.opcode, self.form, path);
        // A window is filled last: until then, its slots may hold other operands.
        let (windows, others): (Vec<_>, Vec<_>) = body.parameters.iter().partition(|each| self.is_args(each));
        let decoded = others.into_iter().chain(windows).filter(|each| self.is_operand(each)).map(|parameter| {
            let (name, value) = (&parameter.name, self.argument(parameter));
            let proof = self.handler.is_proved().then(|| quote!(assume_int(#name);));
            quote!(let #name = #value; #proof)
        });
        let arguments = body.parameters.iter().map(|parameter| match self.is_operand(parameter) {
            true => parameter.name.to_token_stream(),
            false => self.argument(parameter),
        });
        let function = bodies::function_name(self.handler.state);
        let call = match self.handler.state.is_none() && bodies::is_slow_path(self.opcode) {
            true => {
                let field = bodies::module_name(self.opcode);
                quote!((machine.vm().slow_paths.#field)(#(#arguments),*))
            }
            false => quote!(#path #function(#(#arguments),*)),
        };

        let run = if self.handler.state.is_some() {
            let (miss, finish) = (self.miss(), self.finish(body.outcome));
            quote!(let Some(outcome) = #call else { cold_path(); #miss }; #finish)
        } else if self.opcode.template.rules.inline {
            let finish = self.finish(body.outcome);
            quote!(let outcome = #call; #finish)
        } else {
            let finish = self.finish(Outcome::Flow);
            quote!(machine.save(ip, frame); let outcome = #call; #finish)
        };
        quote!(let next = ip.advance(#size); #(#decoded)* #run)
    }

    fn is_operand(&self, parameter: &Parameter) -> bool {
        matches!(parameter.input, Input::Operand(_))
    }

    fn is_args(&self, parameter: &Parameter) -> bool {
        matches!(parameter.input, Input::Operand(index) if self.opcode.template.operands[index].role == Role::Args)
    }

    fn argument(&self, parameter: &Parameter) -> TokenStream {
        let layout = &self.form.layout;
        match parameter.input {
            Input::Vm => quote!(machine.vm()),
            Input::Frame => quote!(frame),
            Input::Accumulator => quote!(acc),
            Input::Site => {
                let form = number(self.form.id);
                quote!(Site::new(ip, #form))
            }
            Input::Resume => {
                let at = number(layout.result);
                let dst = if self.form.result == ResultKind::Reg { quote!(ip.field(#at)) } else { quote!(0) };
                quote!(Resume::new(next, #dst))
            }
            Input::Cache => {
                let at = number(layout.fields_end);
                quote!(ip.cache(#at))
            }
            Input::Operand(index) => self.operand(index, parameter.written.as_ref()),
        }
    }

    fn operand(&self, index: usize, written: Option<&Type>) -> TokenStream {
        let offset = self.form.layout.operands[index];
        let at = number(offset);
        let kind = self.form.kinds[index];
        let value = match (self.opcode.template.operands[index].role, kind) {
            (Role::Args, _) => return self.window(offset, kind, written),
            (_, Kind::Reg) => quote!(ip.register(#at, frame)),
            (_, Kind::Acc) => quote!(acc.get()),
            (_, Kind::Imm) => quote!(Value::int(ip.field(#at))),
            (_, Kind::Ctx) => quote!(ip.context_slot(#at, frame)),
            (_, Kind::Undefined) => quote!(Value::UNDEFINED),
            (_, Kind::Exactly(value)) => number(value.into()).into_token_stream(),
            (Role::Target, _) => quote!(ip.target(#at)),
            (Role::Regs | Role::RegsOut | Role::RegsInOut, _) => quote!(ip.registers(#at, frame)),
            _ => quote!(ip.field(#at)),
        };
        // These types tell a state, at compile time, whether the operand was left out, or is an immediate.
        let (written, is_immediate) = (written.to_token_stream().to_string(), kind == Kind::Imm);
        match written.split_whitespace().next() {
            Some("Option") if kind == Kind::Undefined => quote!(None),
            Some("Option") => quote!(Some(#value)),
            Some("Numeric") => quote!(Numeric { value: #value, is_immediate: #is_immediate }),
            _ => value,
        }
    }

    /// The callee's frame with the arguments in it; or, for a state that takes an array, the arguments alone.
    fn window(&self, offset: usize, kind: Kind, written: Option<&Type>) -> TokenStream {
        let at = number(offset);
        let wants_array = matches!(written, Some(Type::Array(_)));
        let Kind::Copied(count) = kind else {
            return match wants_array {
                true => quote!(ip.placed_arguments(#at, frame)),
                false => quote!(ip.open_window(#at, frame, next)),
            };
        };
        let sources = (0..usize::from(count)).map(|index| number(offset + 8 + 2 * index));
        let values = quote!([#(ip.register(#sources, frame)),*]);
        if wants_array { values } else { quote!(ip.fill_window(#at, frame, next, #values)) }
    }

    /// Falls back to the form's generic handler, which starts again from the operands.
    fn miss(&self) -> TokenStream {
        let (path, generic) = (&self.path, ident(&self.form.handlers[0].name));
        let acc = if self.form.kinds.contains(&Kind::Acc) { quote!(acc) } else { quote!(Accumulator::DEAD) };
        match self.ending {
            Ending::Jump => quote!(return #path #generic(ip, frame, #acc, Spare::NONE, machine)),
            Ending::Continue => quote!(machine.park(ip, frame, #acc); break 'arms #path #generic),
            Ending::Return => quote!(return #path #generic(ip, frame, #acc, machine)),
        }
    }

    fn finish(&self, outcome: Outcome) -> TokenStream {
        let dead = quote!(Accumulator::DEAD);
        match outcome {
            Outcome::Unit => self.fall_through(dead),
            Outcome::Value => self.store(quote!(outcome)),
            Outcome::Bool => self.branch(quote!(outcome)),
            Outcome::Ip => self.go(quote!(outcome), dead),
            Outcome::Transfer => self.transfer(quote!(outcome.ip), quote!(outcome.frame), quote!(outcome.accumulator)),
            Outcome::Stored => {
                let barrier = match self.ending {
                    Ending::Jump => quote!(return remember(next, frame, outcome.owner(), outcome.slot(), machine)),
                    // Nothing stays in a register across a call, which leaves the loop's own values in theirs.
                    Ending::Continue => quote! {
                        machine.save(next, frame);
                        outcome.remember();
                        (ip, frame, acc) = (machine.vm().ip, machine.frame(), Accumulator::DEAD);
                        continue 'run
                    },
                    Ending::Return => quote!(outcome.remember()),
                };
                let go = self.fall_through(dead);
                quote!(if outcome.needs_barrier() { #barrier; } #go)
            }
            Outcome::Flow => {
                let transfer = self.transfer(quote!(target), quote!(machine.frame()), quote!(outcome.value));
                let value = match self.opcode.template.generic.outcome {
                    Outcome::Bool => self.branch(quote!(outcome.value.get() == Value::TRUE)),
                    _ => self.store(quote!(outcome.value.get())),
                };
                quote!(if let Some(target) = outcome.target { #transfer } #value)
            }
            Outcome::Halt => match self.ending {
                Ending::Jump => quote!(outcome),
                Ending::Continue => quote!(cold_path(); return outcome),
                Ending::Return => quote!(Step::halt(outcome)),
            },
        }
    }

    fn store(&self, value: TokenStream) -> TokenStream {
        let at = number(self.form.layout.result);
        let write = (self.form.result == ResultKind::Reg).then(|| quote!(ip.set_register(#at, frame, value);));
        let go = self.fall_through(quote!(value.into()));
        quote!(let value: Value = #value; #write #go)
    }

    fn branch(&self, test: TokenStream) -> TokenStream {
        let (at, dead) = (number(self.form.layout.result), quote!(Accumulator::DEAD));
        let target = quote!(ip.target(#at));
        let (taken, jump) = match self.form.result {
            ResultKind::IfTrue => (test, self.go(target, dead.clone())),
            ResultKind::IfFalse => (quote!(!(#test)), self.go(target, dead.clone())),
            ResultKind::LoopIfTrue => (test, self.transfer(target, quote!(frame), dead.clone())),
            ResultKind::LoopIfFalse => (quote!(!(#test)), self.transfer(target, quote!(frame), dead.clone())),
            _ => return self.store(quote!(Value::bool(#test))),
        };
        let go = self.fall_through(dead);
        quote!(if #taken { keep_branch(); #jump } #go)
    }

    fn fall_through(&self, acc: TokenStream) -> TokenStream {
        match (&self.sequel, self.ending) {
            (None, _) => self.go(quote!(next), acc),
            (Some(sequel), Ending::Continue) => quote!((ip, acc) = (next, #acc); #sequel),
            (Some(sequel), _) => quote!(let (ip, acc): (Ip, Accumulator) = (next, #acc); #sequel),
        }
    }

    /// Continues at `ip` in the same frame.
    fn go(&self, ip: TokenStream, acc: TokenStream) -> TokenStream {
        match self.ending {
            Ending::Jump => quote!(return dispatch(#ip, frame, #acc, machine);),
            Ending::Continue => quote!((ip, acc) = settled(#ip, #acc); continue 'run;),
            Ending::Return => quote!(return Step::to(machine, #ip, frame, #acc);),
        }
    }

    /// Continues at `ip` in `frame`, unless the interrupt poll sends it back to the run loop first.
    fn transfer(&self, ip: TokenStream, frame: TokenStream, acc: TokenStream) -> TokenStream {
        match self.ending {
            Ending::Jump => quote!(return poll_and_dispatch(#ip, #frame, #acc, machine);),
            Ending::Continue => quote! {
                (ip, frame, acc) = (#ip, #frame, #acc);
                if machine.is_interrupted() {
                    machine.park(ip, frame, acc);
                    break 'run;
                }
                (ip, acc) = settled(ip, acc);
                continue 'run;
            },
            Ending::Return => quote!(return Step::after_poll(machine, #ip, #frame, #acc);),
        }
    }
}
