//! The parsers of this build, and the check that they do the same work.

use bench_common::{Census, Peer, Text};

use crate::Result;
use crate::inputs::{Input, Language};

/// By name, with LLPT first.
pub fn built() -> Vec<(&'static str, Peer)> {
    let peers = [
        peer_llpt::PEER,
        #[cfg(feature = "tables")]
        peer_llpt_tables::PEER,
        peer_handwritten::PEER,
        peer_bison::PEER,
        #[cfg(feature = "lalrpop")]
        peer_lalrpop::WITH_LOGOS,
        #[cfg(feature = "lalrpop")]
        peer_lalrpop::WITH_OWN_LEXER,
        #[cfg(feature = "winnow")]
        peer_winnow::PEER,
        #[cfg(feature = "pest")]
        peer_pest::PEER,
        #[cfg(feature = "grmtools")]
        peer_grmtools::PEER,
    ];
    peers.map(|peer| (peer.name, peer)).to_vec()
}

fn census(peer: Peer, language: Language, text: &mut Text) -> std::result::Result<Census, String> {
    let mut census = Census::new(text.as_str());
    language.parser(peer)(text, Some(&mut census))?;
    Ok(census)
}

/// Counts LLPT's tree of `input`, and fails unless every peer builds the same.
pub fn agree(peers: &[Peer], input: &mut Input) -> Result<Census> {
    let mut count = |peer: Peer| {
        census(peer, input.language, &mut input.text)
            .map_err(|error| format!("{} rejects {}: {error}", peer.name, input.name))
    };
    let wanted = count(peer_llpt::PEER)?;
    for &peer in peers {
        let found = count(peer)?;
        if found != wanted {
            let (peer, input) = (peer.name, input.name);
            return Err(format!(
                "{peer}'s tree of {input} is not LLPT's: {found:?}, not {wanted:?}"
            )
            .into());
        }
    }
    Ok(wanted)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::inputs::{Origin, SOURCES};

    const PIECES: [&str; 44] = [
        "", " ", "\n", "\t", "\r", "\u{1}", "\u{c}", "\0", "é", "\"", "\\", "\\u12", ",", ":", ";",
        "[", "]", "{", "}", "(", ")", "0", "7", ".", "e", "E+", "-", "!", "=", "<", "&", "||", "/",
        "//", "^", "_", "null", " if ", " else ", " to ", "print", "func ", "[]", "()",
    ];

    fn mutate(text: &str, random: &mut Rng) -> String {
        let mut characters: Vec<char> = text.chars().collect();
        let start = random.usize(..=characters.len());
        let end = characters.len().min(start + random.usize(..3));
        characters.splice(start..end, PIECES[random.usize(..PIECES.len())].chars());
        characters.into_iter().collect()
    }

    #[test]
    fn all_peers_accept_the_same_texts_and_build_the_same_trees() {
        const CASES: u64 = 1500;
        for (_, source) in SOURCES {
            let Origin::Generated(generate) = source.origin else {
                continue;
            };
            let mut accepted: u64 = 0;
            for seed in 0..CASES {
                let mut random = Rng::with_seed(seed);
                let sample = mutate(&generate(&mut random, 60), &mut random);
                let mut text = Text::new(sample.clone());
                let wanted = census(peer_llpt::PEER, source.language, &mut text).ok();
                accepted += u64::from(wanted.is_some());
                for (name, peer) in built() {
                    let found = census(peer, source.language, &mut text).ok();
                    assert_eq!(found, wanted, "{name} on {sample:?}");
                    assert_eq!(text.as_str(), sample, "{name} changed its input");
                }
            }
            assert!(
                (CASES / 10..CASES * 9 / 10).contains(&accepted),
                "{accepted} of {}",
                source.name
            );
        }
    }

    #[test]
    fn a_peer_with_another_tree_is_refused() {
        let idle = Peer {
            name: "idle",
            json: |_, _| Ok(()),
            ..peer_llpt::PEER
        };
        let mut input = Input {
            name: "list",
            language: Language::Json,
            text: Text::new("[1, 2]".into()),
        };
        assert_eq!(agree(&[peer_bison::PEER], &mut input).unwrap().nodes, 3);
        let error = agree(&[idle], &mut input).unwrap_err().to_string();
        assert!(
            error.starts_with("idle's tree of list is not LLPT's"),
            "{error}"
        );
    }
}
