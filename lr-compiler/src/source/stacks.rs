//! Threads with stacks that are large enough for the deepest description.

use super::limits;
use super::problem::Problem;

/// What `RAYON_NUM_THREADS` asks for, or else one for each core.
pub fn default_threads() -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS")
        .ok()
        .and_then(|count| count.parse().ok());
    asked.filter(|&count| count > 0).unwrap_or_else(|| {
        std::thread::available_parallelism().map_or(1, |cores| cores.get().min(limits::THREADS))
    })
}

/// How many threads fit under `ulimit -v`, with half of the space left for the work itself.
#[cfg(target_os = "linux")]
fn room_for_threads() -> usize {
    let limit = rustix::process::getrlimit(rustix::process::Resource::As).current;
    let bytes = limit.and_then(|bytes| usize::try_from(bytes).ok());
    let of_each = limits::STACK_BYTES + limits::ARENA_BYTES;
    (bytes.unwrap_or(usize::MAX) / 2 / of_each).max(1)
}

#[cfg(not(target_os = "linux"))]
fn room_for_threads() -> usize {
    usize::MAX
}

pub fn on_large_stacks<T: Send>(
    threads: usize,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Box<Problem>> {
    // The threads end before this returns, since a macro's code may be unloaded right after it.
    let builder = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.min(room_for_threads()))
        .stack_size(limits::STACK_BYTES);
    builder
        .build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(work))
        .map_err(|error| {
            let problem = Problem::error(format!("the compiler cannot start its threads: {error}"));
            Box::new(problem.help("set RAYON_NUM_THREADS to a smaller number"))
        })
}
