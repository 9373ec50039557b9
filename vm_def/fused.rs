//! The superinstructions that are wanted whatever `profile.txt` says. Each constant is a sequence of patterns for handler
//! names, in which a word may be `*` or `A|B`.
//!
//! They are those of tight loops, which the profile weighs lightly, and those of proved handlers and of strict types,
//! which it lacks.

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

/// `f(n - 1)`.
const STEPPED_ARGUMENT: [&str; 2] = ["Add|Sub_Reg_Imm_ToReg_Int", "Call_Reg_Undefined_Args2|Placed_ToReg_Known"];

/// A call of a global function.
const GLOBAL_CALL: [&str; 2] = ["LoadGlobal_ToAcc_Cell", "Call_Acc_Undefined_*_ToReg_Known"];

/// A typed array read at a byte address, as compiled C does.
const SHIFTED_READ: [&str; 2] = [
    "Sar_Reg|Acc_Imm_ToAcc_Int",
    "GetElement_Reg|Ctx_Acc_*_TypedInt16|TypedUint16|TypedInt32|TypedFloat32|TypedFloat64",
];

/// The address of a field in compiled C, where it is proved to be an int32.
const PROVED_OFFSET: [&str; 2] = ["WrapAdd_Reg|Acc_Reg|Imm_ToAcc_Proved", "Sar_Acc_Imm_*_Proved"];

/// `(a + b) | 0` and `(a + b) & mask`.
const WRAPPED_SUM: [&str; 2] = ["Add|Sub_Reg_Reg|Acc|Imm_ToAcc_Int", "BitOr|BitAnd_Acc_Imm_*_Int"];

/// A product or a shifted value added to a sum of whole numbers.
const WHOLE_SUM: [&str; 2] = ["Mul|Shl|Sar_Reg|Acc_Reg|Imm_ToAcc_Int", "Add|Sub_Reg_Acc_*_Int"];

/// A product added to or taken from a double.
const PRODUCT_SUM: [&str; 2] = ["Mul_Reg_Reg|Acc_ToAcc_Float|Number", "Add|Sub_Reg_Acc_*_Float|Number"];

/// A double that goes straight on to another operator, and so is never boxed.
const CHAINED_PRODUCT: [&str; 2] = ["Mul_Acc_Reg_ToAcc_Float", "Add|Sub_Reg_Acc_*_Float"];

/// Two parameters that must be numbers.
const CHECKED_PAIR: [&str; 2] = ["CheckType_Reg_1_ToReg_Accepted", "CheckType_Reg_1_ToReg_Accepted"];

/// A parameter that must be a number, and is tested at once.
const CHECKED_TEST: [&str; 2] = ["CheckType_Reg_1_ToReg_Accepted", "Lt|Le|Gt|Ge|StrictEq_Acc_Imm_IfTrue|IfFalse_Int"];

/// `this.x += dx`, for a field that must be a number.
const CHECKED_UPDATE: [&str; 3] =
    ["GetProperty_Reg_ToAcc_Own", "Add|Sub|Mul_Acc_Reg_ToAcc_Int|Float|Number", "SetProperty_Reg_Acc_Number"];
