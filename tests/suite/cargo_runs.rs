//! Real builds: `trybuild` on the files in `macro/`, and Cargo on a copy of the crates in `user/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[test]
fn the_macro_shows_errors_and_warnings() {
    trybuild::TestCases::new().compile_fail("macro/*.rs");
}

struct Workspace {
    root: PathBuf,
    profile: &'static str,
}

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files_under(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

impl Workspace {
    fn new(profile: &'static str) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("user crates");
        if root.exists() {
            fs::remove_dir_all(&root).unwrap();
        }
        let project = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        for folder in ["user", "grammars"] {
            for source in files_under(Path::new(folder)) {
                let mut copy = root.join(source.strip_prefix(folder).unwrap());
                if copy
                    .extension()
                    .is_some_and(|extension| extension == "toml")
                {
                    copy.set_file_name("Cargo.toml");
                }
                let text = fs::read_to_string(source).unwrap();
                fs::create_dir_all(copy.parent().unwrap()).unwrap();
                fs::write(copy, text.replace("PROJECT", project.to_str().unwrap())).unwrap();
            }
        }
        fs::copy(project.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        fs::write(root.join("long/long.lr"), crate::limits::long_lists()).unwrap();
        Workspace { root, profile }
    }

    fn target(&self) -> PathBuf {
        self.root.with_file_name("user-target")
    }

    /// What it wrote to standard error, as the `Err` if it failed.
    fn cargo(&self, arguments: &[&str]) -> Result<String, String> {
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .args(["--offline", "--color=never", "--profile", self.profile])
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", self.target())
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&output.stderr).into_owned();
        if output.status.success() {
            Ok(log)
        } else {
            Err(log)
        }
    }

    fn build(&self) -> Result<String, String> {
        self.cargo(&["build", "--keep-going", "--workspace", "--exclude", "long"])
    }

    fn output_folder(&self) -> PathBuf {
        self.target().join(self.profile.replace("dev", "debug"))
    }

    fn run(&self, program: &str) -> String {
        let output = Command::new(self.output_folder().join(program))
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// Also that a second build then has nothing to do.
    #[track_caller]
    fn assert_builds_with(&self, form: &str) {
        self.build().unwrap_or_else(|log| panic!("{log}"));
        for program in ["by-macro", "by-script"] {
            let forms = self.run(program);
            assert!(
                forms.lines().any(|line| line == form),
                "{program} lacks `{form}`"
            );
        }
        let log = self.build().unwrap();
        assert!(!log.contains("Compiling by-"), "after `{form}`: {log}");
    }

    #[track_caller]
    fn assert_fails_with(&self, message: &str) {
        let log = self.build().unwrap_err();
        assert!(log.matches(message).count() >= 2, "{log}");
    }

    fn edit(&self, file: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.root.join(file)).unwrap();
        assert!(text.contains(old));
        fs::write(self.root.join(file), text.replace(old, new)).unwrap();
    }

    fn cache_files(&self) -> Vec<PathBuf> {
        let mut files = files_under(&self.output_folder());
        files.retain(|path| path.parent().unwrap().ends_with("lr-cache"));
        assert!(!files.is_empty());
        files
    }
}

/// The parts share their crates and their target folder, so they run one after the other.
#[test]
fn a_users_crates_build() {
    let workspace = Workspace::new("dev");
    workspace.assert_builds_with("went");
    generated_code_is_clean(&workspace);
    each_file_is_watched(&workspace);
    a_failed_build_is_tried_again(&workspace);
    the_cache_mends_itself(&workspace);
    long_lists_go_through_the_macro(&workspace);

    let workspace = Workspace::new("release");
    workspace.assert_builds_with("went");
    each_file_is_watched(&workspace);
    a_failed_build_is_tried_again(&workspace);
}

/// The crates deny all warnings and `clippy::pedantic`, and forbid unsafe code.
fn generated_code_is_clean(workspace: &Workspace) {
    let outcome = workspace.cargo(&["clippy", "--keep-going", "--workspace", "--exclude", "long"]);
    outcome.unwrap_or_else(|log| panic!("{log}"));
}

fn each_file_is_watched(workspace: &Workspace) {
    let included = "entry extra \"extra\" := word. type bool";
    for (file, old, new, form) in [
        ("full/main.lr", "\"fish\"", "\"dish\"", "dishes"),
        ("full/types.lr", "type bool", included, "extra"),
        ("full/verbs.csv", "cry,cry", "try,try", "tried"),
        ("full/irregulars.tsv", "went", "wend", "wend"),
        ("delphin/top.tdl", "\"cup\"", "\"pot\"", "tea pots"),
        ("delphin/irregs.tab", "mice", "mise", "mise"),
    ] {
        workspace.edit(file, old, new);
        workspace.assert_builds_with(form);
    }
}

fn a_failed_build_is_tried_again(workspace: &Workspace) {
    workspace.edit("full/types.lr", ":= word.", ":= wrod.");
    workspace.assert_fails_with("unknown type `wrod`");
    workspace.edit(
        "full/types.lr",
        ":= wrod.",
        ":= word. include \"later.lr\".",
    );
    workspace.assert_fails_with("there is no file");
    let later = "entry later \"later\" := word.";
    fs::write(workspace.root.join("full/later.lr"), later).unwrap();
    workspace.assert_builds_with("later");
}

fn the_cache_mends_itself(workspace: &Workspace) {
    for path in workspace.cache_files() {
        let bytes = fs::read(&path).unwrap();
        fs::write(path, &bytes[..bytes.len() / 2]).unwrap();
    }
    workspace.assert_builds_with("later");
    for path in workspace.cache_files() {
        fs::remove_file(path).unwrap();
    }
    workspace.assert_builds_with("later");
}

fn long_lists_go_through_the_macro(workspace: &Workspace) {
    let outcome = workspace.cargo(&["build", "--workspace"]);
    outcome.unwrap_or_else(|log| panic!("{log}"));
    assert_eq!(workspace.run("long"), "10001\n10001\n");
}
