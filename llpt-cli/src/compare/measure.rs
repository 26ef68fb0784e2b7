//! Counts and times both backends. Each interprets its tables and builds no tree.

use std::hint::black_box;
use std::time::{Duration, Instant};

use llpt_gen::tools::backend::{self, Program};
use llpt_gen::tools::diagnostic::Diagnostics;
use llpt_gen::tools::pipeline::{self, Analysis};
use llpt_gen::tools::source::Source;
use llpt_runtime::__private::ssl::backend::{self as walker, Steps};
use llpt_runtime::__private::{self as runtime, Builder, Entry, Failure, Hooks, Language, Scanner};
use serde::Serialize;

use super::Input;

/// Rounds are repeated for about this long.
const BUDGET: Duration = Duration::from_millis(200);

/// What is measured of one backend.
#[derive(Serialize)]
pub struct Figures {
    pub table_bytes: usize,
    pub generation_seconds: f64,
    /// Shifts and reductions, or S/SL instructions.
    pub steps: u64,
    /// The instructions of trial walks. The LR engine's checks are rare, and not counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trial_steps: Option<u64>,
    pub parse_seconds: f64,
}

/// Counts shifts and reductions.
#[derive(Default)]
struct Moves(u64);

impl Hooks for Moves {}

impl Scanner for Moves {}

impl Language for Moves {}

impl Builder for Moves {
    fn reduce(
        &mut self,
        _: u32,
        _: &[Entry],
        _: &mut llpt_runtime::Input<'_>,
    ) -> Result<(), Box<Failure>> {
        Ok(())
    }

    fn is_tracing(&self) -> bool {
        true
    }

    fn entered(&mut self, _: u32) {
        self.0 += 1;
    }
}

/// The least seconds of each job. They take turns, so that a busy machine slows both alike.
fn fastest(mut jobs: [&mut dyn FnMut(); 2]) -> [f64; 2] {
    let began = Instant::now();
    let mut best = [Duration::MAX; 2];
    loop {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let round = Instant::now();
            job();
            *best = round.elapsed().min(*best);
        }
        if began.elapsed() >= BUDGET {
            return best.map(|time| time.as_secs_f64());
        }
    }
}

/// The figures of the LALR backend and of the S/SL one.
pub fn both(
    source: &Source,
    analysis: &Analysis,
    program: &Program,
    start: usize,
    inputs: &[Input],
) -> [Figures; 2] {
    let [analysing, translating] = fastest([
        &mut || {
            drop(black_box(pipeline::analyse(
                source,
                &mut Diagnostics::default(),
            )))
        },
        &mut || {
            drop(black_box(backend::translate(
                analysis,
                source,
                &mut Diagnostics::default(),
            )))
        },
    ]);
    let (mut moves, mut steps) = (Moves::default(), Steps::default());
    let start = start as u32;
    let [lalr_seconds, ssl_seconds] = analysis.tables.with_view(|lalr| {
        program.with_view(analysis, |ssl| {
            let mut by_lalr = || {
                moves = Moves::default();
                for Input { text, .. } in inputs {
                    drop(black_box(runtime::parse(lalr, &mut moves, text, start)));
                }
            };
            let mut by_ssl = || {
                steps = Steps::default();
                for Input { text, .. } in inputs {
                    let builder = &mut Moves::default();
                    drop(black_box(walker::parse(
                        ssl, builder, text, start, &mut steps,
                    )));
                }
            };
            fastest([&mut by_lalr, &mut by_ssl])
        })
    });
    [
        Figures {
            table_bytes: analysis.tables.parser_bytes(),
            generation_seconds: analysing,
            steps: moves.0,
            trial_steps: None,
            parse_seconds: lalr_seconds,
        },
        Figures {
            table_bytes: program.bytes(),
            generation_seconds: analysing + translating,
            steps: steps.walked,
            trial_steps: Some(steps.tried),
            parse_seconds: ssl_seconds,
        },
    ]
}
