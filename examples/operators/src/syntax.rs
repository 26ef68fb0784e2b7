//! Example 3 of von Peschke's *Syntactic Rules Embedded in PL/I*: one rule for all expressions,
//! with the lowest priority that it may take as a parameter.

use llpt_rules::rules;
use llpt_runtime::ParseError;
use llpt_runtime::rules::{Parser, Text, scan};

use crate::table::{Grouping, Operator, Table};

/// Each expression of `text` in postfix order, which shows how it was grouped.
pub fn to_postfix(text: &str) -> Result<Vec<String>, ParseError> {
    let input = Text::new(text).skipping(|text, at| scan(text, at, blank));
    Parser::new(input).parse(|parser| program(parser, &mut Table::new()))
}

rules! {
    %input parser: Text<'a>;
    %param table: &mut Table<'a>;

    program -> Vec<String>
        : { let mut lines = Vec::new(); }
          [ declaration ';'
          | { let mut postfix = Vec::new(); } expression(0, None, &mut postfix) ';'
            { lines.push(postfix.join(" ")); }
          ]*
          { lines }
        ;

    declaration
        : grouping=( keyword("infixl") { Grouping::Left }
                   | keyword("infixr") { Grouping::Right }
                   | keyword("infix")  { Grouping::Neither } )
          priority=priority
          [ symbol=symbol { table.declare(Operator { symbol, priority, grouping }); } %sep ',' ]+
        ;

    /// `previous` is the operator to the left, which the next must agree with at equal priority.
    expression(lowest: u32, mut previous: Option<Operator<'a>>, postfix: &mut Vec<&'a str>)
        : ( name=operand { postfix.push(name); } | '(' expression(0, None, postfix) ')' )
          { let outer = previous; }
          [ start=%position next=operator(lowest) {
                if let Some(rival) = [outer, previous].iter().flatten().find(|it| !it.may_precede(next)) {
                    let message = format!("'{}' after '{}' needs parentheses", next.symbol, rival.symbol);
                    return Err(parser.error(start, message));
                }
                previous = Some(next);
            }
            expression(next.right_priority(), previous, postfix) { postfix.push(next.symbol); }
          ]*
        ;

    /// An operator that binds too loosely is left for a caller to take.
    operator(lowest: u32) -> Operator<'a>
        : next=&declared %if { u32::from(next.priority) >= lowest } symbol { next }
        ;

    declared -> Operator<'a>
        : symbol=symbol { table.get(symbol).ok_or_else(|| format!("'{symbol}' is not declared"))? }
        ;

    %token symbol -> &'a str as "an operator"
        : %slice( %is(c if "!$%&*+-./:<=>?@^|~".contains(c))+ )
        ;
    %token operand -> &'a str as "an operand": %slice( alphanumeric+ ) ;
    %token keyword(word: &str) as "'{word}'": %try( %literal(word) !alphanumeric ) ;
    %token priority -> u16 as "a priority"
        : digits=%slice('0'..='9'+) { digits.parse().map_err(|_| "the highest priority is 65535")? }
        ;
    alphanumeric: %is(c if c.is_alphanumeric()) ;
}

rules! {
    %input Text<'a>;

    blank: %is(c if c.is_whitespace()) | '#' %is(c if c != '\n' && c != '\r')* ;
}

#[cfg(test)]
mod tests {
    use super::to_postfix;

    #[test]
    fn a_keyword_is_a_whole_word() {
        assert_eq!(to_postfix("infixed + 1;").unwrap(), ["infixed 1 +"]);
    }

    #[test]
    fn any_line_end_ends_a_comment() {
        for end in ["\n", "\r\n", "\r"] {
            assert_eq!(to_postfix(&format!("# one{end}a + b;")).unwrap(), ["a b +"]);
        }
    }

    #[test]
    fn a_long_chain_needs_no_depth() {
        let postfix = to_postfix(&format!("1{};", "+1".repeat(10_000))).unwrap();
        assert_eq!(postfix, [format!("1{}", " 1 +".repeat(10_000))]);
    }

    #[test]
    fn mistakes_get_their_place_and_cause() {
        let cases = [
            ("a ^ b; infixr 8 ^;", "1:3: '^' is not declared"),
            ("a * b c;", "1:7: expected ';' or an operator, found 'c'"),
            (
                "(a +\n",
                "1:5: expected '(' or an operand, found end of input",
            ),
            (
                "infix 4 <; a < b + c < d;",
                "1:22: '<' after '<' needs parentheses",
            ),
            (
                "infixr 6 :; a + b : c;",
                "1:19: ':' after '+' needs parentheses",
            ),
            (
                "infixr 6 :; a : b * c + d;",
                "1:23: '+' after ':' needs parentheses",
            ),
            ("infixl 70000 %;", "1:8: the highest priority is 65535"),
            (
                "a; ;",
                "1:4: expected '(', 'infix', 'infixl', 'infixr', an operand or end of input, found ';'",
            ),
        ];
        for (text, message) in cases {
            assert_eq!(to_postfix(text).unwrap_err().to_string(), message);
        }
        let error = to_postfix(&"(".repeat(100_000)).unwrap_err();
        assert!(error.message().starts_with("nested too deeply"), "{error}");
    }
}
