//! Takes a grammar, gives a crate outside the workspace that holds it, built as a user builds it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process;

pub struct SubjectCrate {
    folder: PathBuf,
    /// Whether its profile has Cargo optimize the macro.
    optimized: bool,
}

pub fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("the benchmark is a folder of the project")
}

impl SubjectCrate {
    /// Crates in one `scratch` folder share their built dependencies.
    pub fn write(scratch: &Path, grammar: &Path, optimized: bool) -> Result<Self> {
        let (root, folder) = (
            project_root(),
            scratch.join(if optimized {
                "subject"
            } else {
                "subject-default-profile"
            }),
        );
        fs::create_dir_all(folder.join("src/bin"))?;
        let (macros, runtime) = (root.join("lr-macros"), root.join("lr-runtime"));
        let mut manifest = format!(
            "[package]\nname = \"subject\"\nversion = \"0.0.0\"\nedition = \"2024\"\n\n[workspace]\n\n[dependencies]\n\
             lr-macros = {{ path = {macros:?} }}\nlr-runtime = {{ path = {runtime:?}, features = [\"serde\"] }}\nserde_json = \"1\"\n"
        );
        for profile in ["dev", "release"].into_iter().filter(|_| optimized) {
            manifest += &format!("\n[profile.{profile}.build-override]\nopt-level = 3\n");
        }
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        for program in ["answer", "list", "measure", "scan"] {
            let code = root.join(format!("bench/src/subject/{program}.rs"));
            let main = format!(
                "#[path = {code:?}]\nmod program;\n\nfn main() -> std::io::Result<()> {{\n    program::run(&subject::LEXICON)\n}}\n"
            );
            fs::write(folder.join(format!("src/bin/{program}.rs")), main)?;
        }
        let subject = SubjectCrate { folder, optimized };
        subject.set_library(&format!(
            "lr_macros::lexicon!({:?});\n",
            std::path::absolute(grammar)?
        ))?;
        Ok(subject)
    }

    fn library(&self) -> PathBuf {
        self.folder.join("src/lib.rs")
    }

    fn set_library(&self, code: &str) -> Result<()> {
        Ok(fs::write(self.library(), code)?)
    }

    fn cargo(&self, arguments: &[&str]) -> Result<f64> {
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        command
            .args(arguments)
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", self.folder.join("target"));
        Ok(process::run(&mut command)?.1)
    }

    pub fn profile_name(&self) -> &'static str {
        if self.optimized {
            "macro optimized"
        } else {
            "default profile"
        }
    }

    /// Builds a program and gives its path.
    pub fn build(&self, program: &str) -> Result<PathBuf> {
        let feature = (program == "scan").then_some("--features=lr-runtime/text");
        self.cargo(
            &[
                &["build", "--release", "--bin", program],
                feature.as_slice(),
            ]
            .concat(),
        )?;
        Ok(self
            .folder
            .join("target/release")
            .join(program)
            .with_extension(std::env::consts::EXE_EXTENSION))
    }

    /// The seconds of a release build with no cache and nothing built but the dependencies.
    pub fn clean_build(&self) -> Result<f64> {
        let code = fs::read_to_string(self.library())?;
        self.set_library("")?;
        self.cargo(&["build", "--release", "--lib"])?;
        self.set_library(&code)?;
        self.cargo(&["clean", "--release", "-p", "subject"])?;
        let cache = self.folder.join("target/release/deps/lr-cache");
        if cache.exists() {
            fs::remove_dir_all(cache)?;
        }
        self.cargo(&["build", "--release", "--bin", "answer"])
    }

    /// The seconds of `cargo check` after an edit to the file that holds the macro.
    pub fn check_after_edit(&self) -> Result<f64> {
        self.cargo(&["check", "--bin", "answer"])?;
        let code = fs::read_to_string(self.library())?;
        self.set_library(&format!("pub fn edited() {{}}\n{code}"))?;
        let seconds = self.cargo(&["check", "--bin", "answer"])?;
        self.set_library(&code)?;
        Ok(seconds)
    }
}
