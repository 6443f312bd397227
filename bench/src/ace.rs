//! Takes an ACE binary, a grammar and a text, gives ACE's figures.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process;

pub struct Ace {
    binary: PathBuf,
    image: PathBuf,
    pub compile_seconds: f64,
    pub compile_memory: Option<f64>,
}

impl Ace {
    pub fn compile(binary: &Path, config: &Path, scratch: &Path) -> Result<Ace> {
        let image = scratch.join("ace.dat");
        let mut command = Command::new(binary);
        command
            .env("LC_ALL", "C.UTF-8")
            .arg("-g")
            .arg(config)
            .arg("-G")
            .arg(&image);
        let (compile_seconds, compile_memory) = process::time_and_memory(&mut command)?;
        Ok(Ace {
            binary: binary.to_owned(),
            image,
            compile_seconds,
            compile_memory,
        })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.binary);
        command.env("LC_ALL", "C.UTF-8").arg("-g").arg(&self.image);
        command
    }

    pub fn image_bytes(&self) -> Result<f64> {
        Ok(self.image.metadata()?.len() as f64)
    }

    /// The sum of two rows of ACE's own profile, in the fastest of three runs.
    pub fn lexical_seconds(&self, text: &Path) -> Result<f64> {
        process::least_of_three(|| {
            let (output, _) =
                process::run(self.command().args(["-p", "-R", "-1", "-i"]).arg(text))?;
            let profile =
                String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
            let row = |name| {
                profile_row(&profile, name)
                    .with_context(|| format!("ACE's profile has no row `{name}`"))
            };
            Ok(row("lexical lookup")? + row("lexical parsing")?)
        })
    }

    pub fn first_answer(&self, word: &str) -> Result<f64> {
        process::first_answer(self.command().args(["-p", "-R", "-1"]), word)
    }
}

/// The seconds in a row such as `lexical lookup : 2.613s for 16262 events`.
fn profile_row(profile: &str, name: &str) -> Option<f64> {
    let row = profile
        .lines()
        .rfind(|line| line.trim_start().starts_with(name))?;
    let time = row.split(" for ").next()?.split_whitespace().next_back()?;
    let (number, unit) = time.split_at(time.find(|letter: char| letter.is_alphabetic())?);
    let scale = [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)]
        .into_iter()
        .find(|known| known.0 == unit)?
        .1;
    Some(number.parse::<f64>().ok()? * scale)
}

#[cfg(test)]
mod tests {
    use super::profile_row;

    #[test]
    fn reads_a_row_in_its_unit() {
        let profile = "  lexical lookup \u{1b}[1m:\u{1b}[0m 2.5s for 9 events\n lexical parsing : 500.0ms for 9 events";
        assert_eq!(profile_row(profile, "lexical lookup"), Some(2.5));
        assert_eq!(profile_row(profile, "lexical parsing"), Some(0.5));
        assert_eq!(profile_row(profile, "chart parsing"), None);
    }
}
