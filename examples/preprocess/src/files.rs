//! The files that `REQUIRE` reads. The parser itself opens none.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

pub struct Files {
    main: PathBuf,
    /// Names and texts, by canonical path. The limits on pushed text need one name for one file.
    known: HashMap<PathBuf, (String, String)>,
}

impl Files {
    pub fn new(main: &Path) -> Self {
        Self {
            main: main.into(),
            known: HashMap::new(),
        }
    }

    /// The name and text of `path`, which is relative to the file that it is written in.
    pub fn read(
        &mut self,
        path: &str,
        written_in: Option<&str>,
    ) -> Result<(String, String), String> {
        let mut full: PathBuf = written_in.map_or(self.main.clone(), PathBuf::from);
        full.pop();
        full.push(path);
        self.load(&full)
            .map_err(|error| format!("cannot read {}: {error}", full.display()))
    }

    fn load(&mut self, path: &Path) -> io::Result<(String, String)> {
        let key = path.canonicalize()?;
        if let Some(file) = self.known.get(&key) {
            return Ok(file.clone());
        }
        let file = (path.display().to_string(), llpt_runtime::read_text(path)?);
        self.known.insert(key, file.clone());
        Ok(file)
    }
}
