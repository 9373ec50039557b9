//! The handlers whose code the switch may have inside its loop. It has those of them that run most in `profile.txt`,
//! and calls all others through a table.
//!
//! An arm must call nothing.

/// Arithmetic.
#[arms]
const ARITHMETIC: [&str; 5] = [
    "Add|Sub|Mul_*_*_*_Int|Float|Number",
    "Div_*_*_*_Float",
    "BitAnd|BitOr|BitXor|Shl|Sar|Shr|WrapAdd|WrapSub_*_*_*_Int",
    "Inc|Dec|Negate|BitNot|ToNumeric|ToNumber_*_*_Number",
    "ToKey_*_*_Primitive",
];

/// Comparisons and other tests.
#[arms]
const TESTS: [&str; 5] = [
    "Lt|Le|Gt|Ge_*_*_*_Int|Number",
    "Eq|StrictEq_*_*_*_Int|Object|Any",
    "Truthy|Not|IsUndefined|IsNull|IsNullish|IsLooselyNull|IsHole_*_*",
    "HasType_*_*_*",
    "InstanceOf_*_*_*_Ordinary",
];

/// Variables and control.
#[arms]
const CONTROL: [&str; 11] = [
    "Copy_*_*",
    "LoadContext|StoreContext_*_*_*",
    "LoadLexical|LoadImport_*_*_*_Live",
    "CheckInitialized_*_Live",
    "CheckCoercible_*_Present",
    "LoadGlobal|StoreGlobal_*_Cell",
    "Clear|Jump|LoopBack",
    "Switch_*",
    "CoerceThis_Object",
    "NewContext|NewClosure_*_*_Bump",
    "IteratorStep|IteratorTake_*_Array",
];

/// Objects and arrays.
#[arms]
const OBJECTS: [&str; 8] = [
    "GetProperty_*_*_Own|Outside|Inherited|Polymorphic|Megamorphic|ArrayLength|StringLength|StringMethod",
    "SetProperty_*_*_Own|Outside|Add",
    "DefineField_*_*_Add",
    "GetPrivate|SetPrivate_*_*_*_Cached",
    "GetElement_*_*_*_Dense|TypedUint8|TypedInt16|TypedUint16|TypedInt32|TypedUint32|TypedFloat32|TypedFloat64",
    "SetElement_*_*_*_Dense",
    "NewObject|NewArray_*_Bump",
    "ForInNext_*_*_Unchanged",
];

/// Calls and returns.
#[arms]
const CALLS: [&str; 3] = ["Call_*_*_*_*_Known|Closure", "Construct_*_*_*_*_Base", "Ret_*_Plain|Any"];
