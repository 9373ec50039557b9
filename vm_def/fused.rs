//! Superinstructions. Each constant is a sequence of patterns for handler names, in which a word may be `*` or `A|B`.
//!
//! They follow the commonest pairs that `--profile=opcodes` shows over Octane and the npm packages together.

/// The end of a counted loop.
const STEP_AND_TEST: [&str; 2] = ["Inc|Dec_Reg_ToReg_Number", "Lt|Le|Gt|Ge_Acc_Reg|Imm|Ctx_LoopIfTrue_Int"];

/// The end of a loop that counts with `+=`.
const ADD_AND_TEST: [&str; 2] = ["Add_Reg_Imm_ToReg_Int", "Lt|Le_Acc_Reg|Imm_LoopIfTrue_Int"];

/// `i < list.length`.
const BELOW_LENGTH: [&str; 2] =
    ["GetProperty_Reg|Acc_ToAcc_ArrayLength|StringLength", "Lt_Reg_Acc_IfFalse|LoopIfTrue_Int"];

/// The end of a loop over an array or a string.
const STEP_BELOW_LENGTH: [&str; 3] =
    ["Inc_Reg_ToReg_Number", "GetProperty_Reg_ToAcc_ArrayLength|StringLength", "Lt_Reg_Acc_LoopIfTrue_Int"];

/// The end of `for-of` over an array.
const NEXT_ELEMENT: [&str; 2] = ["IteratorStep_ToReg_Array", "IsHole_Acc_LoopIfFalse"];

/// The end of `for-in`.
const NEXT_KEY: [&str; 2] = ["ForInNext_Reg_ToReg_Unchanged", "IsHole_Acc_LoopIfFalse"];

/// `i++` as an operand.
const POSTFIX: [&str; 2] = ["ToNumeric_Reg_ToReg_Number", "Inc|Dec_Acc_ToReg_Number"];

/// The same, where `i` is proved to be a number.
const PROVED_POSTFIX: [&str; 2] = ["Copy_Reg_ToReg", "Inc|Dec_Acc_ToReg_Number"];

/// Two copies, as of arguments into a window.
const COPIES: [&str; 2] = ["Copy_Reg|Imm|Const|Ctx_ToReg", "Copy_Reg|Imm|Const|Ctx_ToReg"];

/// Two reads of properties, as in `a.b.c` or `a.x * b.x`.
const PROPERTIES: [&str; 2] = ["GetProperty_Reg|Acc_*_Own", "GetProperty_Reg|Acc_*_Own|Inherited|ArrayLength"];

/// A property of a global.
const GLOBAL_PROPERTY: [&str; 2] = ["LoadGlobal_*_Cell", "GetProperty_Acc_*_Own|Outside|Inherited"];

/// A property of a captured variable.
const CAPTURED_PROPERTY: [&str; 2] = ["Copy_Ctx_ToReg", "GetProperty_Acc_*_Own|Outside|Inherited"];

/// A property as a condition.
const PROPERTY_TEST: [&str; 2] =
    ["GetProperty_Reg|Acc_ToAcc_Own|Polymorphic", "Truthy|IsLooselyNull_Acc_IfTrue|IfFalse"];

/// A property compared with `null` or `undefined`.
const PROPERTY_IS_ABSENT: [&str; 2] = ["GetProperty_Reg_ToAcc_Own", "IsNull|IsUndefined_Acc_IfTrue|IfFalse"];

/// The end of a loop along a linked list.
const NEXT_LINK: [&str; 2] = ["GetProperty_Reg_ToAcc_Own", "IsNull|IsLooselyNull_Acc_LoopIfFalse"];

/// A value compared with, or masked by, a global constant.
const EQUALS_GLOBAL: [&str; 2] = ["LoadGlobal_ToAcc_Cell", "Eq|StrictEq|BitAnd_Reg_Acc_ToReg|ToAcc|IfTrue|IfFalse_Int"];

/// A value compared with a member of a global enumeration.
const EQUALS_MEMBER: [&str; 3] =
    ["LoadGlobal_ToAcc_Cell", "GetProperty_Acc_ToAcc_Own|Outside", "Eq|StrictEq_Reg_Acc_IfTrue|IfFalse_Int"];

/// A test of flags.
const FLAGS: [&str; 2] = ["BitAnd_Reg|Acc_Acc|Imm_ToAcc_Int", "Truthy_Acc_IfTrue|IfFalse"];

/// Flags compared with a whole number.
const FLAGS_EQUAL: [&str; 2] = ["BitAnd_Reg|Acc_Acc|Imm_ToAcc_Int", "Eq|StrictEq_Acc_Imm_IfTrue|IfFalse_Int"];

/// `return a === b`.
const RETURN_EQUALS: [&str; 2] = ["Eq|StrictEq_Reg|Acc_Reg|Acc|Imm_ToReg_Int", "Ret_Acc_Plain"];

/// The end of the first of two alternatives.
const BEFORE_ELSE: [&str; 2] = ["Copy_Reg|Imm|Const_ToReg", "Jump"];

/// The same, after an assignment to a property.
const STORE_BEFORE_ELSE: [&str; 2] = ["SetProperty_Reg_Reg|Acc_Own", "Jump"];

/// A global, and then another or a property, as for a callee and its argument.
const GLOBAL_AND_OPERAND: [&str; 2] = ["LoadGlobal_ToReg_Cell", "GetProperty_Reg_ToReg_Own"];

/// Two globals.
const GLOBALS: [&str; 2] = ["LoadGlobal_ToReg_Cell", "LoadGlobal_*_Cell"];

/// A property, and then a global to compare it with or to call.
const PROPERTY_AND_GLOBAL: [&str; 2] = ["GetProperty_Reg_ToReg_Own", "LoadGlobal_ToReg_Cell"];

/// Two variables of the function outside the one outside.
const OUTER_VARIABLES: [&str; 2] = ["LoadContext_Reg_1_ToReg", "LoadContext_Reg_1_ToReg"];

/// A context, and the first parameter that is captured in it.
const CAPTURE: [&str; 2] = ["NewContext_Reg_ToReg_Bump", "StoreContext_Reg_0_Reg"];

/// Two more captured parameters.
const CAPTURES: [&str; 2] = ["StoreContext_Reg_0_Reg", "StoreContext_Reg_0_Reg"];

/// A string between two others.
const INTERPOLATION: [&str; 2] = ["Add_Const_Reg|Acc_ToAcc_String", "Add_Acc_Const_*_String"];

/// A property compared with a whole number.
const PROPERTY_EQUALS: [&str; 2] = ["GetProperty_Reg_ToAcc_Own|Polymorphic", "Eq|StrictEq_Acc_Imm_IfTrue|IfFalse_Int"];

/// A value compared with a property.
const EQUALS_PROPERTY: [&str; 2] = ["GetProperty_Reg|Acc_ToAcc_Own|Outside", "Eq|StrictEq_Reg_Acc_IfTrue|IfFalse_Int"];

/// A property as the right operand of arithmetic on doubles.
const TIMES_PROPERTY: [&str; 2] = ["GetProperty_Reg|Acc_ToAcc_Own", "Add|Sub|Mul_Reg_Acc_*_Float|Number"];

/// `a.x = b.x`.
const COPY_PROPERTY: [&str; 2] = ["GetProperty_Reg|Acc_ToAcc_Own", "SetProperty_Reg_Acc_Own|Add"];

/// `return a.x`.
const RETURN_PROPERTY: [&str; 2] = ["GetProperty_Reg|Acc_ToAcc_Own|Polymorphic|ArrayLength", "Ret_Acc_Plain"];

/// `return a.b.c`.
const RETURN_INNER: [&str; 3] = ["GetProperty_Reg_ToAcc_Own", "GetProperty_Acc_ToAcc_Own|ArrayLength", "Ret_Acc_Plain"];

/// `return a.list[i]`.
const RETURN_ELEMENT: [&str; 3] = ["GetProperty_Reg_ToAcc_Own", "GetElement_Acc_Reg_ToAcc_Dense", "Ret_Acc_Plain"];

/// The last two assignments of a constructor.
const LAST_FIELDS: [&str; 3] = ["SetProperty_Reg_Reg_Add", "SetProperty_Reg_Reg_Add", "Ret_Undefined_Plain"];

/// The assignments of a constructor.
const FIELDS: [&str; 2] = ["SetProperty_Reg_Reg|Imm|Const_Add", "SetProperty_Reg_Reg|Imm|Const_Add"];

/// The last assignment of a constructor or a method.
const LAST_FIELD: [&str; 2] = ["SetProperty_Reg_Reg|Acc_Add|Own", "Ret_Undefined_Plain"];

/// A call of a method.
const METHOD: [&str; 2] = ["GetProperty_Reg|Acc_ToAcc_Inherited", "Call_Acc_Reg_Args0|Args1|Args2_ToReg_Known"];

/// `a.b.method()`.
const INNER_METHOD: [&str; 3] =
    ["GetProperty_Reg_ToReg_Own", "GetProperty_Acc_ToAcc_Inherited", "Call_Acc_Reg_Args0|Args1|Args2_ToReg_Known"];

/// A call whose last argument is a property.
const PROPERTY_ARGUMENT: [&str; 2] = ["GetProperty_Reg_ToReg_Own", "Call_Reg_Reg|Undefined_Placed_ToReg_Known"];

/// `f(n - 1)`.
const STEPPED_ARGUMENT: [&str; 2] = ["Add|Sub_Reg_Imm_ToReg_Int", "Call_Reg_Undefined_Args2|Placed_ToReg_Known"];

/// A call of a built-in method.
const NATIVE_METHOD: [&str; 2] = ["GetProperty_Reg|Acc_ToAcc_Inherited", "Call_Acc_Reg_Args0|Args1|Args2_ToReg_Native"];

/// An array used as a stack.
const STACK_METHOD: [&str; 2] =
    ["GetProperty_Reg|Acc_ToAcc_Inherited", "Call_Acc_Reg_Args0|Args1_ToReg_ArrayPop|ArrayPush"];

/// A call of a method that several classes have.
const VIRTUAL_METHOD: [&str; 2] =
    ["GetProperty_Reg|Acc_ToAcc_Polymorphic", "Call_Acc_Reg_Args0|Args1_ToReg_Known|Closure"];

/// `text.charCodeAt(i)`, and the other methods of strings.
const STRING_METHOD: [&str; 2] =
    ["GetProperty_Reg|Acc_ToAcc_StringMethod", "Call_Acc_Reg_Args1_ToReg_StringCharCodeAt|StringCharAt|Native"];

/// A call of a global function.
const GLOBAL_CALL: [&str; 2] = ["LoadGlobal_ToAcc_Cell", "Call_Acc_Undefined_*_ToReg_Known"];

/// A call of a captured function.
const CAPTURED_CALL: [&str; 2] = ["Copy_Ctx_ToAcc", "Call_Acc_Undefined_*_ToReg_Known"];

/// The same, with computed arguments.
const CAPTURED_CALL_IN_PLACE: [&str; 2] = ["Copy_Ctx_ToReg", "Call_Reg_Undefined_Placed_ToReg_Known"];

/// `value instanceof Global`.
const INSTANCE_OF_GLOBAL: [&str; 2] = ["LoadGlobal_ToAcc_Cell", "InstanceOf_Reg_Acc_IfTrue|IfFalse_Ordinary"];

/// An element at a computed index.
const INDEXED: [&str; 2] = ["Add|Sub_Reg_Reg|Imm_ToAcc_Int", "GetElement_Reg_Acc_*_Dense"];

/// `list[++i]`.
const STEPPED_INDEX: [&str; 2] = ["Inc|Dec_Reg_ToReg_Number", "GetElement_Reg_Acc_*_Dense"];

/// `sum + list[++i]`.
const PLUS_STEPPED: [&str; 3] =
    ["Inc_Reg_ToReg_Number", "GetElement_Reg_Acc_ToAcc_Dense", "Add_Reg_Acc_*_Float|Number"];

/// An element of a list that is a property.
const PROPERTY_ELEMENT: [&str; 2] = ["GetProperty_Reg|Acc_ToAcc_Own", "GetElement_Acc_Reg_*_Dense"];

/// An element added to a sum.
const PLUS_ELEMENT: [&str; 2] = ["GetElement_Reg_Reg|Acc_ToAcc_Dense", "Add_Reg_Acc_*_Int|Float|Number"];

/// A typed array read at a byte address, as compiled C does.
const SHIFTED_READ: [&str; 2] = [
    "Sar_Reg|Acc_Imm_ToAcc_Int",
    "GetElement_Reg|Ctx_Acc_*_TypedInt16|TypedUint16|TypedInt32|TypedFloat32|TypedFloat64",
];

/// The address of a field, as compiled C has it.
const SHIFTED_OFFSET: [&str; 2] = ["Add_Reg_Reg|Imm_ToAcc_Int", "Sar_Acc_Imm_*_Int"];

/// The same, where the address is proved to be an int32.
const PROVED_OFFSET: [&str; 2] = ["WrapAdd_Reg|Acc_Reg|Imm_ToAcc_Proved", "Sar_Acc_Imm_*_Proved"];

/// `(a + b) | 0` and `(a + b) & mask`.
const WRAPPED_SUM: [&str; 2] = ["Add|Sub_Reg_Reg|Acc|Imm_ToAcc_Int", "BitOr|BitAnd_Acc_Imm_*_Int"];

/// An element, masked or shifted.
const ELEMENT_BITS: [&str; 2] =
    ["GetElement_Reg|Ctx_Reg|Acc_ToAcc_Dense|TypedUint8|TypedInt32", "BitOr|BitAnd|Sar_Acc_Imm_ToReg_Int"];

/// A field of bits.
const BIT_FIELD: [&str; 2] = ["BitAnd|Sar|Shr_Reg_Imm_ToAcc_Int", "BitAnd|Shl_Acc_Imm_*_Int"];

/// A product or a shifted value added to a sum of whole numbers.
const WHOLE_SUM: [&str; 2] = ["Mul|Shl|Sar_Reg|Acc_Reg|Imm_ToAcc_Int", "Add_Reg_Acc_*_Int"];

/// The same, where the sum wraps round.
const WRAPPING_SUM: [&str; 2] = ["Mul_Reg_Reg|Imm_ToAcc_Int", "WrapAdd_Reg_Acc_*_Int"];

/// A product added to or taken from a double.
const PRODUCT_SUM: [&str; 2] = ["Mul_Reg_Reg|Acc_ToAcc_Float|Number", "Add|Sub_Reg_Acc_*_Float|Number"];

/// A double that goes straight on to another operator, and so is never boxed.
const CHAINED_PRODUCT: [&str; 2] = ["Mul_Acc_Reg_ToAcc_Float", "Add|Sub_Reg_Acc_*_Float"];

/// `return { .. }`.
const RETURN_OBJECT: [&str; 2] = ["NewObject_ToReg_Bump", "Ret_Acc_Plain"];
