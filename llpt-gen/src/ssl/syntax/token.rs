//! The tokens of S/SL's own text.

use crate::source::Place;

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub place: Place,
    /// The number of an identifier or a string.
    pub id: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    String,
    Integer,
    Colon,
    Semicolon,
    Comma,
    Equals,
    Question,
    Dot,
    Hash,
    At,
    Star,
    Bar,
    Exit,
    Return,
    OpenParenthesis,
    CloseParenthesis,
    OpenCycle,
    CloseCycle,
    OpenChoice,
    CloseChoice,
    Input,
    Output,
    Error,
    Type,
    Mechanism,
    Rules,
    End,
    EndOfFile,
}

macro_rules! keywords {
    ($($word:literal $kind:ident,)*) => {
        /// The words that cannot be names, in any case.
        pub const KEYWORDS: &[&str] = &[$($word),*];

        /// The token that each of [`KEYWORDS`] is.
        pub const KEYWORD_KINDS: &[Kind] = &[$(Kind::$kind),*];
    };
}

keywords! {
    "input" Input,
    "output" Output,
    "error" Error,
    "type" Type,
    "mechanism" Mechanism,
    "rules" Rules,
    "end" End,
    "do" OpenCycle,
    "od" CloseCycle,
    "if" OpenChoice,
    "fi" CloseChoice,
}

/// The error signals that a program need not define, in the order of their values.
pub const PREDEFINED_ERRORS: [&str; 4] = [
    "eNoError",
    "eSyntaxError",
    "ePrematureEndOfFile",
    "eExtraneousProgramText",
];

/// The number of the name at `index` in [`PREDEFINED_ERRORS`]. They follow the keywords.
pub fn predefined_id(index: usize) -> usize {
    KEYWORDS.len() + index
}

impl Kind {
    /// The token that one character is.
    pub fn of_sign(byte: u8) -> Option<Self> {
        Some(match byte {
            b':' => Self::Colon,
            b';' => Self::Semicolon,
            b',' => Self::Comma,
            b'=' => Self::Equals,
            b'?' => Self::Question,
            b'.' => Self::Dot,
            b'#' => Self::Hash,
            b'@' => Self::At,
            b'*' => Self::Star,
            b'|' | b'!' => Self::Bar,
            b'>' => Self::Exit,
            b'(' => Self::OpenParenthesis,
            b')' => Self::CloseParenthesis,
            b'{' => Self::OpenCycle,
            b'}' => Self::CloseCycle,
            b'[' => Self::OpenChoice,
            b']' => Self::CloseChoice,
            _ => return None,
        })
    }
}
