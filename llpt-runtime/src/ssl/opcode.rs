//! The instructions of the S/SL machine.

/// The word that starts each instruction.
pub struct Opcode;

impl Opcode {
    /// Sets the result to the next token, without reading it.
    pub const PEEK: i32 = 0;
    /// Adds its label to the label's address.
    pub const JUMP_FORWARD: i32 = 1;
    /// Subtracts its label from the label's address.
    pub const JUMP_BACK: i32 = 2;
    /// Reads the given token.
    pub const INPUT: i32 = 3;
    /// Reads any token.
    pub const INPUT_ANY: i32 = 4;
    /// Emits an output token.
    pub const EMIT: i32 = 5;
    /// Emits an error signal.
    pub const ERROR: i32 = 6;
    /// Looks the next token up in a choice table, and reads it if it is there.
    pub const INPUT_CHOICE: i32 = 7;
    /// Calls the rule at an absolute address.
    pub const CALL: i32 = 8;
    /// Returns from a rule.
    pub const RETURN: i32 = 9;
    /// Sets the result.
    pub const SET_RESULT: i32 = 10;
    /// Looks the result up in a choice table.
    pub const CHOICE: i32 = 11;
    /// Fails.
    pub const END_CHOICE: i32 = 12;
    /// Sets the parameter of the next semantic operation.
    pub const SET_PARAMETER: i32 = 13;
    /// Every word from this one up is a semantic operation.
    pub const FIRST_OPERATION: i32 = 14;
}
