//! A grammar's files in a temporary folder.

use std::fs;
use std::path::{Path, PathBuf};

use lr_compiler::{Compiled, Error, Options};
use tempfile::TempDir;

pub struct Folder {
    folder: TempDir,
    first: PathBuf,
}

impl Folder {
    /// The first file is the one to compile.
    pub fn with(files: &[(&str, impl AsRef<[u8]>)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, content) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        let first = folder.path().join(files[0].0);
        Folder { folder, first }
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn compile(&self, options: &Options) -> Result<Compiled, Error> {
        lr_compiler::compile(&self.first, options)
    }
}
