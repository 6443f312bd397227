//! What the fuzz targets share. `run.sh` runs one.

#[path = "../tests/suite/exercise.rs"]
pub mod exercise;
#[path = "../tests/suite/text/exercise.rs"]
pub mod text;

/// Takes the contents of the files `names`, separated by form feeds, and compiles the first.
pub fn compile_files(names: &[&str], bytes: &[u8]) {
    // Without a slash, a grammar can name no file outside its own folder.
    if bytes.contains(&b'/') {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in names.iter().zip(bytes.split(|&byte| byte == b'\x0c')) {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    exercise::grammar(&folder.path().join(names[0]));
}
