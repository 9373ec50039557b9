//! The `.sbc` file: sources, how they import one another, and their compiled code. `docs/bytecode-files.md` gives the
//! layout.
//!
//! What this module reads and writes is the format, and changes only with [`VERSION`]. The compiled code inside it is
//! laid out by [`code`], and is used only by a build with the same [`FINGERPRINT`]; any other compiles the source again.

pub mod code;
mod wire;

use std::fmt;
use std::ops::Range;

use self::wire::{Reader, Wire};

/// As in PNG, the first byte is not text, and the rest show whether line ends have been converted.
pub const MAGIC: [u8; 8] = *b"\x89SBC\r\n\x1a\n";
pub const VERSION: u32 = 1;
/// The magic number, the version, the checksum and the length of the contents.
const HEADER: usize = 24;

/// Differs between any two builds whose compiled code may differ in its layout or its meaning.
pub const FINGERPRINT: u64 = {
    let parts = [
        env!("CARGO_PKG_VERSION"),
        include_str!("code.rs"),
        include_str!("../encoding.rs"),
        include_str!("../positions.rs"),
    ];
    let (mut hash, mut part) = (super::OPCODES_FINGERPRINT, 0);
    while part < parts.len() {
        let mut rest = parts[part].as_bytes();
        while let Some((word, after)) = rest.split_first_chunk::<4>() {
            hash = (hash ^ u32::from_le_bytes(*word) as u64).wrapping_mul(0x100_0000_01b3).rotate_left(7);
            rest = after;
        }
        while let Some((byte, after)) = rest.split_first() {
            (hash, rest) = (hash.rotate_left(8) ^ *byte as u64, after);
        }
        part += 1;
    }
    hash
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitKind {
    Script,
    Module,
    /// Text that is not JavaScript, such as JSON. It has no code.
    Data,
}

/// One source in a file. `Code` is its compiled code when writing, and where that lies in the file after reading.
pub struct Unit<Code> {
    pub kind: UnitKind,
    pub name: String,
    pub text: String,
    /// Each specifier that leads to another unit, with that unit's name.
    pub imports: Vec<(String, String)>,
    pub code: Option<Code>,
}

/// Why a file cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NotBytecode,
    Newer(u32),
    Truncated,
    Damaged,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fault::NotBytecode => out.write_str("it is not a bytecode file, or its start is damaged"),
            Fault::Newer(version) => {
                write!(out, "it is damaged or has a newer format ({version}) than this release reads ({VERSION})")
            }
            Fault::Truncated => out.write_str("the bytecode file is truncated"),
            Fault::Damaged => out.write_str("the bytecode file is damaged"),
        }
    }
}

/// A file of these units, of which the first is the entry.
pub fn write(units: &[Unit<Vec<u8>>]) -> Vec<u8> {
    let mut file = [&MAGIC[..], &VERSION.to_le_bytes(), &[0; 12], &FINGERPRINT.to_le_bytes()].concat();
    units.len().write(&mut file);
    for Unit { kind, name, text, imports, code } in units {
        (*kind as u8).write(&mut file);
        name.write(&mut file);
        text.write(&mut file);
        imports.write(&mut file);
        wire::write_bytes(code.as_deref().unwrap_or_default(), &mut file);
    }
    let (checksum, length) = (crc32fast::hash(&file[HEADER..]), (file.len() - HEADER) as u64);
    file[12..16].copy_from_slice(&checksum.to_le_bytes());
    file[16..HEADER].copy_from_slice(&length.to_le_bytes());
    file
}

/// The units of a file, of which there is at least one. They have no code if another build compiled it.
pub fn read(file: &[u8]) -> Result<Vec<Unit<Range<usize>>>, Fault> {
    if !file.iter().zip(MAGIC).all(|(&found, wanted)| found == wanted) {
        return Err(Fault::NotBytecode);
    }
    let mut reader = Reader::new(file, MAGIC.len());
    match reader.array().map(u32::from_le_bytes).ok_or(Fault::Truncated)? {
        VERSION => {}
        0 => return Err(Fault::Damaged),
        newer => return Err(Fault::Newer(newer)),
    }
    let checksum = reader.array().map(u32::from_le_bytes).ok_or(Fault::Truncated)?;
    let length = reader.array().map(u64::from_le_bytes).ok_or(Fault::Truncated)?;
    let contents = &file[HEADER..];
    if checksum != crc32fast::hash(contents) || length != contents.len() as u64 {
        return Err(if length > contents.len() as u64 { Fault::Truncated } else { Fault::Damaged });
    }
    units(&mut reader).filter(|units| !units.is_empty()).ok_or(Fault::Damaged)
}

fn units(reader: &mut Reader) -> Option<Vec<Unit<Range<usize>>>> {
    let is_current = u64::from_le_bytes(reader.array()?) == FINGERPRINT;
    let count: usize = reader.read()?;
    let unit = |_| {
        let kind = *[UnitKind::Script, UnitKind::Module, UnitKind::Data].get(usize::from(reader.read::<u8>()?))?;
        let (name, text, imports, code) = (reader.read()?, reader.read()?, reader.read()?, reader.span()?);
        Some(Unit { kind, name, text, imports, code: (is_current && !code.is_empty()).then_some(code) })
    };
    (0..count).map(unit).collect()
}
