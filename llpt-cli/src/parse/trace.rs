//! The parser's steps in words. States, contexts and productions have the numbers of `llpt report`.

use llpt_gen::tools::bnf::Symbol;
use llpt_gen::tools::ids::{StateId, TerminalId};
use llpt_gen::tools::interpret::Event;
use llpt_gen::tools::pipeline::Analysis;
use llpt_runtime::__private::Turn;
use llpt_runtime::Span;

use super::coroutines::Coroutines;
use super::quoted;

/// How many characters of a token are shown.
const MAX_TOKEN_LENGTH: usize = 60;

pub struct Trace<'t> {
    analysis: &'t Analysis,
    text: &'t str,
    show: &'t mut dyn FnMut(String),
    state: StateId,
    /// The terminal that is scanned and not yet shifted.
    lookahead: Option<TerminalId>,
    /// The reduction whose next state is not yet known.
    reduction: Option<String>,
    coroutines: Coroutines,
    /// An offset with its line and column. Counting on from here keeps a long line linear.
    cursor: (usize, usize, usize),
}

impl<'t> Trace<'t> {
    pub fn new(
        analysis: &'t Analysis,
        text: &'t str,
        start: usize,
        show: &'t mut dyn FnMut(String),
    ) -> Self {
        Self {
            analysis,
            text,
            show,
            state: StateId::new(start),
            lookahead: None,
            reduction: None,
            coroutines: Coroutines::default(),
            cursor: (0, 1, 1),
        }
    }

    pub fn event(&mut self, event: Event) {
        let Analysis { grammar, bnf, .. } = self.analysis;
        match event {
            Event::Scanned(state, terminal, span) => {
                self.state = state;
                self.lookahead = Some(terminal);
                let step = format!("scan {}{}", self.token(terminal, span), self.context());
                self.step(&step);
            }
            Event::Reduced(production, _) => {
                let text = bnf.production_text(grammar, production, None);
                self.reduction = Some(format!("reduce by {} ({text})", production.index()));
            }
            Event::Switched(to, turn) => self.switch(to, turn),
            Event::Entered(state) => {
                let step = match self.reduction.take().or_else(|| self.way_into(state)) {
                    Some(cause) => format!("{cause}, go to state {}", state.index()),
                    None => "shift an inserted token".to_string(),
                };
                self.step(&step);
                self.state = state;
            }
        }
    }

    /// A shift, or a reduction in skipped text, where nothing is built. None for what recovery inserts.
    fn way_into(&mut self, state: StateId) -> Option<String> {
        let Analysis {
            grammar,
            bnf,
            parser,
            ..
        } = self.analysis;
        let item = parser.cores.states[parser.states[state].core].kernel[0];
        let before_dot = &bnf.productions[item.production].right[..item.dot as usize];
        Some(match *before_dot.last()? {
            Symbol::Terminal(terminal) => {
                let resume = grammar.vocabulary.resume.filter(|&own| own == terminal);
                let terminal = self.lookahead.take().or(resume)?;
                format!("shift {}", grammar.vocabulary.name(terminal))
            }
            Symbol::Nonterminal(rule) => format!("reduce to {}", bnf.nonterminals[rule].name),
        })
    }

    /// An initiator or a resumer stays the lookahead, now of the coroutine that it is meant for.
    fn switch(&mut self, to: u32, turn: Turn) {
        let (step, state) = self.coroutines.switch(to, turn, self.state);
        self.step(&step);
        self.state = state.unwrap_or(StateId::new(self.analysis.grammar.starts.len()));
        if !matches!(turn, Turn::Begins | Turn::TakesBack) {
            self.lookahead = None;
        }
    }

    pub fn finish(mut self, is_accepted: bool) {
        if let Some(reduction) = self.reduction.take() {
            self.step(&reduction);
        }
        let step = match (is_accepted, self.lookahead) {
            (true, _) => "accept".to_string(),
            (false, Some(_)) => "reject".to_string(),
            (false, None) => format!("reject{}", self.context()),
        };
        self.step(&step);
    }

    fn step(&mut self, step: &str) {
        (self.show)(format!("state {}: {step}", self.state.index()));
    }

    fn token(&mut self, terminal: TerminalId, span: Span) -> String {
        let name = self.analysis.grammar.vocabulary.name(terminal);
        let (line, column) = self.position(span.range().start);
        let text = &self.text[span.range()];
        let text = match text.char_indices().nth(MAX_TOKEN_LENGTH) {
            _ if terminal == TerminalId::END => String::new(),
            Some((end, _)) => format!(" {}…", quoted(&text[..end])),
            None => format!(" {}", quoted(text)),
        };
        format!("{name}{text} at {line}:{column}")
    }

    fn context(&self) -> String {
        let Analysis {
            grammar, scanner, ..
        } = self.analysis;
        scanner.state_contexts[self.state].map_or_else(String::new, |context| {
            let terminals = scanner.contexts[context].terminals.iter();
            let names: Vec<String> = terminals
                .map(|&terminal| grammar.vocabulary.tagged_name(terminal))
                .collect();
            format!(" in context {} ({})", context.index(), names.join(", "))
        })
    }

    fn position(&mut self, offset: usize) -> (usize, usize) {
        let (from, mut line, mut column) = match self.cursor {
            (from, ..) if from > offset => (0, 1, 1),
            cursor => cursor,
        };
        for character in self.text[from..offset].chars() {
            (line, column) = match character {
                '\n' => (line + 1, 1),
                _ => (line, column + 1),
            };
        }
        self.cursor = (offset, line, column);
        (line, column)
    }
}
