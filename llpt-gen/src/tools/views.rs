//! The tables in the form that generated code has them in, and their sizes there.

use llpt_runtime::__private as engine;

use crate::tables::{Lexicon, Matcher, Outline, SparseTable, Tables};

impl Tables {
    /// Lends the tables in the form that generated code has them in.
    pub fn with_view<T>(&self, read: impl FnOnce(&engine::Tables<'_>) -> T) -> T {
        let rules: Vec<engine::DepthRule<'_>> = self
            .depth_rules
            .iter()
            .map(|(builds_node, kept)| engine::DepthRule(*builds_node, kept))
            .collect();
        self.lexicon.with_view(|&lexicon| {
            read(&engine::Tables {
                states: &self.states,
                actions: &self.actions,
                gotos: self.gotos.view(),
                productions: &self.productions,
                lexicon,
                depth_limit: self
                    .max_depth
                    .map(|max| engine::DepthLimit { max, rules: &rules }),
                anywhere: self.anywhere.as_ref().map(|anywhere| engine::Anywhere {
                    start: anywhere.start,
                    resume: anywhere.resume,
                    resumers: &anywhere.resumers,
                    openers: &anywhere.openers,
                    closers: &anywhere.closers,
                }),
            })
        })
    }

    /// The bytes of the LR tables: states, actions, gotos and productions.
    pub fn parser_bytes(&self) -> usize {
        size_of_val(self.states.as_slice())
            + size_of_val(self.actions.as_slice())
            + self.gotos.bytes()
            + size_of_val(self.productions.as_slice())
    }

    /// The bytes of the DFA's tables.
    pub fn scanner_bytes(&self) -> usize {
        self.lexicon.classes.len()
            + size_of_val(self.lexicon.rows.as_slice())
            + self.lexicon.cells.len()
            + size_of_val(self.lexicon.outcomes.as_slice())
    }
}

impl Lexicon {
    /// Lends the tables in the form that generated code has them in.
    pub fn with_view<T>(&self, read: impl FnOnce(&engine::Lexicon<'_>) -> T) -> T {
        let terminals = self.terminals.iter().map(|terminal| engine::Terminal {
            name: &terminal.name,
            environment: terminal.environment,
            matcher: match &terminal.matcher {
                Matcher::Literal(text) => engine::Matcher::Literal(text),
                Matcher::Other(matcher) => *matcher,
            },
            word_offset: terminal.word_offset,
            guard: terminal.guard,
            is_initiator: terminal.is_initiator,
        });
        let contexts = self.contexts.iter().map(|context| engine::Context {
            environment: context.environment,
            start: context.start,
            terminals: &context.terminals,
        });
        let environments = self
            .environments
            .iter()
            .map(|environment| engine::Environment {
                start: environment.start,
                functions: &environment.functions,
            });
        read(&engine::Lexicon {
            terminals: &terminals.collect::<Vec<engine::Terminal<'_>>>(),
            ranked: &self.ranked,
            contexts: &contexts.collect::<Vec<engine::Context<'_>>>(),
            environments: &environments.collect::<Vec<engine::Environment<'_>>>(),
            dfa: engine::Dfa {
                classes: &self.classes,
                rows: &self.rows,
                cells: &self.cells,
                outcomes: &self.outcomes,
            },
            word: self.word,
            reserved: self.reserved,
            exact_contexts: self.exact_contexts,
        })
    }
}

impl Outline {
    /// The outline in the form that generated code has it in.
    pub fn view(&self) -> engine::Outline<'_> {
        engine::Outline {
            exits: &self.exits,
            offsets: &self.offsets,
            symbols: &self.symbols,
            shortest: &self.shortest,
            list_states: &self.list_states,
        }
    }
}

impl SparseTable {
    pub(crate) fn view(&self) -> engine::SparseTable<'_> {
        engine::SparseTable {
            rows: &self.rows,
            cells: &self.cells,
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(self.rows.as_slice()) + size_of_val(self.cells.as_slice())
    }
}
