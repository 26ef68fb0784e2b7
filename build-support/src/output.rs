//! Writing generated files.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::explain;

/// A folder of generated files, named by paths relative to it.
#[derive(Debug)]
pub struct OutputFolder {
    root: PathBuf,
}

impl OutputFolder {
    /// The folder need not exist yet.
    pub fn new(root: PathBuf) -> Self {
        Self { root }
    }

    /// Writes the file unless it holds `text` already, so that its age stays true.
    pub fn write(&self, name: &str, text: &str) -> io::Result<()> {
        if self.read(name).is_some_and(|old| old == text) {
            return Ok(());
        }
        let path = self.root.join(name);
        let folder: &Path = path.parent().unwrap_or(&self.root);
        fs::create_dir_all(folder).map_err(explain("create", folder))?;
        fs::write(&path, text).map_err(explain("write", &path))
    }

    /// What an earlier run wrote.
    pub fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.root.join(name)).ok()
    }

    /// Removes the file if it is there.
    pub fn remove(&self, name: &str) -> io::Result<()> {
        let path = self.root.join(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            result => result.map_err(explain("remove", &path)),
        }
    }

    /// The names of the files with `extension`.
    pub fn list(&self, extension: &str) -> io::Result<Vec<String>> {
        if !self.root.exists() {
            return Ok(Vec::new());
        }
        let paths = crate::find_files(&self.root, &[extension])?;
        let names = paths
            .iter()
            .filter_map(|path| path.strip_prefix(&self.root).ok());
        Ok(names.map(crate::slash_path).collect())
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn only_changed_text_is_written() {
        let root = crate::scratch_folder("output");
        let folder = OutputFolder::new(root.join("out"));
        let path = root.join("out/a/b.rs");
        let age = || fs::metadata(&path).unwrap().modified().unwrap();
        folder.write("a/b.rs", "one").unwrap();
        let file = fs::File::options().write(true).open(&path).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();

        folder.write("a/b.rs", "one").unwrap();
        assert_eq!(age(), SystemTime::UNIX_EPOCH);
        folder.write("a/b.rs", "two").unwrap();
        assert_ne!(age(), SystemTime::UNIX_EPOCH);
        assert_eq!(folder.list("rs").unwrap(), ["a/b.rs"]);
        folder.remove("a/b.rs").unwrap();
        assert_eq!(folder.read("a/b.rs"), None);
        fs::remove_dir_all(&root).unwrap();
    }
}
