//! The enumerations that instructions carry as `Num` operands.

macro_rules! tags {
    ($(#[$doc:meta])* $name:ident { $($variant:ident),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant),*
        }

        impl $name {
            /// Every variant, at the index of its number.
            pub const ALL: &[$name] = &[$($name::$variant),*];
        }
    };
}

tags! {
    /// A result of `typeof`.
    TypeTag { Undefined, Object, Boolean, Number, String, Symbol, BigInt, Function }
}

tags! {
    /// The errors that the engine itself throws.
    ErrorKind { Error, Eval, Range, Reference, Syntax, Type, Uri }
}

tags! {
    /// What `DefineMethod` defines.
    MethodKind { Method, Getter, Setter }
}
