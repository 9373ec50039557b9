//! Values as bytes. A number is LEB128; a string or a list is its length and then its contents; a struct is its fields
//! in order; an enum is the number of its variant and then that variant's fields.

use std::ops::Range;

pub trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);
    /// `None` if the bytes make no sense.
    fn read(reader: &mut Reader) -> Option<Self>;
}

pub struct Reader<'a> {
    file: &'a [u8],
    position: usize,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a [u8], position: usize) -> Reader<'a> {
        Reader { file, position }
    }

    pub fn read<T: Wire>(&mut self) -> Option<T> {
        T::read(self)
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes = *self.file.get(self.position..)?.first_chunk()?;
        self.position += N;
        Some(bytes)
    }

    /// Passes over what [`write_bytes`] wrote, and gives where it lies.
    pub fn span(&mut self) -> Option<Range<usize>> {
        let length: usize = self.read()?;
        let end = self.position.checked_add(length).filter(|&end| end <= self.file.len())?;
        Some(std::mem::replace(&mut self.position, end)..end)
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        self.span().map(|span| &self.file[span])
    }
}

pub fn write_bytes(bytes: &[u8], out: &mut Vec<u8>) {
    bytes.len().write(out);
    out.extend_from_slice(bytes);
}

impl Wire for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn read(reader: &mut Reader) -> Option<u64> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let [byte] = reader.array()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }
}

/// Implements [`Wire`] for types that convert to and from another that has it.
macro_rules! wire_as {
    ($($name:ty as $other:ty: $to:expr, $from:expr;)*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                let to: fn(&$name) -> $other = $to;
                to(self).write(out);
            }

            fn read(reader: &mut Reader) -> Option<$name> {
                let from: fn($other) -> Option<$name> = $from;
                reader.read().and_then(from)
            }
        }
    )*};
}
pub(super) use wire_as;

wire_as! {
    u8 as u64: |&n| n.into(), |n| n.try_into().ok();
    u16 as u64: |&n| n.into(), |n| n.try_into().ok();
    u32 as u64: |&n| n.into(), |n| n.try_into().ok();
    usize as u64: |&n| n as u64, |n| n.try_into().ok();
    bool as u64: |&truth| truth.into(), |n| (n < 2).then_some(n == 1);
    // The low bytes of a double are usually zeros.
    f64 as u64: |x| x.to_bits().swap_bytes(), |n| Some(f64::from_bits(n.swap_bytes()));
    Range<u32> as (u32, u32): |range| (range.start, range.end - range.start), |(start, length)| Some(start..start.checked_add(length)?);
}

/// Implements [`Wire`] for structs, from their fields.
macro_rules! wire_structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(reader: &mut Reader) -> Option<$name> {
                Some($name { $($field: reader.read()?),* })
            }
        }
    )*};
}
pub(super) use wire_structs;

/// Implements [`Wire`] for enums, from the number and the fields of each variant.
macro_rules! wire_enums {
    ($($name:ident { $($number:literal => $variant:ident { $($field:tt: $binding:ident),* }),* })*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                #[allow(unreachable_patterns)]
                match self {
                    $($name::$variant { $($field: $binding),* } => {
                        out.push($number);
                        $($binding.write(out);)*
                    })*
                    // A variant that is not listed cannot be stored, and reads as damage.
                    _ => out.push(u8::MAX),
                }
            }

            fn read(reader: &mut Reader) -> Option<$name> {
                match reader.array()? {
                    $([$number] => Some($name::$variant { $($field: reader.read()?),* }),)*
                    _ => None,
                }
            }
        }
    )*};
}
pub(super) use wire_enums;

impl Wire for String {
    fn write(&self, out: &mut Vec<u8>) {
        write_bytes(self.as_bytes(), out);
    }

    fn read(reader: &mut Reader) -> Option<String> {
        str::from_utf8(reader.bytes()?).ok().map(str::to_owned)
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(reader: &mut Reader) -> Option<(A, B)> {
        Some((reader.read()?, reader.read()?))
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(reader: &mut Reader) -> Option<Option<T>> {
        if reader.read()? { reader.read().map(Some) } else { Some(None) }
    }
}

impl<T: Wire> Wire for Box<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(reader: &mut Reader) -> Option<Box<T>> {
        reader.read().map(Box::new)
    }
}

macro_rules! wire_lists {
    ($($list:ty),*) => {$(
        impl<T: Wire> Wire for $list {
            fn write(&self, out: &mut Vec<u8>) {
                self.len().write(out);
                self.iter().for_each(|item| item.write(out));
            }

            fn read(reader: &mut Reader) -> Option<$list> {
                (0..reader.read::<usize>()?).map(|_| reader.read()).collect()
            }
        }
    )*};
}
wire_lists!(Vec<T>, Box<[T]>);
