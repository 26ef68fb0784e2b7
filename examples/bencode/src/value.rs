//! A bencoded value, and how it prints.

use std::fmt::{self, Display, Formatter};

/// It borrows from the file, so no string is copied.
pub enum Value<'a> {
    /// The digits and any sign: the format sets no limit on an integer's size.
    Integer(&'a [u8]),
    String(&'a [u8]),
    List(Vec<Value<'a>>),
    Dictionary(Vec<(&'a [u8], Value<'a>)>),
}

impl Display for Value<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(digits) => digits.escape_ascii().fmt(formatter),
            Self::String(bytes) => match str::from_utf8(bytes) {
                Ok(text) => write!(formatter, "{text:?}"),
                Err(_) => write!(formatter, "b\"{}\"", bytes.escape_ascii()),
            },
            Self::List(items) => {
                formatter.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(formatter, "{}{item}", comma(index))?;
                }
                formatter.write_str("]")
            }
            Self::Dictionary(entries) => {
                formatter.write_str("{")?;
                for (index, (key, value)) in entries.iter().enumerate() {
                    write!(formatter, "{}{}: {value}", comma(index), Self::String(key))?;
                }
                formatter.write_str("}")
            }
        }
    }
}

fn comma(index: usize) -> &'static str {
    if index == 0 { "" } else { ", " }
}
