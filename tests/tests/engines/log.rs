//! The hooks and actions of the random grammars. Each call is noted, so that its order can be compared too.

#[derive(Default)]
pub struct Log {
    /// What was called, with its number, offset or length.
    pub calls: Vec<(&'static str, usize)>,
    /// What `token` matches.
    scanned: Vec<&'static str>,
    last_empty_token: Option<usize>,
    actions_fail: bool,
}

impl Log {
    pub fn new(scanned: &[&'static str], actions_fail: bool) -> Self {
        Self {
            scanned: scanned.to_vec(),
            actions_fail,
            ..Self::default()
        }
    }

    pub fn act(&mut self, number: usize) -> Result<(), String> {
        self.calls.push(("<action>", number));
        if self.actions_fail && self.calls.len().is_multiple_of(3) {
            return Err(format!("action {number} fails"));
        }
        Ok(())
    }

    pub fn guard(&mut self, text: &str) -> bool {
        self.calls.push(("<guard>", text.len()));
        !self.calls.len().is_multiple_of(5)
    }
}

pub fn token(text: &str, at: usize, log: &mut Log) -> Option<usize> {
    log.calls.push(("<token>", at));
    let may_be_empty = at.is_multiple_of(2) && log.last_empty_token != Some(at);
    let matches = log
        .scanned
        .iter()
        .filter(|each| text[at..].starts_with(**each));
    let length = matches
        .map(|each| each.len())
        .max()
        .filter(|&length| length > 0 || may_be_empty)?;
    log.last_empty_token = Some(at);
    Some(at + length)
}

pub fn comment(text: &str, at: usize, log: &mut Log) -> Option<usize> {
    log.calls.push(("<comment>", at));
    text[at..].starts_with('%').then_some(at + 1)
}
