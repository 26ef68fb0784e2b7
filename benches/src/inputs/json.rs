//! Random JSON documents.

use fastrand::Rng;

use super::{fill, pick, several, words};

/// Indented records of messages: keys, prose, some escapes and some text that is not ASCII.
pub fn strings(random: &mut Rng, bytes: usize) -> String {
    format!("[\n  {}\n]\n", fill(bytes, ",\n  ", || record(random, 1)))
}

fn record(random: &mut Rng, depth: usize) -> String {
    const KEYS: &[&str] = &[
        "id",
        "name",
        "text",
        "url",
        "language",
        "created_at",
        "description",
        "location",
        "screen_name",
        "profile_image_url",
        "in_reply_to",
        "tags",
        "source",
    ];
    let margin = "  ".repeat(depth);
    let members = several(random, 12, ",\n", |random| {
        let value = match random.u32(..20) {
            0 if depth < 4 => record(random, depth + 1),
            1 | 2 => format!("[{}]", several(random, 5, ", ", |random| string(random, 2))),
            3 => pick(random, &["true", "false", "null", "[]", "{}"]).to_owned(),
            4 => random.u32(..100_000).to_string(),
            5..=9 => string(random, 24),
            _ => string(random, 3),
        };
        format!("{margin}  \"{}\": {value}", pick(random, KEYS))
    });
    format!("{{\n{members}\n{margin}}}")
}

fn string(random: &mut Rng, most_words: usize) -> String {
    const RARE: &[&str] = &[
        "\\n",
        "\\\"",
        "\\\\",
        "\\/",
        "\\u00e9",
        "größe",
        "東京の天気",
        "🙂",
    ];
    let text = several(random, most_words, " ", |random| match random.u32(..25) {
        0 => pick(random, RARE).to_owned(),
        _ => words(random, 1),
    });
    format!("\"{text}\"")
}

/// Compact records of coordinates and readings: long decimals, integers and some exponents.
pub fn numbers(random: &mut Rng, bytes: usize) -> String {
    let records = fill(bytes, ",\n", || {
        let path = several(random, 24, ",", |random| {
            format!("[{},{}]", decimal(random), decimal(random))
        });
        let readings = several(random, 24, ",", |random| match random.u32(..8) {
            0 => format!("{:.4e}", random.f64() / 1e6),
            1 | 2 => format!("{:.2}", random.f64() * 1000.0),
            _ => (random.u32(..) >> random.u32(8..32)).to_string(),
        });
        format!(
            "{{\"id\":{},\"path\":[{path}],\"readings\":[{readings}]}}",
            random.u32(..)
        )
    });
    format!("[{records}]\n")
}

fn decimal(random: &mut Rng) -> String {
    format!("{:.*}", random.usize(6..=14), random.f64() * 360.0 - 180.0)
}
