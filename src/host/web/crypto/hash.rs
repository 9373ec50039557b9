//! Hash functions, HMAC (RFC 2104) and PBKDF2 (RFC 8018). The library holds a hash in progress as an opaque handle.

use std::cell::RefCell;

use sha2::digest::Digest;

use crate::host::web::encoding::{WHOLE, borrow_bytes, byte_array, bytes_of, require_bytes, utf8_of};
use crate::host::{strings, text};
use crate::runtime::bytes;
use crate::runtime::prelude::*;

/// How many bytes are hashed between polls.
const STEP: usize = 1 << 20;

/// A hash in progress.
trait State {
    fn absorb(&mut self, bytes: &[u8]);
    /// The digest of the bytes so far and then `last`. It leaves the state as it is.
    fn digest_with(&self, last: &[u8]) -> Output;
    fn duplicate(&self) -> Box<dyn State>;
}

type Output = smallvec::SmallVec<[u8; 64]>;

impl<D: Digest + Clone + 'static> State for D {
    fn absorb(&mut self, bytes: &[u8]) {
        self.update(bytes);
    }

    fn digest_with(&self, last: &[u8]) -> Output {
        Output::from_slice(&self.clone().chain_update(last).finalize())
    }

    fn duplicate(&self) -> Box<dyn State> {
        Box::new(self.clone())
    }
}

struct Algorithm {
    name: &'static str,
    /// The size of a block, in bytes.
    block: usize,
    start: fn() -> Box<dyn State>,
}

const fn algorithm<D: Digest + Clone + 'static>(name: &'static str, block: usize) -> Algorithm {
    Algorithm { name, block, start: || Box::new(D::new()) }
}

static ALGORITHMS: &[Algorithm] = &[
    algorithm::<md5::Md5>("md5", 64),
    algorithm::<ripemd::Ripemd160>("ripemd160", 64),
    algorithm::<sha1::Sha1>("sha1", 64),
    algorithm::<sha2::Sha224>("sha224", 64),
    algorithm::<sha2::Sha256>("sha256", 64),
    algorithm::<sha3::Sha3_224>("sha3-224", 144),
    algorithm::<sha3::Sha3_256>("sha3-256", 136),
    algorithm::<sha3::Sha3_384>("sha3-384", 104),
    algorithm::<sha3::Sha3_512>("sha3-512", 72),
    algorithm::<sha2::Sha384>("sha384", 128),
    algorithm::<sha2::Sha512>("sha512", 128),
    algorithm::<sha2::Sha512_224>("sha512-224", 128),
    algorithm::<sha2::Sha512_256>("sha512-256", 128),
];

struct Hash {
    inner: RefCell<Box<dyn State>>,
    /// An HMAC has a second hash, which is given the digest of the first.
    outer: Option<Box<dyn State>>,
}
trace_fields!(Hash {});
impl Payload for Hash {}

impl Hash {
    fn keyed(algorithm: &Algorithm, key: &[u8]) -> Hash {
        let mut key =
            if key.len() > algorithm.block { (algorithm.start)().digest_with(key).to_vec() } else { key.to_vec() };
        key.resize(algorithm.block, 0);
        let padded = |pad: u8| {
            let mut state = (algorithm.start)();
            state.absorb(&key.iter().map(|byte| byte ^ pad).collect::<Vec<_>>());
            state
        };
        Hash { inner: RefCell::new(padded(0x36)), outer: Some(padded(0x5C)) }
    }

    fn digest_with(&self, last: &[u8]) -> Output {
        let digest = self.inner.borrow().digest_with(last);
        self.outer.as_ref().map(|outer| outer.digest_with(&digest)).unwrap_or(digest)
    }

    fn into_handle(self, vm: &Vm) -> Value {
        const STATE_SIZE: usize = 400;
        vm.heap.note_allocated(STATE_SIZE);
        Object::with_payload(vm, None, self).into()
    }
}

fn handle(vm: &Vm, value: Value) -> JsResult<Interior<Hash>> {
    value.with_payload().map(|(_, hash)| hash).ok_or_else(|| vm.type_error("The receiver is not a hash"))
}

pub(super) fn names(vm: &mut Vm, _: Call) -> JsResult<Value> {
    Ok(strings(vm, ALGORITHMS.iter().map(|algorithm| algorithm.name)).into())
}

/// `start(name, key)` gives a handle, or undefined for an unknown name. With a view for `key`, it is an HMAC.
pub(super) fn start(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let name = text(vm, call.arg(0))?;
    let Some(algorithm) = ALGORITHMS.iter().find(|algorithm| algorithm.name == name) else {
        return Ok(Value::UNDEFINED);
    };
    if call.arg(1).is_undefined() {
        return Ok(Hash { inner: RefCell::new((algorithm.start)()), outer: None }.into_handle(vm));
    }
    let [key] = borrow_bytes(vm, [(call.arg(1), WHOLE)]);
    Ok(Hash::keyed(algorithm, &key).into_handle(vm))
}

/// `copy(handle)`
pub(super) fn copy(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let hash = handle(vm, call.arg(0))?;
    let inner = RefCell::new(hash.inner.borrow().duplicate());
    Ok(Hash { inner, outer: hash.outer.as_ref().map(|outer| outer.duplicate()) }.into_handle(vm))
}

/// `update(handle, data)` takes a view, a buffer, or a string as UTF-8.
pub(super) fn update(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let hash = handle(vm, call.arg(0))?;
    if let Some(string) = call.arg(1).as_string() {
        vm.reserve_from_system(3 * string.len())?;
        for part in utf8_of(string.chars(vm)).chunks(STEP) {
            hash.inner.borrow_mut().absorb(part);
            vm.poll()?;
        }
        return Ok(Value::UNDEFINED);
    }
    let length = require_bytes(vm, call.arg(1))?.len();
    for start in (0..length).step_by(STEP) {
        let [part] = borrow_bytes(vm, [(call.arg(1), start..start + STEP)]);
        hash.inner.borrow_mut().absorb(&part);
        vm.poll()?;
    }
    Ok(Value::UNDEFINED)
}

/// `digest(handle)` gives a `Uint8Array`.
pub(super) fn digest(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let digest = handle(vm, call.arg(0))?.digest_with(&[]);
    byte_array(vm, &digest).map(Value::from)
}

/// `pbkdf2(handle, salt, iterations, length)` takes a fresh HMAC whose key is the password, and gives a `Uint8Array`.
pub(super) fn pbkdf2(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let hmac = handle(vm, call.arg(0))?;
    let salt = bytes_of(vm, call.arg(1))?;
    let iterations = call.arg(2).to_uint32(vm)?;
    let length = call.arg(3).to_uint32(vm)? as usize;
    let mut key = bytes::temporary(vm, length)?;
    let mut number = 0u32;
    while key.len() < length {
        vm.poll()?;
        number += 1;
        let mut link = hmac.digest_with(&[&salt[..], &number.to_be_bytes()].concat());
        let mut block = link.clone();
        for _ in 1..iterations {
            vm.poll()?;
            link = hmac.digest_with(&link);
            for (sum, byte) in block.iter_mut().zip(&link) {
                *sum ^= byte;
            }
        }
        key.extend(block.iter().take(length - key.len()));
    }
    byte_array(vm, &key).map(Value::from)
}
