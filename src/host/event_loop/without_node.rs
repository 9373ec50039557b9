//! What takes the place of `outside.rs` in a build without node's host, where no event comes from outside.

use std::task::Waker;
use std::time::Instant;

use super::Callback;
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;

#[derive(Default)]
pub(super) struct Outside {}

pub enum Watcher {}

impl Outside {
    pub(super) fn find_ready(&mut self) {}

    pub(super) fn take_ready(&mut self, _: &Vm) -> Option<Callback> {
        None
    }

    pub(super) fn keeps_running(&self) -> bool {
        false
    }
}

pub fn watch(_: &Vm, _: &Waker) -> Option<Watcher> {
    None
}

pub fn next_look(_: &Vm) -> Option<Instant> {
    None
}

pub fn offer_thrown_value(_: &mut Vm, _: Value) -> JsResult<bool> {
    Ok(false)
}

pub fn offer_rejection(_: &mut Vm, _: Value, _: Promise) -> JsResult<bool> {
    Ok(false)
}
