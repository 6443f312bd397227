//! The layers of both crates import one way, and so do the files within a layer.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::cargo_runs::files_under;

const RUNTIME: [&str; 10] = [
    "limits", "ids", "format", "graph", "spelling", "derive", "api", "text", "raw", "internal",
];
const COMPILER: [&str; 10] = [
    "source", "model", "read", "typing", "rules", "method", "emit", "text", "explain", "driver",
];

type Module = Vec<String>;

/// Every path in a file that starts with `crate` or `super`, from the crate's root.
fn imports(module: &Module, text: &str) -> Vec<Module> {
    let mut code = String::new();
    for line in text.lines().take_while(|line| *line != "mod tests {") {
        if !line.trim_start().starts_with("//") {
            // An inline module's `super` is its own file, and a macro's `$crate` is its caller's business.
            code += &line
                .replace("$crate", "")
                .replace("crate::declare_ids", "crate::ids")
                .replace("    use super::", "use self::");
            code.push(' ');
        }
    }
    let mut found = Vec::new();
    for (start, base) in [
        ("crate::", &module[..0]),
        ("super::", &module[..module.len() - 1]),
    ] {
        for (at, _) in code.match_indices(start) {
            let rest = &code[at + start.len()..];
            let path = &rest[..rest
                .find(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter))
                .unwrap()];
            let group = rest[path.len()..]
                .strip_prefix('{')
                .and_then(|rest| rest.split_once('}'));
            for last in group.map_or("", |group| group.0).split(',') {
                let whole = format!("{path}{}", last.trim());
                found.push(
                    base.iter()
                        .cloned()
                        .chain(whole.split("::").map(str::to_owned))
                        .collect(),
                );
            }
        }
    }
    found
}

/// For each file, the other files that it names.
fn dependencies(name: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(name)
        .join("src");
    let module_of = |path: &PathBuf| -> Module {
        let path = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = path.iter().map(|part| part.to_str().unwrap().to_owned());
        parts.filter(|part| part != "mod").collect()
    };
    let all: BTreeMap<Module, PathBuf> = files_under(&root)
        .into_iter()
        .map(|path| (module_of(&path), path))
        .collect();
    let file_of = |path: Module| {
        (1..=path.len())
            .rev()
            .map(|length| path[..length].to_vec())
            .find(|start| all.contains_key(start))
    };
    let is_product =
        |module: &Module| module[0] != "lib" && !module.iter().any(|part| part.contains("test"));
    let named = |(module, path): (&Module, &PathBuf)| {
        let imports = imports(module, &fs::read_to_string(path).unwrap());
        // What the root re-exports is the runtime's public interface.
        let files = imports
            .into_iter()
            .map(|path| file_of(path).unwrap_or(vec!["api".to_owned()]));
        (
            module.clone(),
            files.filter(|other| !module.starts_with(other)).collect(),
        )
    };
    all.iter()
        .filter(|(module, _)| is_product(module))
        .map(named)
        .collect()
}

fn check(name: &str, layers: &[&str]) {
    let mut dependencies = dependencies(name);
    let rank = |module: &Module| {
        layers
            .iter()
            .position(|layer| *layer == module[0])
            .unwrap_or_else(|| panic!("{module:?} is in no layer of {name}"))
    };
    for (module, others) in &dependencies {
        for other in others {
            assert!(rank(other) <= rank(module), "{module:?} imports {other:?}");
        }
    }
    let used = dependencies
        .values()
        .flatten()
        .map(rank)
        .collect::<BTreeSet<_>>();
    assert!(
        (0..7).all(|layer| used.contains(&layer)),
        "imports were not found"
    );

    while let Some(done) = dependencies
        .iter()
        .find(|(_, others)| others.iter().all(|other| !dependencies.contains_key(other)))
    {
        dependencies.remove(&done.0.clone());
    }
    assert!(
        dependencies.is_empty(),
        "a circle among {:?}",
        dependencies.keys()
    );
}

#[test]
fn the_runtime_imports_one_way() {
    check("lr-runtime", &RUNTIME);
}

#[test]
fn the_compiler_imports_one_way() {
    check("lr-compiler", &COMPILER);
}
