//! The tables in the form that generated code has them in, and their sizes there.

use llpt_runtime::__private as runtime;

use crate::tables::{Lexicon, Matcher, Outline, SparseTable, Tables};

impl Tables {
    /// Lends the tables in the form that generated code has them in.
    pub fn with_view<T>(&self, read: impl FnOnce(&runtime::Tables<'_>) -> T) -> T {
        let rules: Vec<runtime::DepthRule<'_>> = self
            .depth_rules
            .iter()
            .map(|(builds_node, kept)| runtime::DepthRule(*builds_node, kept))
            .collect();
        self.lexicon.with_view(|&lexicon| {
            read(&runtime::Tables {
                states: &self.states,
                actions: &self.actions,
                gotos: self.gotos.view(),
                productions: &self.productions,
                previews: runtime::Previews {
                    rows: self.previews.rows.view(),
                    verdicts: &self.previews.verdicts,
                    chains: &self.previews.chains,
                    chain_ends: &self.previews.chain_ends,
                    reductions: &self.previews.reductions,
                },
                marks_every_check: self.marks_every_check,
                lexicon,
                depth_limit: self
                    .max_depth
                    .map(|max| runtime::DepthLimit { max, rules: &rules }),
                anywhere: self.anywhere.as_ref().map(|anywhere| runtime::Anywhere {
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
    pub fn with_view<T>(&self, read: impl FnOnce(&runtime::Lexicon<'_>) -> T) -> T {
        let terminals = self.terminals.iter().map(|terminal| runtime::Terminal {
            name: &terminal.name,
            environment: terminal.environment,
            matcher: match &terminal.matcher {
                Matcher::Literal(text) => runtime::Matcher::Literal(text),
                Matcher::Other(matcher) => *matcher,
            },
            word_offset: terminal.word_offset,
            guard: terminal.guard,
            is_initiator: terminal.is_initiator,
        });
        let contexts = self.contexts.iter().map(|context| runtime::Context {
            environment: context.environment,
            start: context.start,
            terminals: &context.terminals,
            function_count: context.function_count,
        });
        let environments = self
            .environments
            .iter()
            .map(|environment| runtime::Environment {
                start: environment.start,
                functions: &environment.functions,
            });
        read(&runtime::Lexicon {
            terminals: &terminals.collect::<Vec<runtime::Terminal<'_>>>(),
            ranked: &self.ranked,
            contexts: &contexts.collect::<Vec<runtime::Context<'_>>>(),
            environments: &environments.collect::<Vec<runtime::Environment<'_>>>(),
            dfa: runtime::Dfa {
                classes: &self.classes,
                rows: &self.rows,
                cells: &self.cells,
                outcomes: &self.outcomes,
            },
            word: self.word,
            reserved: self.reserved,
            has_functions: self.has_functions,
            exact_contexts: self.exact_contexts,
        })
    }
}

impl Outline {
    /// The outline in the form that generated code has it in.
    pub fn view(&self) -> runtime::Outline<'_> {
        runtime::Outline {
            exits: &self.exits,
            offsets: &self.offsets,
            symbols: &self.symbols,
            shortest: &self.shortest,
            list_states: &self.list_states,
        }
    }
}

impl SparseTable {
    pub(crate) fn view(&self) -> runtime::SparseTable<'_> {
        runtime::SparseTable {
            rows: &self.rows,
            cells: &self.cells,
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(self.rows.as_slice()) + size_of_val(self.cells.as_slice())
    }
}
