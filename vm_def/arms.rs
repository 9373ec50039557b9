//! The handlers whose code the switch has inside its loop. It calls the rest through a table, and has no other
//! superinstructions.
//!
//! An arm must call nothing. LLVM's time to compile the loop grows faster than their number, so they are only
//! those that Octane and the npm packages dispatch most.

/// Arithmetic.
#[arms]
const ARITHMETIC: [&str; 8] = [
    "Add|Sub|Mul_Reg|Acc_Reg|Acc|Imm_*_Int",
    "Add|Sub|Mul_Reg|Acc_Reg|Acc_*_Float|Number",
    "Add|Sub|Mul_Reg|Acc_Const_*_Float",
    "Div_Reg|Acc_Reg|Acc_*_Float",
    "BitAnd|BitOr|Shl|Sar|WrapAdd_Reg|Acc_Reg|Acc|Imm_*_Int",
    "BitXor|Shr_Reg|Acc_Reg|Acc|Imm_*_Int",
    "Inc|Dec_*_*_Number",
    "ToNumeric_*_ToReg_Number",
];

/// Comparisons and other tests.
#[arms]
const TESTS: [&str; 9] = [
    "Lt|Le|Gt|Ge_Reg|Acc_Reg|Acc|Imm_IfTrue|IfFalse|LoopIfTrue_Int",
    "Lt|Gt_Reg|Acc_*_IfFalse_Number",
    "Eq|StrictEq_Reg|Acc_Reg|Acc|Imm_IfTrue|IfFalse_Int",
    "StrictEq_Reg|Acc_Reg|Acc|Const_IfTrue|IfFalse_Object|Any",
    "Eq_Reg|Acc_Reg|Acc|Const_IfTrue|IfFalse_Any",
    "Truthy_*_IfTrue|IfFalse|LoopIfTrue",
    "IsUndefined|IsNull|IsLooselyNull_*_IfTrue|IfFalse",
    "IsNull|IsLooselyNull|IsHole_*_LoopIfFalse",
    "InstanceOf_Reg_Acc_IfTrue|IfFalse_Ordinary",
];

/// Variables and control.
#[arms]
const CONTROL: [&str; 12] = [
    "Copy_*_ToReg",
    "Copy_Ctx_ToAcc",
    "LoadContext_Reg_1_*",
    "LoadLexical|LoadImport_Reg_0|1_*_Live",
    "CheckInitialized_Reg_Live",
    "StoreContext_Reg_0_Reg|Acc",
    "LoadGlobal_*_Cell",
    "StoreGlobal_Reg|Acc_Cell",
    "Clear|Jump|LoopBack|Exit",
    "Switch_*",
    "CoerceThis_Object",
    "NewContext|NewClosure_Reg_ToReg_Bump",
];

/// Objects and arrays.
#[arms]
const OBJECTS: [&str; 10] = [
    "GetProperty_Reg|Acc_*_Own|Outside|Inherited|Polymorphic|Megamorphic|ArrayLength",
    "GetProperty_Ctx_*_Own|Outside",
    "GetProperty_Reg|Acc_*_StringLength|StringMethod",
    "SetProperty_Reg_*_Own|Add",
    "SetProperty_Reg|Acc_Reg|Acc_Outside",
    "SetProperty_Acc_Reg_Own",
    "GetElement_*_*_*_Dense",
    "SetElement_Reg_Reg|Acc_*_Dense",
    "GetElement_*_Reg|Acc_*_TypedUint8|TypedInt32",
    "NewObject|NewArray_ToReg_Bump",
];

/// Calls and returns.
#[arms]
const CALLS: [&str; 5] = [
    "Call_Reg|Acc_Reg|Undefined_Args0|Args1|Args2|Args3|Placed_ToReg_Known",
    "Call_Acc_Reg|Undefined_Args0|Args1|Args2_ToReg_Closure",
    "Call_Reg_Reg|Undefined_Args1|Placed_ToReg_Closure",
    "Construct_Reg|Acc_Undefined_Args0|Args1|Args2|Placed_ToReg_Base",
    "Ret_*_Plain",
];

/// Superinstructions for loops.
#[arms]
const LOOPS: [&str; 7] = [
    "Inc_Reg_ToReg_Number_then_Lt|Le_Acc_*_LoopIfTrue_Int",
    "Dec_Reg_ToReg_Number_then_Gt|Ge_Acc_Imm_LoopIfTrue_Int",
    "Inc_Reg_ToReg_Number_then_GetProperty_Reg_ToAcc_ArrayLength_then_Lt_Reg_Acc_LoopIfTrue_Int",
    "IteratorStep_ToReg_Array_then_IsHole_Acc_LoopIfFalse",
    "ToNumeric_Reg_ToReg_Number_then_Inc_Acc_ToReg_Number",
    "Inc_Reg_ToReg_Number_then_GetElement_Reg_Acc_ToAcc_Dense",
    "Inc_Reg_ToReg_Number_then_GetElement_Reg_Acc_ToAcc_Dense_then_Add_Reg_Acc_*_*",
];

/// Superinstructions for arithmetic.
#[arms]
const SUMS: [&str; 5] = [
    "Mul_Reg_Reg_ToAcc_Int_then_Add|WrapAdd_Reg_Acc_ToReg_Int",
    "Sar_Reg_Imm_ToAcc_Int_then_Add_Reg_Acc_ToReg_Int",
    "GetElement_Reg_Reg_ToAcc_Dense_then_BitAnd|Sar_Acc_Imm_ToReg_Int",
    "GetElement_Reg_Reg_ToAcc_Dense_then_Add_Reg_Acc_*_Int",
    "BitAnd_Reg_Imm_ToAcc_Int_then_Shl_Acc_Imm_ToAcc_Int",
];

/// Superinstructions for objects.
#[arms]
const MEMBERS: [&str; 13] = [
    "GetProperty_Reg_*_Own_then_GetProperty_Reg|Acc_*_Own",
    "GetProperty_Reg_ToAcc_Own_then_Truthy|IsLooselyNull_Acc_IfTrue|IfFalse",
    "GetProperty_Reg_ToAcc_Own|Polymorphic_then_Ret_Acc_Plain",
    "GetProperty_Reg_ToAcc_Own_then_GetProperty_Acc_ToAcc_ArrayLength_then_Ret_Acc_Plain",
    "GetProperty_Reg_ToAcc_Own_then_GetElement_Acc_Reg_ToAcc_Dense_then_Ret_Acc_Plain",
    "GetProperty_Reg|Acc_ToAcc_Inherited_then_Call_Acc_Reg_*_ToReg_Known",
    "GetProperty_Reg_ToReg_Own_then_GetProperty_Acc_ToAcc_Inherited_then_Call_Acc_Reg_Args0|Args1_ToReg_Known",
    "LoadGlobal_ToAcc_Cell_then_GetProperty_Acc_*_Own",
    "LoadGlobal_ToAcc_Cell_then_Eq|BitAnd_Reg_Acc_ToReg|ToAcc|IfFalse_Int",
    "LoadGlobal_ToAcc_Cell_then_Call_Acc_Undefined_Args1|Args2_ToReg_Known",
    "Copy_Ctx_ToAcc_then_Call_Acc_Undefined_Args1|Args2_ToReg_Known",
    "LoadGlobal_ToAcc_Cell_then_InstanceOf_Reg_Acc_*_Ordinary",
    "SetProperty_Reg_Reg_Add_then_SetProperty_Reg_Reg_Add",
];
