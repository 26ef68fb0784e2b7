//! Random grammars with what a real language adds: hooks, actions that can fail, layers of chain
//! rules, operators, a list of statements and a syntax that may stand anywhere.
//!
//! Their Rust calls `crate::log`, which the test that compiles them must have.

use fastrand::Rng;

use super::model::{Grammar, SPELLINGS};
use super::{Sample, Style, seeds};
use crate::engines::Checked;

const GRAMMAR_COUNT: u64 = 72;

/// Statements and expressions around the random rules. `{}` is an action, as in those.
const FRAME: &str = "\
top: [ either ';' ]* ;
either: < both > | either '|' both {} #Either ;
both: < not > | both '&' not #Both ;
not: < layer > | '!' not #Not ;
layer: < sum > ;
sum: sum '+' sum #Add | sum '-' sum #Subtract | sum '*' sum #Multiply | sum '/' sum #Divide
    | sum '<' sum #Less | < '(' either ')' > | r0 #Inner ;
";
const OPERATORS: &str = "%nonassoc '<'\n%left '+' '-'\n%left '*' '/'\n";

/// One of these grammars.
pub struct RealGrammar {
    /// It can be part of a Rust identifier.
    pub name: String,
    /// As a `.llpt` file.
    pub text: String,
    /// Whether `top` can be read a statement at a time.
    pub has_statements: bool,
    /// Whether it has guards or scanning functions, which the interpreter cannot run.
    pub has_hooks: bool,
    /// What its scanning function is to match. An empty text matches now and then.
    pub scanned: Vec<&'static str>,
    has_frame: bool,
    sample: Sample,
}

/// The same grammars on every call. All are free of errors.
pub fn real_grammars() -> impl Iterator<Item = RealGrammar> {
    let all = (0..).map(RealGrammar::new);
    let sound = all.filter(|grammar| Checked::new(&grammar.text).analysis.is_some());
    sound.take(seeds(GRAMMAR_COUNT).count())
}

impl RealGrammar {
    fn new(seed: u64) -> Self {
        // These seeds are not those of the other random tests.
        let style = [Style::Plain, Style::Extended][seed as usize % 2];
        let sample = Sample::new(style, 1000 + seed);
        let mut random = Rng::with_seed(seed);
        let mut one_in = |count: u8| random.u8(..count) == 0;
        let (has_frame, has_anywhere) = (one_in(2), one_in(6));
        let (has_function, has_guard, has_comments) = (one_in(3), one_in(4), one_in(4));

        let mut grammar: Grammar = sample.grammar.clone();
        let used =
            (0..SPELLINGS.len()).filter(|&lexeme| sample.text.contains(&grammar.name(lexeme)));
        let mut hooked: Vec<usize> = used
            .filter(|&lexeme| grammar.word != Some(lexeme))
            .collect();
        hooked.truncate(2);
        grammar.named.retain(|lexeme| !hooked.contains(lexeme));
        grammar.named.extend(&hooked);
        let mut text: String = grammar.to_string();
        if !text.contains("{}") && !text.contains("%prec ") {
            text = text.replace(" #A1", " {} #A1").replace(" #A0", " {} #A0");
        }
        let declaration = |lexeme: usize| format!("%token T{lexeme} {}", SPELLINGS[lexeme].0);
        let mut scanned: Vec<&str> = Vec::new();
        if let Some(&lexeme) = hooked.first().filter(|_| has_function) {
            text = text.replace(
                &declaration(lexeme),
                &format!("%token T{lexeme} = crate::log::token"),
            );
            scanned.extend(SPELLINGS[lexeme].1.iter().chain(one_in(2).then_some(&"")));
        }
        if let Some(&lexeme) = hooked.get(1).filter(|_| has_guard) {
            let guarded = format!("{} %if {{ log.guard($text) }}", declaration(lexeme));
            text = text.replace(&declaration(lexeme), &guarded);
        }

        let options: [(bool, &str); 5] = [
            (has_comments, "%whitespace = crate::log::comment\n"),
            (has_anywhere, "%anywhere note\n"),
            (has_frame, OPERATORS),
            (one_in(6), "%lr lalr\n"),
            (one_in(6), "%max_depth 5\n"),
        ];
        let mut middle = String::from("%param log: &mut crate::log::Log\n");
        middle.extend(
            options
                .iter()
                .filter(|(is_on, _)| *is_on)
                .map(|(_, line)| *line),
        );
        middle += "%%\n";
        middle.extend(has_frame.then_some(FRAME));
        text = text.replace("%%\n", &middle);
        text.extend(has_anywhere.then_some("note: '[' '=' ']' {} ;\n"));
        // Coded states go on after a repair only in a grammar with no actions.
        let has_actions = !one_in(3);
        for number in 0..text.matches("{}").count() {
            let action = if has_actions {
                format!("{{ log.act({number}) }}")
            } else {
                String::new()
            };
            text = text.replacen("{}", &action, 1);
        }
        Self {
            name: format!("real_{seed}"),
            has_statements: has_frame && !has_anywhere,
            has_hooks: text.contains("= crate::log") || text.contains("%if"),
            text,
            scanned,
            has_frame,
            sample,
        }
    }

    /// Sentences and near misses.
    pub fn inputs(&self, count: usize) -> Vec<String> {
        let mut random = Rng::with_seed(self.sample.seed);
        let mut pool: Vec<(String, crate::Outcome)> = self.sample.inputs(4 * count);
        // Several of them make one input, which would seldom be valid if they were taken as they come.
        if self.has_frame {
            pool.sort_by_key(|(_, outcome)| matches!(outcome, crate::Outcome::Error(..)));
            pool.truncate(2 * count);
        }
        let input = |_| {
            let mut text: String = self.statements(&mut random, &pool);
            let places: Vec<usize> = (0..=text.len())
                .filter(|&at| text.is_char_boundary(at))
                .collect();
            let extra = ["[=]", "[]", "%", ")", "(", ";", "+", "§"].get(random.usize(..14));
            text.insert_str(places[random.usize(..places.len())], extra.unwrap_or(&""));
            if self.text.contains("%anywhere") {
                let after_statement = text.find(';').map_or(0, |at| at + 1);
                text.insert_str(after_statement, "[=]");
            }
            text
        };
        (0..count).map(input).collect()
    }

    fn statements(&self, random: &mut Rng, pool: &[(String, crate::Outcome)]) -> String {
        let sentence = |random: &mut Rng| pool[random.usize(..pool.len())].0.clone();
        if !self.has_frame {
            return sentence(random);
        }
        let statement = |_| {
            let mut text: String = sentence(random);
            for _ in 0..random.usize(..4) {
                text = match b"|&+-*/<(!"[random.usize(..9)] {
                    b'(' => format!("({text})"),
                    b'!' => format!("!{text}"),
                    operator => format!("{text}{}{}", char::from(operator), sentence(random)),
                };
            }
            text + ";"
        };
        (0..3).map(statement).collect()
    }
}
