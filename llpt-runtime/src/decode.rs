//! Text from files, as people save them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::{ParseError, Span};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The text that `bytes` hold, in UTF-8 or UTF-16, without its byte-order mark.
///
/// Line ends are left as they are, since a token may hold one.
///
/// # Errors
///
/// For bytes in any other encoding, with the place of the first and the likely cause.
///
/// ```
/// let text = llpt_runtime::decode_text(b"\xff\xfe1\0+\02\0".to_vec());
/// assert_eq!(text.unwrap(), "1+2");
/// ```
pub fn decode_text(bytes: Vec<u8>) -> Result<String, ParseError> {
    let mut text = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(error_after(
                "",
                "the file is in UTF-32; save it as UTF-8".into(),
            ));
        }
        [0xff, 0xfe, ..] => from_utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => from_utf16(&bytes, u16::from_be_bytes)?,
        _ if has_zeros_at(&bytes, 1) => from_utf16(&bytes, u16::from_le_bytes)?,
        _ if has_zeros_at(&bytes, 0) => from_utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes)
            .map_err(|error| not_utf8(error.as_bytes(), error.utf8_error()))?,
    };
    // A parser skips one mark too, and must not be handed a second one as the first.
    let rest = text.strip_prefix(BYTE_ORDER_MARK);
    if rest.is_some_and(|rest| !rest.starts_with(BYTE_ORDER_MARK)) {
        text.remove(0);
    }
    Ok(text)
}

/// Reads a file with [`decode_text`].
///
/// # Errors
///
/// If the file cannot be read, or has 4 GiB or more. If it is not text, the kind is
/// `InvalidData`, around a [`ParseError`].
#[cfg(feature = "std")]
pub fn read_text(path: impl AsRef<std::path::Path>) -> std::io::Result<String> {
    decode_text(read_bytes(path)?)
        .map_err(|error| std::io::Error::new(std::io::ErrorKind::InvalidData, error))
}

/// Reads a file as it is, for [`decode_text`] or a parser of bytes.
///
/// # Errors
///
/// If the file cannot be read. If it has 4 GiB or more, which no parser takes, the kind is
/// `FileTooLarge`.
#[cfg(feature = "std")]
pub fn read_bytes(path: impl AsRef<std::path::Path>) -> std::io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    read_at_least(&mut &file, file.metadata()?.len())
}

/// Reads a stream to its end, as [`read_bytes`] does a file.
///
/// # Errors
///
/// If the stream cannot be read, or goes on for 4 GiB.
///
/// ```
/// let bytes = llpt_runtime::read_stream(&b"\xef\xbb\xbf1+2"[..]).unwrap();
/// assert_eq!(llpt_runtime::decode_text(bytes).unwrap(), "1+2");
/// ```
#[cfg(feature = "std")]
pub fn read_stream(mut stream: impl std::io::Read) -> std::io::Result<Vec<u8>> {
    read_at_least(&mut stream, 0)
}

#[cfg(feature = "std")]
fn read_at_least(stream: &mut dyn std::io::Read, least: u64) -> std::io::Result<Vec<u8>> {
    use std::io::{Error, ErrorKind, Read};

    const LIMIT: u64 = u32::MAX as u64;
    let mut bytes: Vec<u8> = Vec::new();
    if least < LIMIT {
        bytes.try_reserve_exact(least as usize)?;
        if (stream.take(LIMIT).read_to_end(&mut bytes)? as u64) < LIMIT {
            return Ok(bytes);
        }
    }
    let message = "the file is too long: the limit is 4 GiB";
    Err(Error::new(ErrorKind::FileTooLarge, message))
}

/// Whether this is UTF-16 with no mark: mostly Latin letters, whose zero byte is at `side`.
fn has_zeros_at(bytes: &[u8], side: usize) -> bool {
    let is_latin = |pair: &&[u8]| pair[side] == 0 && pair[1 - side] != 0;
    let pairs = || bytes.chunks_exact(2);
    bytes.len() >= 4
        && bytes.len().is_multiple_of(2)
        && pairs().next().as_ref().is_some_and(is_latin)
        && pairs().filter(is_latin).count() > bytes.len() / 4
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ParseError> {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let mut text = String::with_capacity(bytes.len() / 2);
    for character in char::decode_utf16(units) {
        let message = "the file is in UTF-16, and has half of a surrogate pair here";
        text.push(character.map_err(|_| error_after(&text, message.into()))?);
    }
    if !bytes.len().is_multiple_of(2) {
        let message = "the file is in UTF-16, and ends inside a character; was it cut short?";
        return Err(error_after(&text, message.into()));
    }
    Ok(text)
}

fn not_utf8(bytes: &[u8], error: core::str::Utf8Error) -> ParseError {
    let (valid, rest) = bytes.split_at(error.valid_up_to());
    let cause = if bytes.iter().take(4096).any(|&byte| byte == 0) {
        "this looks like a binary file"
    } else if error.error_len().is_none() && rest.len() > 1 {
        "the file ends inside a character; was it cut short?"
    } else {
        "the file may be in Latin-1, Windows-1252 or another code page; save it as UTF-8"
    };
    let message = format!("byte 0x{:02X} is not UTF-8: {cause}", rest[0]);
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(valid.len() + 400)]);
    ParseError::with_message(&shown, Span::new(valid.len(), valid.len()), message)
}

fn error_after(text: &str, message: String) -> ParseError {
    ParseError::with_message(text, Span::new(text.len(), text.len()), message)
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let text = "größe = '🦀';\r\n";
        for marked in [text.to_string(), format!("\u{feff}{text}")] {
            let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, marked.into_bytes()] {
                assert_eq!(decode_text(bytes).unwrap(), text);
            }
        }
    }

    #[test]
    fn text_that_only_resembles_another_form_is_left_alone() {
        for text in ["", "123\0", "a\0", "\u{feff}\u{feff}a"] {
            assert_eq!(decode_text(text.into()).unwrap(), text);
        }
    }

    #[test]
    fn other_bytes_get_their_place_and_cause() {
        let cases: [(&[u8], &str, &str); 6] = [
            (b"a\ngr\xf6\xdfe", "2:3: byte 0xF6", "Latin-1"),
            (b"ab\xe2\x82", "1:3: byte 0xE2", "cut short"),
            (b"\x89PNG\0\0\0", "1:1: byte 0x89", "binary"),
            (b"\xff\xfea\0\x00\xd8b\0", "1:2:", "surrogate"),
            (b"\xff\xfea\0b", "1:2:", "cut short"),
            (b"\xff\xfe\0\0a\0\0\0", "1:1:", "UTF-32"),
        ];
        for (bytes, start, cause) in cases {
            let message = decode_text(bytes.to_vec()).unwrap_err().to_string();
            assert!(
                message.starts_with(start) && message.contains(cause),
                "{message}"
            );
        }
    }
}
