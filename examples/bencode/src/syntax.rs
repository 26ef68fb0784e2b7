//! The syntax of bencode. A string's length stands before it, which no LR grammar can say.

use llpt_rules::rules;
use llpt_runtime::ParseError;
use llpt_runtime::rules::{Bytes, Parser};

use crate::value::Value;

/// The one value that `bytes` hold.
pub fn parse(bytes: &[u8]) -> Result<Value<'_>, ParseError> {
    // The parser's limit on depth also makes the value safe to print and drop by recursion.
    Parser::new(Bytes::new(bytes)).parse(value)
}

rules! {
    %input parser: Bytes<'a>;

    value -> Value<'a>
        : 'i' digits=%slice( '0' | '-'? positive ) 'e' { Value::Integer(digits) }
        | 'l' items=value* 'e'                         { Value::List(items) }
        | 'd' entries=entries 'e'                      { Value::Dictionary(entries) }
        | bytes=string                                 { Value::String(bytes) }
        ;

    entries -> Vec<(&'a [u8], Value<'a>)>
        : { let mut previous: Option<&[u8]> = None; }
          entries=[
              start=%position key=string {
                  if previous.replace(key) >= Some(key) {
                      return Err(parser.error(start, "keys must be sorted, and none repeated"));
                  }
              }
              value=value { (key, value) }
          ]*
        ;

    /// The bytes are counted off in place, so a false length reserves no memory.
    string -> &'a [u8]: length=length ':' bytes=%slice( _ as "the rest of the string"^(length) ) { bytes } ;

    %token length -> usize as "a string's length"
        : digits=%slice( '0' | positive ) {
            str::from_utf8(digits)?.parse().map_err(|_| "no string can be this long")?
        }
        ;

    /// No number but zero begins with `0`.
    positive: b'1'..=b'9' b'0'..=b'9'* ;
}
