//! grmtools: lrlex and lrpar, with error recovery off and the tree in an arena.

use std::cell::{RefCell, RefMut};
use std::sync::LazyLock;

use bench_common::{Builder, Peer, Span, finish};
use bumpalo::Bump;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexerDef, lrlex_mod};
use lrpar::{Lexeme, lrpar_mod};

lrlex_mod!("calc.l");
lrlex_mod!("json.l");
lrpar_mod!("calc.y");
lrpar_mod!("json.y");

// Making a lexer's definition compiles its patterns, so it is done once in a process.
static JSON: LazyLock<LRNonStreamingLexerDef<DefaultLexerTypes>> = LazyLock::new(json_l::lexerdef);
static CALC: LazyLock<LRNonStreamingLexerDef<DefaultLexerTypes>> = LazyLock::new(calc_l::lexerdef);

pub const PEER: Peer = Peer {
    name: "grmtools",
    json: |text, census| {
        let (arena, text) = (Bump::new(), text.as_str());
        let (tree, errors) = json_y::parse(&JSON.lexer(text), &Actions::new(&arena, text));
        finish(tree.filter(|_| errors.is_empty()).ok_or(errors), census)
    },
    calc: |text, census| {
        let (arena, text) = (Bump::new(), text.as_str());
        let (tree, errors) = calc_y::parse(&CALC.lexer(text), &Actions::new(&arena, text));
        finish(tree.filter(|_| errors.is_empty()).ok_or(errors), census)
    },
};

/// A `%parse-param` is cloned for each action, so they share this by reference.
struct Actions<'a> {
    arena: &'a Bump,
    text: &'a str,
    builder: RefCell<Builder<'a>>,
}

impl<'a> Actions<'a> {
    fn new(arena: &'a Bump, text: &'a str) -> Self {
        Self {
            arena,
            text,
            builder: RefCell::new(Builder::new(arena)),
        }
    }

    fn node<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    fn lists(&self) -> RefMut<'_, Builder<'a>> {
        self.builder.borrow_mut()
    }

    fn text(&self, lexeme: Result<DefaultLexeme, DefaultLexeme>) -> &'a str {
        let (Ok(lexeme) | Err(lexeme)) = lexeme;
        &self.text[lexeme.span().start()..lexeme.span().end()]
    }
}

fn at(span: cfgrammar::Span) -> Span {
    Span::new(span.start(), span.end())
}
