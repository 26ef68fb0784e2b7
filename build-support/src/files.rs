//! Finding source files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::explain;

/// The files below `folder` with one of `extensions`, sorted.
///
/// Hidden files and folders are left out: editors keep their locks and backups in such.
pub fn find_files(folder: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> = Vec::new();
    let mut seen: HashSet<PathBuf> = HashSet::new();
    let mut waiting: Vec<PathBuf> = vec![folder.to_path_buf()];
    while let Some(folder) = waiting.pop() {
        // Links can form a cycle.
        if !seen.insert(folder.canonicalize().map_err(explain("read", &folder))?) {
            continue;
        }
        let mut paths: Vec<PathBuf> = fs::read_dir(&folder)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
            .map_err(explain("read", &folder))?;
        paths.retain(|path| !is_hidden(path));
        // Real folders are taken before links to them.
        paths.sort_by_key(|path| (!path.is_symlink(), path.clone()));
        for path in paths {
            if path.is_dir() {
                waiting.push(path);
            } else if extensions
                .iter()
                .any(|wanted| path.extension() == Some(wanted.as_ref()))
            {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

fn is_hidden(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// `path` with `/` between its parts, so that output is the same on every system.
pub fn slash_path(path: &Path) -> String {
    path.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_nested_files_in_order_and_no_hidden_ones() {
        let root = crate::scratch_folder("find");
        fs::create_dir_all(root.join("b/.git")).unwrap();
        for name in ["z.x", "b/a.x", "b/.#a.x", "b/.git/c.x", "a.rs"] {
            fs::write(root.join(name), "").unwrap();
        }
        #[cfg(unix)]
        std::os::unix::fs::symlink(&root, root.join("b/cycle")).unwrap();
        let found = find_files(&root, &["x"]).unwrap();
        assert_eq!(found, [root.join("b/a.x"), root.join("z.x")]);
        fs::remove_dir_all(&root).unwrap();
        let message = find_files(&root, &["x"]).unwrap_err().to_string();
        assert!(message.starts_with(&format!("cannot read {}", root.display())));
    }
}
