//! Lets an action end, by its last expression or by `return`, with `()` or with any `Result<(), E>`;
//! and a condition likewise with a `bool`.
//!
//! Each such expression is converted by itself, so the branches of an `if` or a `match` need not
//! agree. What is not understood here is left as it is, and cannot be a `Result`.

use std::ops::Range;

use crate::lists::CollectVec;
use crate::syntax::rust::{RustCode, RustKind, RustToken, bracket_pairs};

const END: &str = "llpt_runtime::__private::end_";
const GO_ON: &str = "return ::core::result::Result::Ok(::core::option::Option::None)";

/// The words that begin an expression which needs no `;` to end its statement.
const BLOCK_WORDS: [&str; 6] = ["for", "if", "loop", "match", "unsafe", "while"];

/// The words that begin an item which may end in a `}`.
const ITEM_WORDS: [&str; 10] = [
    "async", "const", "enum", "extern", "fn", "impl", "mod", "pub", "struct", "trait",
];

pub fn convert(body: &mut RustCode, is_condition: bool) {
    let (block, value_type) = if is_condition {
        ("condition", "bool")
    } else {
        ("action", "()")
    };
    let code = Tokens {
        tokens: &body.tokens,
        pairs: bracket_pairs(&body.tokens),
    };
    let (mut before, mut closed) = (vec![None; code.tokens.len()], vec![0; code.tokens.len()]);
    let mut bare_returns: Vec<usize> = Vec::new();
    let tails = code.tails().into_iter().map(|tail| ("return ", tail));
    for (keyword, value) in tails.chain(code.returned().into_iter().map(|value| ("", value))) {
        if value.is_empty() {
            bare_returns.extend((!is_condition).then_some(value.start - 1));
            continue;
        }
        let given_type = if code.leaves_error_open(&value) {
            format!("::<llpt_runtime::__private::ActionResult<{value_type}>>")
        } else {
            String::new()
        };
        before[value.start] = Some(format!("{keyword}{END}{block}{given_type}("));
        closed[value.end - 1] += 1;
    }
    for index in bare_returns {
        body.tokens[index].text = GO_ON.into();
    }

    let bracket = |kind: RustKind, text: String, beside: &RustToken| RustToken {
        kind,
        text,
        leading: String::new(),
        ..beside.clone()
    };
    let written = std::mem::take(&mut body.tokens);
    for ((mut token, opener), closers) in written.into_iter().zip(before).zip(closed) {
        if let Some(text) = opener {
            let mut open = bracket(RustKind::Open, text, &token);
            open.leading = std::mem::take(&mut token.leading);
            body.tokens.push(open);
        }
        let close = bracket(RustKind::Close, ")".into(), &token);
        body.tokens.push(token);
        body.tokens.extend(std::iter::repeat_n(close, closers));
    }
}

struct Tokens<'t> {
    tokens: &'t [RustToken],
    pairs: Vec<usize>,
}

impl Tokens<'_> {
    fn text(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| &token.text)
    }

    fn reads(&self, at: usize, texts: &[&str]) -> bool {
        (at..).zip(texts).all(|(at, text)| self.text(at) == *text)
    }

    /// The tokens from `start` to the end of its brackets, without what is in inner ones.
    fn level(&self, start: usize) -> impl Iterator<Item = usize> {
        let indices = std::iter::successors(Some(start), |&at| Some(self.pairs.get(at)? + 1));
        indices.take_while(|&at| {
            let token = self.tokens.get(at);
            token.is_some_and(|token| token.kind != RustKind::Close)
        })
    }

    /// The operand of each `return`. Those of an inner function or closure are its own.
    fn returned(&self) -> Vec<Range<usize>> {
        let mut values: Vec<Range<usize>> = Vec::new();
        let (mut at, mut is_in_signature) = (0, false);
        while at < self.tokens.len() {
            match self.text(at) {
                "|" if self.text(at + 1) == "{" || self.reads(at + 1, &["-", ">"]) => {
                    is_in_signature = true
                }
                "|" if self.begins_closure(at) => at = self.closure_end(at).max(at + 1) - 1,
                "fn" if self.text(at + 1) != "(" => is_in_signature = true,
                "async" => is_in_signature = true,
                "{" if std::mem::take(&mut is_in_signature) => at = self.pairs[at],
                "return" => values.push(at + 1..self.expression_end(at + 1)),
                _ => {}
            }
            at += 1;
        }
        values
    }

    /// Whether the `|` at `at` follows no operand, and so is no operator.
    fn begins_closure(&self, at: usize) -> bool {
        at > 0 && ["(", "[", ",", ":", "=", "&", "mut", "move"].contains(&self.text(at - 1))
    }

    /// The end of the closure at `at`; or `at`, if it has a type, or its `|` only begins a pattern.
    fn closure_end(&self, at: usize) -> usize {
        let is_arrow = |at: usize| self.reads(at, &["=", ">"]);
        let mut bars = self
            .level(at)
            .take_while(|&at| !is_arrow(at) && self.text(at) != ";")
            .filter(|&at| self.text(at) == "|");
        let body = bars.nth(1).map(|bar| bar + 1);
        let Some(body) = body.filter(|&body| !self.reads(body, &["-", ">"])) else {
            return at;
        };
        let end = self.expression_end(body);
        let mut own = self.level(body).take_while(|&at| at < end);
        if own.any(is_arrow) { at } else { end }
    }

    /// Where the expression that begins at `start` meets its `;`, its `,` or a closing bracket.
    fn expression_end(&self, start: usize) -> usize {
        let (mut end, mut angles) = (start, 0_usize);
        for at in self.level(start) {
            let before = self.text(at.wrapping_sub(1));
            match self.text(at) {
                ";" => break,
                "return" if at > start => break,
                "," if angles == 0 => break,
                "<" if angles > 0 || before == ":" => angles += 1,
                ">" if before != "-" => angles = angles.saturating_sub(1),
                _ => {}
            }
            end = self.pairs[at] + 1;
        }
        end
    }

    /// The expressions whose value would be that of the whole body.
    fn tails(&self) -> Vec<Range<usize>> {
        let mut tails: Vec<Range<usize>> = Vec::new();
        let mut waiting: Vec<Range<usize>> = self.last_expression(0).into_iter().collect_vec();
        while let Some(value) = waiting.pop() {
            let is_block_like = self.statement_end(value.start) == Some(value.end);
            match self.text(value.start) {
                "{" if is_block_like => waiting.extend(self.last_expression(value.start + 1)),
                "if" | "unsafe" if is_block_like => {
                    let blocks = self.blocks(value.start).unwrap_or_default().into_iter();
                    waiting.extend(blocks.filter_map(|open| self.last_expression(open + 1)));
                }
                "match" if is_block_like => waiting.extend(self.arms(self.pairs[value.end - 1])),
                // In `Err(e)?`, only its place says that the value is `()`.
                word if is_block_like || word == "return" || self.text(value.end - 1) == "?" => {}
                _ => tails.push(value),
            }
        }
        tails
    }

    /// What stands last, with no `;`, among the statements that begin at `start`.
    fn last_expression(&self, start: usize) -> Option<Range<usize>> {
        let end = self.pairs[self.level(start).last()?] + 1;
        let semicolon = self.level(start).filter(|&at| self.text(at) == ";").last();
        let mut at = semicolon.map_or(start, |at| at + 1);
        while self.reads(at, &["#", "!", "["]) {
            at = self.pairs[at + 2] + 1;
        }
        while at < end && self.text(at) != "#" {
            match self.statement_end(at) {
                Some(next) if next < end && ![".", "?"].contains(&self.text(next)) => at = next,
                None if BLOCK_WORDS.contains(&self.text(at)) => return None,
                _ => return Some(at..end),
            }
        }
        None
    }

    /// The end of the statement at `start`, if a `}` is enough to end it.
    fn statement_end(&self, start: usize) -> Option<usize> {
        let first = self.tokens.get(start)?;
        let word = first.text.as_str();
        let open = if first.kind == RustKind::Open {
            // A `[ … ; ]` has become a loop, and ends in a `}` too.
            Some(start).filter(|_| self.text(self.pairs[start]) == "}")
        } else if BLOCK_WORDS.contains(&word) {
            self.blocks(start)?.pop()
        } else if first.kind == RustKind::Lifetime && self.text(start + 1) == ":" {
            let labelled = start + 2;
            self.blocks(labelled - usize::from(self.text(labelled) == "{"))?
                .pop()
        } else if ITEM_WORDS.contains(&word) || word == "macro_rules" {
            self.level(start).find(|&at| self.text(at) == "{")
        } else {
            let is_path =
                |&at: &usize| self.tokens[at].kind == RustKind::Identifier || self.text(at) == ":";
            let bang = self.level(start).find(|at| !is_path(at))?;
            Some(bang + 1).filter(|_| self.reads(bang, &["!", "{"]))
        };
        open.map(|open| self.pairs[open] + 1)
    }

    /// The `{` of the block of the keyword at `start`, and those of its `else`s.
    fn blocks(&self, start: usize) -> Option<Vec<usize>> {
        let mut blocks = vec![self.block_after(start)?];
        loop {
            let next = self.pairs[*blocks.last()?] + 1;
            if self.text(next) != "else" {
                return Some(blocks);
            }
            blocks.push(self.block_after(next + usize::from(self.text(next + 1) == "if"))?);
        }
    }

    /// The `{` after the condition of the keyword at `start`, unless that has blocks of its own.
    fn block_after(&self, start: usize) -> Option<usize> {
        let mut is_in_pattern = self.text(start) == "for";
        let has_condition = ["for", "if", "match", "while"].contains(&self.text(start));
        for at in self.level(start + 1) {
            let before = &self.tokens[at - 1];
            let follows_operand = before.kind != RustKind::Punctuation
                || ["?", ".", ">"].contains(&before.text.as_str());
            match self.text(at) {
                "let" => is_in_pattern = true,
                "in" => is_in_pattern = false,
                "=" if !before.is(".") => is_in_pattern = false,
                "{" if is_in_pattern => {}
                "{" if !has_condition => return Some(at),
                "{" => {
                    return (follows_operand && at > start + 1 && !before.is("in")).then_some(at);
                }
                word if BLOCK_WORDS.contains(&word) || ITEM_WORDS.contains(&word) => return None,
                _ => {}
            }
        }
        None
    }

    /// The expression of each arm between the braces at `open`.
    fn arms(&self, open: usize) -> Vec<Range<usize>> {
        let mut values: Vec<Range<usize>> = Vec::new();
        let mut at = open + 1;
        while let Some(arrow) = self.level(at).find(|&at| self.reads(at, &["=", ">"])) {
            let start = arrow + 2;
            let is_block = self.text(start) == "{" || BLOCK_WORDS.contains(&self.text(start));
            at = match self.statement_end(start) {
                Some(end) if is_block && ![".", "?"].contains(&self.text(end)) => end,
                None if is_block => break,
                _ => self.expression_end(start),
            };
            values.extend((start < at).then_some(start..at));
        }
        values
    }

    /// Whether `value` is an `Ok(…)`, or an `Err(…)` whose error takes its type from where it stands.
    fn leaves_error_open(&self, value: &Range<usize>) -> bool {
        let (open, close) = (value.start + 1, value.end - 1);
        if self.text(open) != "(" || self.pairs[open] != close {
            return false;
        }
        let last = close - 1 - usize::from(self.text(close - 1) == ",");
        let is_into = self.reads(last.saturating_sub(2), &["into", "(", ")"]);
        // Only a single call: `Box::new(e).to_string()` has a type of its own.
        let call = self.level(open + 1).find(|&at| self.text(at) == "(");
        let is_conversion = ["Box", "From", "Into"].contains(&self.text(open + 1))
            && call.is_some_and(|call| self.pairs[call] == last);
        match self.text(value.start) {
            "Ok" => true,
            "Err" => is_into || is_conversion,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::{Place, Source};
    use crate::syntax::rust::{Until, read};

    fn converted(body: &str) -> RustCode {
        let source = Source::new("test", &format!("{{{body}}}"));
        let mut code = read(&source, Place::new(0, 1), Until::Brace).unwrap();
        convert(&mut code, false);
        code
    }

    #[test]
    fn broken_rust_keeps_its_tokens_for_rustc_to_refuse() {
        let pieces = "if|else|match|for|let|fn|return x|Err|{}|{a=>b}|()|(,)|,|;|=|=>|#![]|'a:|!|?";
        let pieces: Vec<&str> = pieces.split('|').chain(["|", ""]).collect();
        for number in 0..pieces.len().pow(3) {
            let digit = |place: u32| pieces[number / pieces.len().pow(place) % pieces.len()];
            let body = [digit(0), digit(1), digit(2)].join(" ");
            let code = converted(&body);
            let pairs = bracket_pairs(&code.tokens);
            let mut written = String::new();
            for (index, partner) in pairs.into_iter().enumerate() {
                if !code.tokens[index.min(partner)].text.contains(END) {
                    written += &code.tokens[index].text;
                }
            }
            assert_eq!(written, body.replace(' ', ""));
        }
    }

    /// In each case, `«…»` is converted as it is, and `‹…›` with its type given.
    #[test]
    fn each_value_that_ends_the_action_is_converted_and_no_other() {
        let cases = [
            "",
            "f();",
            "f(); «g(a, b)»",
            "‹Ok(())›",
            "«Err(e)»",
            "‹Err(e.into(),)›",
            "‹Err(Box::new(e))›",
            "«Err(Box::new(e).to_string())»",
            "«Ok(()).and(r)»",
            "Err(e)?",
            "#![allow(unused)] «f()»",
            "#[cfg(test)] f()",
            "if a { f() } «g()»",
            "if a { «f()» } else if let S { x, .. } = b { f(); } else { { ‹Ok(())› } }",
            "if let 1..=2 | S { .. } = a { «f()» }",
            "if match a { _ => true } { f() }",
            "if a == { b } { f() }",
            "match a { A => «f::<X, Y>(1, 2)», B if x >= 1 => { «g()» } | C | D => if c { «h()» }, _ => {} }",
            "«match a { _ => r }.map(drop)»",
            "for S { x } in a { f() } while b { g() } 'c: loop { h() } 'd: { i() } «j()»",
            "for x in 0..n { f() }",
            "fn f() -> u8 { return 1 } struct S {} a::m! { x } «m!(y)»",
            "macro_rules! m { () => { f() } }",
            "if a { return ‹Ok(())› } return «f(a, b)»;",
            "match a { | A | B => return «Err(e)», | C => return «f::<X, Y>()» }",
            "«f(match a { _ => return «Err(e)» })»",
            "let f = |a, b| if a { return 1 } else { 2 }; g(move || { return 3 }, || return 4); return «h()»",
            "f(&|x| match x { _ => return 1 }, &mut |y| return 2, S { g: |z| return 3 }, [|w| return 4]);",
            "let f = |a| -> R<A, B> { return 1 }; if a || b { return «g()» }",
        ];
        for case in cases {
            let mut code = converted(&case.replace(['«', '»', '‹', '›'], ""));
            let pairs = bracket_pairs(&code.tokens);
            for (open, close) in pairs.into_iter().enumerate() {
                let text = &code.tokens[open].text;
                if text.contains(END) {
                    let [left, right] = if text.contains('<') {
                        ["‹", "›"]
                    } else {
                        ["«", "»"]
                    };
                    (code.tokens[open].text, code.tokens[close].text) = (left.into(), right.into());
                }
            }
            assert_eq!(code.one_line(), case);
        }
    }
}
