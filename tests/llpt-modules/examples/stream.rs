//! Counts the statements of standard input, keeping none, and shows the peak memory on Linux.

use llpt_runtime::{Arena, Feed};
use llpt_tests_llpt_modules::script::statements::Program;

fn main() {
    let mut reader = Program::new(Feed::reader(std::io::stdin().lock()));
    let (mut arena, mut log) = (Arena::new(), Vec::<String>::new());
    let mut counts: [u64; 2] = [0; 2];
    while let Some(result) = reader.next(&arena, &mut log) {
        counts[usize::from(result.is_err())] += 1;
        log.clear();
        arena.reset();
    }
    println!("{} statements, {} errors", counts[0], counts[1]);
    let status: String = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("peak resident memory: {}", peak.trim());
    }
}
