//! `$262.agent`: further engines, each on a thread of its own, that share memory with the one that started them.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::{Console, Host, display, flush, test262};
use crate::builtins::array_buffer;
use crate::bytecode::{ErrorKind, Source};
use crate::runtime::bytes::SharedMemory;
use crate::runtime::prelude::*;
use crate::runtime::waits;
use crate::vm::{Options, OwnedVm};

pub(super) static OBJECT: Builtin = Builtin::object().with(&[
    Member::method("broadcast", 2, broadcast),
    Member::method("getReport", 0, get_report),
    // An agent's thread ends by itself once it has nothing left to do.
    Member::method("leaving", 0, |_, _| Ok(Value::UNDEFINED)),
    Member::method("monotonicNow", 0, monotonic_now),
    Member::method("receiveBroadcast", 1, receive_broadcast),
    Member::method("report", 1, report),
    Member::method("sleep", 1, sleep),
    Member::method("start", 1, start),
]);

/// What all the agents share.
struct Cluster {
    epoch: Instant,
    reports: Mutex<VecDeque<String>>,
}

/// One engine's place among the others.
pub struct Agent {
    cluster: Arc<Cluster>,
    parent: Option<Receiver<Broadcast>>,
    /// These channels have no buffer, so a send returns only when its message has been taken.
    children: RefCell<Vec<SyncSender<Broadcast>>>,
}

#[derive(Clone)]
struct Broadcast {
    memory: SharedMemory,
    tag: Tag,
}

/// The number that is broadcast along with the memory.
#[derive(Clone)]
enum Tag {
    Int32(i32),
    /// The digits are decimal.
    BigInt(String),
}

impl Agent {
    /// The first agent of a new cluster.
    pub fn main() -> Agent {
        let cluster = Arc::new(Cluster { epoch: Instant::now(), reports: Mutex::default() });
        Agent { cluster, parent: None, children: RefCell::default() }
    }

    fn of(vm: &Vm) -> JsResult<&Agent> {
        Host::of(vm).and_then(|host| host.agent.as_ref()).ok_or_else(|| vm.type_error("The engine has no agents"))
    }

    fn reports(&self) -> MutexGuard<'_, VecDeque<String>> {
        self.cluster.reports.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The whole life of a started agent. It gives `None` if the system has too little memory for one.
    fn run(self, options: Options, source: Source) -> Option<()> {
        let mut vm = OwnedVm::new(options, None)?;
        let console = Console::new(Box::new(io::stdout()), Box::new(io::stderr()));
        let host = Host { console: Some(console), agent: Some(self), ..Host::default() };
        host.install(&mut vm);
        vm.set_embedder(Rc::new(host));
        vm.enter(|vm| {
            let finished = test262::run(vm, source).and_then(|_| run_until_idle(vm));
            if let Ok(Err(exception)) = vm.completion(finished) {
                let description = display(vm, exception).unwrap_or_else(|_| exception.describe(vm));
                eprintln!("Uncaught in an agent: {description}");
            }
        })
    }
}

fn run_until_idle(vm: &mut Vm) -> JsResult<()> {
    loop {
        vm.run_jobs()?;
        if !waits::settle_async_waits(vm)? {
            return Ok(());
        }
    }
}

fn start(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let source = Source::from_chars("<agent>", call.arg(0).to_string(vm)?.chars(vm));
    let agent = Agent::of(vm)?;
    let options = vm.options().clone();
    let (sender, receiver) = sync_channel(0);
    let child = Agent { cluster: Arc::clone(&agent.cluster), parent: Some(receiver), children: RefCell::default() };
    let (started, wait_for_start) = sync_channel::<()>(0);
    let spawned = thread::Builder::new().name("agent".to_owned()).spawn(move || {
        drop(started);
        if child.run(options, source).is_none() {
            eprintln!("There is not enough memory for an agent");
        }
    });
    spawned.map_err(|error| vm.error(ErrorKind::Error, format!("Cannot start an agent: {error}")))?;
    // Nothing is ever sent on this channel. The wait ends when the new thread drops its end.
    wait_for_start.recv().ok();
    agent.children.borrow_mut().push(sender);
    Ok(Value::UNDEFINED)
}

fn broadcast(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(memory) = array_buffer::shared_memory(call.arg(0)) else {
        return Err(vm.type_error(format!("{} is not a SharedArrayBuffer", call.arg(0).describe(vm))));
    };
    let tag = match call.arg(1).as_bigint() {
        Some(_) => Tag::BigInt(display(vm, call.arg(1))?),
        None => Tag::Int32(call.arg(1).to_int32(vm)?),
    };
    let message = Broadcast { memory, tag };
    Agent::of(vm)?.children.borrow_mut().retain(|child| child.send(message.clone()).is_ok());
    Ok(Value::UNDEFINED)
}

fn receive_broadcast(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let callback = call.arg(0).require_callable(vm)?;
    let received = Agent::of(vm)?.parent.as_ref().and_then(|parent| parent.recv().ok());
    let Some(Broadcast { memory, tag }) = received else { return Ok(Value::UNDEFINED) };
    let tag = match tag {
        Tag::Int32(number) => Value::int(number),
        Tag::BigInt(digits) => Value::from(vm.string(&digits)).to_bigint(vm)?.into(),
    };
    callback.call(vm, Value::UNDEFINED, &[array_buffer::wrap_shared(vm, memory).into(), tag])
}

fn report(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let message = display(vm, call.arg(0))?;
    Agent::of(vm)?.reports().push_back(message);
    Ok(Value::UNDEFINED)
}

fn get_report(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let message = Agent::of(vm)?.reports().pop_front();
    Ok(message.map_or(Value::NULL, |message| vm.string(&message).into()))
}

fn sleep(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let milliseconds = call.arg(0).to_number(vm)?;
    flush(vm)?;
    thread::sleep(Duration::try_from_secs_f64(milliseconds / 1e3).unwrap_or_default());
    Ok(Value::UNDEFINED)
}

fn monotonic_now(vm: &mut Vm, _: Call) -> JsResult<Value> {
    Ok((Agent::of(vm)?.cluster.epoch.elapsed().as_secs_f64() * 1e3).into())
}
