//! The warning `slow-build`.

use std::time::Duration;

use super::compiled::Compiled;
use super::options::Options;
use crate::source::{Level, Lint, level_of, limits};

/// The warning for a compilation that took long because the compiler is not optimized.
fn slow_build(time: Duration) -> Option<String> {
    (env!("LR_OPT_LEVEL") == "0" && time > limits::SLOW_BUILD).then(|| {
format!(
            "compiling this grammar took {} s, because Cargo builds macros and build scripts without optimization\n\
             = help: add this to the Cargo.toml at the root of your workspace:\n\n\
             [profile.dev.build-override]\nopt-level = 3\n\n[profile.release.build-override]\nopt-level = 3\n\n\
             = note: this warning is called `{}`, and can be allowed or denied by that name",
time.as_secs(), Lint::SlowBuild)
})
}

/// What to say of the time that a compilation took. If that is an error, the output must not be
/// kept, or the next build would pass.
pub fn judge_speed(
    compiled: &Compiled,
    options: &Options,
    time: Duration,
) -> Result<Option<String>, String> {
    let levels = options.levels_over(&compiled.compilation.grammar.lint_levels);
    match (slow_build(time), level_of(Lint::SlowBuild, &levels)) {
        (Some(message), Level::Deny) => Err(message),
        (message, Level::Warn) => Ok(message),
        _ => Ok(None),
    }
}
