//! `native/children`: starting programs, and collecting how they ended. No shell is involved here.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::process::{Child, Command};
use std::time::Duration;

use super::access::guarded;
use super::arguments::string_argument;
use super::fs::descriptors::{self, Descriptor};
use super::fs::failure;
use crate::host::{console, record};
use crate::platform::children::{self, Setup};
use crate::platform::files::{self, Blocking, errors};
use crate::platform::readiness::{Direction, Interest};
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;

pub static MODULE: Builtin = Builtin::object().with(&[
    guarded!(Children, "reap", 1, reap),
    guarded!(Children, "spawn", 1, spawn),
    guarded!(Children, "wait", 4, wait),
]);

/// The children that have yet to be reaped, by their ids.
#[derive(Default)]
struct Running(RefCell<BTreeMap<u32, Child>>);
trace_fields!(Running {});

static RUNNING: RealmLocal<Running> = RealmLocal::new();

/// What one of a child's descriptors is to be.
enum Channel {
    Ignored,
    Pipe,
    Shared(File),
}

fn text_property(vm: &mut Vm, plan: Value, name: &'static str) -> JsResult<String> {
    let value = plan.get(vm, name)?;
    string_argument(vm, value, name)
}

fn texts_property(vm: &mut Vm, plan: Value, name: &'static str) -> JsResult<Vec<String>> {
    let mut texts = Vec::new();
    let mut size = 0;
    for item in plan.get(vm, name)?.list_from_array_like(vm)?.iter() {
        // One long string may be in the list many times. The command keeps a copy of its own.
        size += 2 * item.as_string().map_or(0, |string| string.len());
        vm.reserve(size)?;
        texts.push(string_argument(vm, item, name)?);
    }
    Ok(texts)
}

fn id_property(vm: &mut Vm, plan: Value, name: &'static str) -> JsResult<Option<u32>> {
    Ok(plan.get(vm, name)?.as_exact_int().map(|id| id as u32))
}

/// `"ignore"`, `"pipe"` or a descriptor.
fn channel(vm: &Vm, choice: Value) -> JsResult<Channel> {
    let Some(number) = choice.as_exact_int() else {
        return Ok(if string_argument(vm, choice, "stdio")? == "pipe" { Channel::Pipe } else { Channel::Ignored });
    };
    let shared = descriptors::find(vm, number, "spawn")?;
    // A program expects its streams to wait. The standard ones are left as this process got them.
    let prepared = if number > 2 { files::set_blocking(&shared.file, Blocking::Waits) } else { Ok(()) };
    let duplicate = prepared.and_then(|()| shared.file.try_clone());
    duplicate.map(Channel::Shared).map_err(|error| failure(vm, &error, "spawn", &[]))
}

/// Adds the child's end of each channel to `setup`, and gives this process's ends.
fn connect(channels: Vec<Channel>, setup: &mut Setup) -> io::Result<Vec<Option<File>>> {
    let mut own_ends = Vec::new();
    for (number, channel) in channels.into_iter().enumerate() {
        let (own, theirs) = match channel {
            Channel::Ignored => (None, None),
            Channel::Shared(file) => (None, Some(file)),
            Channel::Pipe => {
                let (reader, writer) = if number > 2 { files::duplex_pipe()? } else { files::pipe()? };
                let (own, theirs) = if number == 0 { (writer, reader) } else { (reader, writer) };
                files::set_blocking(&own, Blocking::Fails)?;
                (Some(own), Some(theirs))
            }
        };
        own_ends.push(own);
        setup.files.push(theirs);
    }
    Ok(own_ends)
}

/// `spawn({ file, argv0, args, env, cwd, stdio, detached, uid, gid })`, where `env` is a list of `name=value`.
///
/// It gives `{ pid, ended, pipes }`, where `ended` is a descriptor that becomes readable when the child ends. If the
/// child cannot be started, it gives the negated number of the error.
fn spawn(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let plan = call.arg(0);
    let mut command = Command::new(text_property(vm, plan, "file")?);
    command.args(texts_property(vm, plan, "args")?).env_clear();
    command.envs(texts_property(vm, plan, "env")?.iter().filter_map(|pair| pair.split_once('=')));
    let folder = text_property(vm, plan, "cwd")?;
    if !folder.is_empty() {
        command.current_dir(folder);
    }
    let mut setup = Setup {
        name: text_property(vm, plan, "argv0")?,
        files: Vec::new(),
        is_detached: plan.get(vm, "detached")?.to_boolean(),
        user: id_property(vm, plan, "uid")?,
        group: id_property(vm, plan, "gid")?,
    };
    let choices = plan.get(vm, "stdio")?.list_from_array_like(vm)?;
    let channels = choices.iter().map(|choice| channel(vm, choice)).collect::<JsResult<Vec<_>>>()?;
    // The child may write to the same place, where earlier text must come first.
    console::flush(vm)?;
    let started = connect(channels, &mut setup).and_then(|ends| Ok((ends, children::start(command, setup)?)));
    let (own_ends, (child, ended)) = match started {
        Ok(started) => started,
        Err(error) => return Ok(Value::int(-errors::number(&error))),
    };
    let add = |file| descriptors::add(vm, Descriptor::new(file, Blocking::Fails));
    let pipes = List::from_iter(vm, own_ends.into_iter().map(|end| end.map_or(Value::UNDEFINED, add)));
    let pipes = vm.new_array(pipes.as_slice(vm)).into();
    let id = child.id();
    RUNNING.get(vm).0.borrow_mut().insert(id, child);
    Ok(record(vm, [("pid", id.into()), ("ended", add(ended)), ("pipes", pipes)]).into())
}

/// `reap(pid)`: `{ code, signal }` for a child that has ended, of which one is a number and the other null.
fn reap(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let id = call.arg(0).to_int32(vm)? as u32;
    let child = RUNNING.get(vm).0.borrow_mut().remove(&id);
    let status = child.and_then(|mut child| child.try_wait().ok().flatten());
    let code = status.and_then(|status| status.code()).map_or(Value::NULL, Value::int);
    let signal = status.and_then(children::fatal_signal).map_or(Value::NULL, Value::int);
    Ok(record(vm, [("code", code), ("signal", signal)]).into())
}

/// `wait(pid, readers, writers, milliseconds)`: blocks until one of the descriptors is ready or the time is up, and gives
/// those that are. If a limit stops the script meanwhile, the child is killed.
fn wait(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let id = call.arg(0).to_int32(vm)? as u32;
    let mut interests = Vec::new();
    for (list, direction) in [(call.arg(1), Direction::Read), (call.arg(2), Direction::Write)] {
        let descriptors = list.list_from_array_like(vm)?.iter().filter_map(Value::as_exact_int);
        interests.extend(descriptors.map(|descriptor| Interest { descriptor, direction }));
    }
    let timeout = Duration::try_from_secs_f64(call.arg(3).to_number(vm)?.max(0.0) / 1000.0).ok();
    let answers = descriptors::wait_for_any(vm, &interests, timeout).inspect_err(|_| {
        if let Some(child) = RUNNING.get(vm).0.borrow_mut().get_mut(&id) {
            _ = child.kill();
        }
    })?;
    let ready = interests.iter().zip(answers).filter(|&(_, is_ready)| is_ready);
    let ready = List::from_iter(vm, ready.map(|(interest, _)| Value::int(interest.descriptor)));
    Ok(vm.new_array(ready.as_slice(vm)).into())
}
