//! What is asked of the operating system and the C library. Peak memory needs Linux.
#![allow(unsafe_code)]

use std::fs;
use std::hint::black_box;
use std::process::Command;

use crate::Result;

/// Has `malloc` keep what is freed. Else whether a warm parse gets touched memory or new pages
/// would depend on which peer ran before it.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: these only set options, and no other thread runs.
    unsafe {
        libc::mallopt(libc::M_MMAP_MAX, 0);
        libc::mallopt(libc::M_TRIM_THRESHOLD, -1);
    }
}

/// glibc merges small freed blocks at the next large request, for which the next peer would pay.
pub fn settle_heap() {
    drop(black_box(Vec::<u8>::with_capacity(1 << 20)));
}

/// User and system time of this process. Unlike a wall clock, it leaves out waiting for a core.
pub fn cpu_seconds() -> f64 {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the call only fills in `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &raw mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// The CPU seconds that `work` takes.
pub fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = cpu_seconds();
    black_box(work());
    cpu_seconds() - start
}

/// User and system time of all the children that have ended, and of theirs.
pub fn children_cpu_seconds() -> f64 {
    // SAFETY: `rusage` is plain integers, and the call only fills it in.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &raw mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    seconds(usage.ru_utime) + seconds(usage.ru_stime)
}

/// A size from `/proc/self/status`, in bytes: `VmRSS` now, or `VmHWM` at its peak.
pub fn resident_bytes(field: &str) -> Result<f64> {
    let kibibytes =
        value_in("/proc/self/status", field).ok_or("peak memory needs Linux's /proc")?;
    Ok(kibibytes.trim_end_matches(" kB").parse::<f64>()? * 1024.0)
}

fn value_in(file: &str, field: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let line = text.lines().find(|line| line.starts_with(field))?;
    Some(line.split_once(':')?.1.trim().to_owned())
}

/// The hardware and the tools, to quote with the figures.
pub fn description() -> String {
    let processor =
        value_in("/proc/cpuinfo", "model name").unwrap_or_else(|| std::env::consts::ARCH.into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let versions = ["rustc", "cc", "bison", "flex"]
        .into_iter()
        .filter_map(|tool| {
            let output = Command::new(tool).arg("--version").output().ok()?;
            Some(
                String::from_utf8_lossy(&output.stdout)
                    .lines()
                    .next()?
                    .to_owned(),
            )
        });
    format!(
        "{processor}, {cores} cores; {}",
        versions.collect::<Vec<String>>().join("; ")
    )
}

/// Runs `command`, and returns its standard output.
pub fn succeed(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} failed ({}):\n{messages}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
