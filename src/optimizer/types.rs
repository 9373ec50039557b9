//! What is known about a value: its possible types, the range of its whole numbers, and perhaps the value itself.

use std::fmt;

use crate::bytecode::meta::Types;
use crate::bytecode::{Assembler, ConstId, Constant, Src};

/// The whole numbers from `min` to `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub min: i64,
    pub max: i64,
}

impl Bounds {
    const EMPTY: Bounds = Bounds { min: i64::MAX, max: i64::MIN };
    pub const INT32: Bounds = Bounds { min: i32::MIN as i64, max: i32::MAX as i64 };
    /// Where arithmetic on doubles is exact.
    pub const SAFE: Bounds = Bounds { min: 1 - (1 << 53), max: (1 << 53) - 1 };

    pub fn new(min: i64, max: i64) -> Bounds {
        Bounds { min, max }
    }

    pub fn exactly(self) -> Option<i64> {
        (self.min == self.max).then_some(self.min)
    }

    pub fn contains(self, number: i64) -> bool {
        (self.min..=self.max).contains(&number)
    }

    pub fn within(self, other: Bounds) -> bool {
        self.min >= other.min && self.max <= other.max
    }

    pub fn meet(self, other: Bounds) -> Bounds {
        Bounds::new(self.min.max(other.min), self.max.min(other.max))
    }

    /// With each end that has passed that of `old` moved on to the next limit, so that a loop's counter settles.
    pub fn widened(self, old: Bounds) -> Bounds {
        let limits = if self.within(Bounds::INT32) { Bounds::INT32 } else { Bounds::SAFE };
        let min = if self.min < old.min { limits.min } else { self.min };
        Bounds::new(min, if self.max > old.max { limits.max } else { self.max })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub types: Types,
    /// It says nothing unless all the numbers among `types` are whole.
    pub bounds: Bounds,
    /// The value, if it is known and the rest does not give it away.
    constant: Option<ConstId>,
}

impl Type {
    /// The type of a value that is never made.
    pub const NONE: Type = Type { types: Types::empty(), bounds: Bounds::EMPTY, constant: None };

    pub fn of(types: Types) -> Type {
        let bounds = match types & Types::NUMBER {
            numbers if numbers.is_empty() => Bounds::EMPTY,
            Types::INT => Bounds::INT32,
            _ => Bounds::SAFE,
        };
        Type { types, bounds, constant: None }
    }

    /// A whole number, which is an int32 if it fits and `stored_as_int`.
    pub fn whole(bounds: Bounds, stored_as_int: bool) -> Type {
        match bounds {
            _ if stored_as_int && bounds.within(Bounds::INT32) => Type { types: Types::INT, bounds, constant: None },
            _ if bounds.within(Bounds::SAFE) => Type { types: Types::WHOLE, bounds, constant: None },
            _ => Type::of(Types::NUMBER),
        }
    }

    pub fn boolean(truth: Option<bool>) -> Type {
        Type::of(truth.map_or(Types::BOOLEAN, |truth| if truth { Types::TRUE } else { Types::FALSE }))
    }

    /// The type of an operand that is not in a register.
    pub fn of_operand(operand: Src, constants: &[Constant]) -> Type {
        let Src::Const(id) = operand else {
            return match operand {
                Src::Int(n) => Type::whole(Bounds::new(n.into(), n.into()), true),
                Src::Undefined => Type::of(Types::UNDEFINED),
                _ => Type::of(Types::ANY),
            };
        };
        match constants[id.0 as usize] {
            Constant::Undefined => Type::of(Types::UNDEFINED),
            Constant::Null => Type::of(Types::NULL),
            Constant::Hole => Type::of(Types::HOLE),
            Constant::Bool(truth) => Type::boolean(Some(truth)),
            Constant::Number(x) if x.fract() == 0.0 => {
                Type { constant: Some(id), ..Type::whole(Bounds::new(x as i64, x as i64), false) }
            }
            Constant::Number(_) => Type { constant: Some(id), ..Type::of(Types::NUMBER) },
            Constant::String(_) => Type { constant: Some(id), ..Type::of(Types::STRING) },
            _ => Type { constant: Some(id), ..Type::of(Types::BIGINT) },
        }
    }

    /// Whether every value of this type is among `types`.
    pub fn is(self, types: Types) -> bool {
        types.contains(self.types)
    }

    pub fn may_be(self, types: Types) -> bool {
        self.types.intersects(types)
    }

    /// Whether the value is among `types`, if that is known.
    pub fn decides(self, types: Types) -> Option<bool> {
        (self.is(types) || !self.may_be(types)).then(|| self.may_be(types))
    }

    pub fn as_whole(self) -> Option<Bounds> {
        self.is(Types::WHOLE).then_some(self.bounds)
    }

    pub fn as_constant(self, constants: &[Constant]) -> Option<&Constant> {
        self.constant.map(|id| &constants[id.0 as usize])
    }

    pub fn as_number(self, constants: &[Constant]) -> Option<f64> {
        match self.as_constant(constants) {
            Some(&Constant::Number(x)) => Some(x),
            _ => self.bounds.exactly().filter(|_| self.types == Types::INT).map(|n| n as f64),
        }
    }

    /// An operand for the value, if there is only one.
    pub fn as_operand(self, asm: &mut Assembler) -> Option<Src> {
        let constant = match self.types {
            Types::UNDEFINED => Constant::Undefined,
            Types::NULL => Constant::Null,
            Types::TRUE | Types::FALSE => Constant::Bool(self.types == Types::TRUE),
            Types::STRING | Types::BIGINT => return self.constant.map(Src::Const),
            _ => Constant::Number(self.as_number(asm.constants())?),
        };
        Some(asm.value(constant))
    }

    pub fn join(self, other: Type) -> Type {
        if self.types.is_empty() || other.types.is_empty() {
            return if self.types.is_empty() { other } else { self };
        }
        let bounds = Bounds::new(self.bounds.min.min(other.bounds.min), self.bounds.max.max(other.bounds.max));
        Type {
            types: self.types | other.types,
            bounds,
            constant: self.constant.filter(|_| self.constant == other.constant),
        }
    }

    /// The same type, with other bounds.
    pub fn bounded(self, bounds: Bounds) -> Type {
        if bounds.min > bounds.max && self.is(Types::WHOLE) { Type::NONE } else { Type { bounds, ..self } }
    }

    pub fn spelled(self, constants: &[Constant]) -> impl fmt::Display {
        fmt::from_fn(move |out| {
            if let Some(constant) = self.as_constant(constants) {
                return write!(out, "{constant}");
            }
            let names: Vec<_> = self.types.iter_names().map(|(name, _)| name.to_lowercase()).collect();
            out.write_str(&if names.is_empty() { "none".to_owned() } else { names.join("|") })?;
            match self.as_whole().filter(|&bounds| bounds != Type::of(self.types).bounds) {
                Some(Bounds { min, max }) if min == max => write!(out, " {min}"),
                Some(Bounds { min, max }) => write!(out, " {min}..={max}"),
                None => Ok(()),
            }
        })
    }
}
