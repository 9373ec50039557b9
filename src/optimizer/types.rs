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
    /// The safe integers, on which arithmetic with doubles is exact.
    pub const SAFE: Bounds = Bounds { min: 1 - (1 << 53), max: (1 << 53) - 1 };

    pub fn new(min: i64, max: i64) -> Bounds {
        Bounds { min, max }
    }

    pub fn is_empty(self) -> bool {
        self.min > self.max
    }

    /// The only number within the bounds, if there is just one.
    pub fn exactly(self) -> Option<i64> {
        (self.min == self.max).then_some(self.min)
    }

    pub fn contains(self, number: i64) -> bool {
        (self.min..=self.max).contains(&number)
    }

    pub fn within(self, other: Bounds) -> bool {
        self.min >= other.min && self.max <= other.max
    }

    /// The intersection, which may be empty.
    pub fn meet(self, other: Bounds) -> Bounds {
        Bounds::new(self.min.max(other.min), self.max.min(other.max))
    }

    /// Moves each end that lies beyond `old` out to the limit of the int32s, or else of the safe integers. Without
    /// this, the range of a loop's counter would grow by one in each round of inference.
    pub fn widened(self, old: Bounds) -> Bounds {
        let limits = if self.within(Bounds::INT32) { Bounds::INT32 } else { Bounds::SAFE };
        let min = if self.min < old.min { limits.min } else { self.min };
        let max = if self.max > old.max { limits.max } else { self.max };
        Bounds::new(min, max)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub types: Types,
    /// The range of the value if it is a number. This means nothing unless all the numbers among `types` are whole.
    pub bounds: Bounds,
    /// The value itself, if it is known and `types` and `bounds` cannot express it: a string, a BigInt or a double.
    constant: Option<ConstId>,
}

impl Type {
    /// The type of a value that is never made, since the code that would make it does not run.
    pub const NONE: Type = Type { types: Types::empty(), bounds: Bounds::EMPTY, constant: None };

    pub fn of(types: Types) -> Type {
        let bounds = match types & Types::NUMBER {
            numbers if numbers.is_empty() => Bounds::EMPTY,
            Types::INT => Bounds::INT32,
            _ => Bounds::SAFE,
        };
        Type { types, bounds, constant: None }
    }

    /// A whole number, which may be stored as an int32 or as a double.
    pub fn whole(bounds: Bounds) -> Type {
        if bounds.within(Bounds::SAFE) {
            Type { types: Types::WHOLE, bounds, constant: None }
        } else {
            Type::of(Types::NUMBER)
        }
    }

    /// A whole number that is stored as an int32 whenever it fits one.
    pub fn int_if_it_fits(bounds: Bounds) -> Type {
        if bounds.within(Bounds::INT32) {
            Type { types: Types::INT, bounds, constant: None }
        } else {
            Type::whole(bounds)
        }
    }

    /// A boolean, whose value may be known.
    pub fn boolean(truth: Option<bool>) -> Type {
        Type::of(match truth {
            Some(true) => Types::TRUE,
            Some(false) => Types::FALSE,
            None => Types::BOOLEAN,
        })
    }

    /// What can be told of an operand from the instruction alone: all about a constant, and nothing about any other.
    pub fn of_operand(operand: Src, constants: &[Constant]) -> Type {
        match operand {
            Src::Const(id) => Type::of_constant(id, constants),
            Src::Int(n) => Type::int_if_it_fits(Bounds::new(n.into(), n.into())),
            Src::Undefined => Type::of(Types::UNDEFINED),
            _ => Type::of(Types::ANY),
        }
    }

    fn of_constant(id: ConstId, constants: &[Constant]) -> Type {
        match constants[id.0 as usize] {
            Constant::Undefined => Type::of(Types::UNDEFINED),
            Constant::Null => Type::of(Types::NULL),
            Constant::Hole => Type::of(Types::HOLE),
            Constant::Bool(truth) => Type::boolean(Some(truth)),
            Constant::Number(x) if x.fract() == 0.0 => {
                Type { constant: Some(id), ..Type::whole(Bounds::new(x as i64, x as i64)) }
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

    /// Whether the value is among `types`, or `None` if it may be and may not be.
    pub fn decides(self, types: Types) -> Option<bool> {
        if !self.may_be(types) {
            return Some(false);
        }
        self.is(types).then_some(true)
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
            _ if self.types == Types::INT => self.bounds.exactly().map(|n| n as f64),
            _ => None,
        }
    }

    /// A constant operand for the value, if this type has only one value.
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

    /// The type of a value that has either this type or the other.
    pub fn join(self, other: Type) -> Type {
        if self.types.is_empty() {
            return other;
        }
        if other.types.is_empty() {
            return self;
        }
        Type {
            types: self.types | other.types,
            bounds: Bounds::new(self.bounds.min.min(other.bounds.min), self.bounds.max.max(other.bounds.max)),
            constant: if self.constant == other.constant { self.constant } else { None },
        }
    }

    /// The same type with other bounds, or [`Type::NONE`] if those leave it no value.
    pub fn with_bounds(self, bounds: Bounds) -> Type {
        if bounds.is_empty() && self.is(Types::WHOLE) { Type::NONE } else { Type { bounds, ..self } }
    }

    /// The type as the SSA listing shows it, such as `int 0..=9` or `null|string`.
    pub fn display(self, constants: &[Constant]) -> impl fmt::Display {
        fmt::from_fn(move |out| {
            if let Some(constant) = self.as_constant(constants) {
                return write!(out, "{constant}");
            }
            let names: Vec<_> = self.types.iter_names().map(|(name, _)| name.to_lowercase()).collect();
            out.write_str(&if names.is_empty() { "none".to_owned() } else { names.join("|") })?;
            let Some(bounds) = self.as_whole() else { return Ok(()) };
            if bounds == Type::of(self.types).bounds {
                return Ok(());
            }
            match bounds.exactly() {
                Some(number) => write!(out, " {number}"),
                None => write!(out, " {}..={}", bounds.min, bounds.max),
            }
        })
    }
}
