//! The loop of switch dispatch, which has the hot handlers as its arms and calls the others through a table.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::super::expand::{HandlerRef, InstructionSet};
use super::super::fuse::Superinstruction;
use super::{handler, number};

#[derive(Default)]
struct Switch {
    /// The arms, numbered from 1. Arm 0 calls a function of `outside`.
    arms: Vec<TokenStream>,
    /// The paths of the handlers that are not arms.
    outside: Vec<TokenStream>,
    /// For each handler, the word that a linked instruction starts with.
    words: Vec<Literal>,
}

impl Switch {
    fn add_arm(&mut self, parts: &[HandlerRef]) {
        let arm = number(self.arms.len() + 1);
        let code = handler::arm(parts);
        self.arms.push(quote!(#arm => { #code }));
        self.words.push(arm);
    }

    fn add_outside(&mut self, part: HandlerRef) {
        self.words.push(number(self.outside.len() << 32));
        self.outside.push(handler::function_path(part));
    }
}

/// Every way out of the loop is marked cold. Otherwise LLVM takes minutes to copy the jump into the arms, or does not.
pub fn emit(set: &InstructionSet, fused: &[Superinstruction]) -> TokenStream {
    let mut switch = Switch::default();
    for each in set.handlers() {
        if each.handler.is_arm {
            switch.add_arm(&[each]);
        } else {
            switch.add_outside(each);
        }
    }
    for each in fused {
        switch.add_arm(&each.parts);
    }
    let Switch { arms, outside, words } = switch;
    let outside_count = number(outside.len());
    quote! {
        static OUTSIDE: [Handler; #outside_count] = [#(#outside),*];

        /// What a linked instruction starts with: its arm, and for arm 0 an index into `OUTSIDE` in the upper half.
        pub fn handler_word(id: HandlerId) -> u64 {
            static WORDS: [u64; HANDLER_COUNT] = [#(#words),*];
            WORDS[usize::from(id.0)]
        }

        /// # Safety
        /// `ip` must be a linked instruction, and `frame` the frame that it expects.
        pub unsafe fn execute(mut ip: Ip, mut frame: Frame, mut acc: Accumulator, machine: Machine) -> Halt {
            unsafe {
                'run: loop {
                    let handler: Handler = 'arms: {
                        match ip.field::<u32>(0) {
                            0 => {
                                machine.park(ip, frame, acc);
                                *OUTSIDE.get_unchecked(ip.field::<u32>(4) as usize)
                            }
                            #(#arms)*
                            _ => std::hint::unreachable_unchecked(),
                        }
                    };
                    let step = handler(machine.vm().ip, machine.frame(), machine.vm().polling.accumulator, machine);
                    let Some(next) = step.ip else {
                        cold_path();
                        return Halt(step.accumulator);
                    };
                    (ip, frame, acc) = (next, machine.frame(), step.accumulator);
                }
                Halt(Halt::INTERRUPTED.into())
            }
        }
    }
}
