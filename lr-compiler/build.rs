//! Tells the compiler which build of itself it is: its cache must not outlive a change to its code.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

fn hash_folder(folder: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            hash_folder(&path, hasher)?;
        } else {
            fs::read(path)?.hash(hasher);
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    // The runtime is beside it in a checkout; a published version fixes the runtime's exactly.
    for folder in ["src", "../lr-runtime/src"]
        .map(Path::new)
        .into_iter()
        .filter(|folder| folder.is_dir())
    {
        println!("cargo::rerun-if-changed={}", folder.display());
        hash_folder(folder, &mut hasher)?;
    }
    println!("cargo::rustc-env=LR_SOURCE_HASH={:016x}", hasher.finish());
    println!(
        "cargo::rustc-env=LR_OPT_LEVEL={}",
        env::var("OPT_LEVEL").unwrap_or_default()
    );
    Ok(())
}
