//! The logos lexers.

use logos::Logos;

/// The tokens as lalrpop wants them.
pub fn spanned<'t, T>(text: &'t str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'t, Source = str, Error = (), Extras = ()>,
{
    T::lexer(text)
        .spanned()
        .map(|(token, span)| Ok((span.start, token?, span.end)))
}

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Json<'t> {
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'t str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'t str),
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
}

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Calc<'t> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'t str),
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number(&'t str),
    #[token("else")]
    Else,
    #[token("for")]
    For,
    #[token("func")]
    Func,
    #[token("if")]
    If,
    #[token("print")]
    Print,
    #[token("return")]
    Return,
    #[token("to")]
    To,
    #[token("while")]
    While,
    #[token("||")]
    Or,
    #[token("&&")]
    And,
    #[token("==")]
    Equal,
    #[token("!=")]
    Unequal,
    #[token("<")]
    Less,
    #[token("<=")]
    AtMost,
    #[token(">")]
    Greater,
    #[token(">=")]
    AtLeast,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("!")]
    Bang,
    #[token("=")]
    Assign,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
}
