//! One handler: decode the operands, run the body, store the result, and dispatch.
//!
//! Only [`Ending`] knows the dispatch mode. The code has `ip`, `frame`, `acc` and `machine` in scope.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::Mode;
use super::super::expand::{Form, HandlerRef, Opcode};
use super::super::fuse::Superinstruction;
use super::super::model::{Body, Kind, Outcome, ResultKind};
use super::{bodies, ident, number, operands};

/// How a handler's code ends.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// The handler jumps to the next handler.
    Jump,
    /// The handler is an arm of the switch loop.
    Continue,
    /// The handler returns to the loop that called it.
    Return,
}

impl Ending {
    /// The ending of a handler that is a function, and not an arm.
    fn of(mode: Mode) -> Ending {
        if mode == Mode::Tail { Ending::Jump } else { Ending::Return }
    }
}

/// The handler as a function of its own, in its opcode's module.
pub fn function(part: HandlerRef, mode: Mode) -> TokenStream {
    let writer = Writer { part, ending: Ending::of(mode), path: quote!(), later_parts: None };
    // States jump to their generic handler when they miss. If it were inlined into them, it would slow their hits.
    let is_fallback = part.handler.state.is_none() && !part.opcode.template.states.is_empty();
    let attribute = is_fallback.then(|| quote!(#[inline(never)]));
    let function = as_function(&part.handler.name, part.opcode.origin(writer.body()), writer.code(), mode);
    quote!(#attribute #function)
}

/// The path from `dispatch.rs` to the handler's [`function`].
pub fn function_path(part: HandlerRef) -> TokenStream {
    let module = bodies::module_path(part.opcode);
    let name = ident(&part.handler.name);
    quote!(#module::#name)
}

/// The superinstruction as a function of its own.
pub fn fused_function(fused: &Superinstruction, mode: Mode) -> TokenStream {
    let code = sequence(&fused.parts, Ending::of(mode));
    as_function(&fused.name, fused.origin.clone(), code, mode)
}

fn as_function(name: &str, origin: String, code: TokenStream, mode: Mode) -> TokenStream {
    let name = ident(name);
    let origin = format!(" {origin}");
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
pub fn arm(parts: &[HandlerRef]) -> TokenStream {
    sequence(parts, Ending::Continue)
}

/// Each part's code, with the next part's where it would dispatch to the next instruction. A part that misses, jumps
/// or calls leaves as it would alone, since the instructions of the later parts are still in place.
fn sequence(parts: &[HandlerRef], ending: Ending) -> TokenStream {
    // The code is built from the last part backwards, since each part encloses those after it.
    let mut code = None;
    for &part in parts.iter().rev() {
        let path = bodies::module_path(part.opcode);
        let writer = Writer { part, ending, path: quote!(#path::), later_parts: code };
        code = Some(writer.code());
    }
    code.unwrap_or_default()
}

/// The size of a linked instruction, where `path` leads to the opcode's module.
pub fn size(opcode: &Opcode, form: &Form, path: &TokenStream) -> TokenStream {
    let fields = number(form.layout.fields_end);
    match opcode.template.cache {
        Some(_) => quote!(#fields + size_of::<#path SiteCache>().next_multiple_of(8)),
        None => quote!(#fields),
    }
}

/// Writes the code of one handler, alone or as a part of a superinstruction.
struct Writer<'a> {
    part: HandlerRef<'a>,
    ending: Ending,
    /// The prefix that reaches the opcode's module from where the code goes.
    path: TokenStream,
    /// In a superinstruction, the code of the parts that follow.
    later_parts: Option<TokenStream>,
}

impl Writer<'_> {
    fn body(&self) -> &Body {
        self.part.handler.state.map_or(&self.part.opcode.template.generic, |state| &state.body)
    }

    fn code(&self) -> TokenStream {
        let body = self.body();
        let size = size(self.part.opcode, self.part.form, &self.path);
        let bindings = operands::bindings(self.part, body);
        let call = self.call_body();
        let run = if self.part.handler.state.is_some() {
            let miss = self.miss();
            let finish = self.finish(body.outcome);
            quote!(let Some(outcome) = #call else { cold_path(); #miss }; #finish)
        } else if self.part.opcode.template.rules.inline {
            let finish = self.finish(body.outcome);
            quote!(let outcome = #call; #finish)
        } else {
            // A generic body that is called gives a `Flow`, whatever its template returns.
            let finish = self.finish(Outcome::Flow);
            quote!(machine.save(ip, frame); let outcome = #call; #finish)
        };
        quote!(let next = ip.advance(#size); #bindings #run)
    }

    fn call_body(&self) -> TokenStream {
        let arguments = self.body().parameters.iter().map(|parameter| operands::argument(self.part, parameter));
        if self.part.handler.state.is_none() && bodies::is_slow_path(self.part.opcode) {
            let field = bodies::module_name(self.part.opcode);
            quote!((machine.vm().slow_paths.#field)(#(#arguments),*))
        } else {
            let path = &self.path;
            let function = bodies::function_name(self.part.handler.state);
            quote!(#path #function(#(#arguments),*))
        }
    }

    /// Falls back to the form's generic handler, which starts again from the operands.
    fn miss(&self) -> TokenStream {
        let path = &self.path;
        let generic = ident(&self.part.form.handlers[0].name);
        let acc = if self.part.form.kinds.contains(&Kind::Acc) { quote!(acc) } else { quote!(Accumulator::DEAD) };
        match self.ending {
            Ending::Jump => quote!(return #path #generic(ip, frame, #acc, Spare::NONE, machine)),
            Ending::Continue => quote!(machine.park(ip, frame, #acc); break 'arms #path #generic),
            Ending::Return => quote!(return #path #generic(ip, frame, #acc, machine)),
        }
    }

    /// Acts on the variable `outcome`, which holds what the body returned.
    fn finish(&self, outcome: Outcome) -> TokenStream {
        let dead = quote!(Accumulator::DEAD);
        match outcome {
            Outcome::Unit => self.fall_through(dead),
            Outcome::Value => self.store(quote!(outcome)),
            Outcome::Bool => self.branch(quote!(outcome)),
            Outcome::Ip => self.jump(quote!(outcome), dead),
            Outcome::Transfer => self.transfer(quote!(outcome.ip), quote!(outcome.frame), quote!(outcome.accumulator)),
            Outcome::Stored => self.write_barrier(),
            Outcome::Flow => self.follow_flow(),
            Outcome::Halt => match self.ending {
                Ending::Jump => quote!(outcome),
                Ending::Continue => quote!(cold_path(); return outcome),
                Ending::Return => quote!(Step::halt(outcome)),
            },
        }
    }

    /// Runs the write barrier if the `Stored` in `outcome` needs it, and goes on.
    fn write_barrier(&self) -> TokenStream {
        let barrier = match self.ending {
            Ending::Jump => quote!(return remember(next, frame, outcome.owner(), outcome.slot(), machine)),
            // The loop's variables are saved and loaded again. If they lived across a call, LLVM would move them out of
            // their registers for the whole loop.
            Ending::Continue => quote! {
                machine.save(next, frame);
                outcome.remember();
                (ip, frame, acc) = (machine.vm().ip, machine.frame(), Accumulator::DEAD);
                continue 'run
            },
            Ending::Return => quote!(outcome.remember()),
        };
        let go_on = self.fall_through(quote!(Accumulator::DEAD));
        quote!(if outcome.needs_barrier() { #barrier; } #go_on)
    }

    /// Goes to the target of the `Flow` in `outcome` if it has one, and otherwise uses its value as the result.
    fn follow_flow(&self) -> TokenStream {
        let transfer = self.transfer(quote!(target), quote!(machine.frame()), quote!(outcome.value));
        let use_value = match self.part.opcode.template.generic.outcome {
            Outcome::Bool => self.branch(quote!(outcome.value.get() == Value::TRUE)),
            _ => self.store(quote!(outcome.value.get())),
        };
        quote!(if let Some(target) = outcome.target { #transfer } #use_value)
    }

    /// Puts `value` in the accumulator, and in the result register if the form has one, and goes on.
    fn store(&self, value: TokenStream) -> TokenStream {
        let at = number(self.part.form.layout.result);
        let write = (self.part.form.result == ResultKind::Reg).then(|| quote!(ip.set_register(#at, frame, value);));
        let go_on = self.fall_through(quote!(value.into()));
        quote!(let value: Value = #value; #write #go_on)
    }

    /// Branches on `test`, or stores it as a boolean if the form is not a branch.
    fn branch(&self, test: TokenStream) -> TokenStream {
        let is_taken = match self.part.form.result {
            ResultKind::IfTrue | ResultKind::LoopIfTrue => test,
            ResultKind::IfFalse | ResultKind::LoopIfFalse => quote!(!(#test)),
            _ => return self.store(quote!(Value::bool(#test))),
        };
        let at = number(self.part.form.layout.result);
        let target = quote!(ip.target(#at));
        let dead = quote!(Accumulator::DEAD);
        let jump = match self.part.form.result {
            ResultKind::LoopIfTrue | ResultKind::LoopIfFalse => self.transfer(target, quote!(frame), dead.clone()),
            _ => self.jump(target, dead.clone()),
        };
        let go_on = self.fall_through(dead);
        quote!(if #is_taken { keep_branch(); #jump } #go_on)
    }

    /// Goes on with the next instruction, whose code follows directly if it is a part of the same superinstruction.
    fn fall_through(&self, acc: TokenStream) -> TokenStream {
        match (&self.later_parts, self.ending) {
            (None, _) => self.jump(quote!(next), acc),
            (Some(later_parts), Ending::Continue) => quote!((ip, acc) = (next, #acc); #later_parts),
            (Some(later_parts), _) => quote!(let (ip, acc): (Ip, Accumulator) = (next, #acc); #later_parts),
        }
    }

    /// Continues at `ip` in the same frame.
    fn jump(&self, ip: TokenStream, acc: TokenStream) -> TokenStream {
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
