//! Every relative link of the README and the manual leads to a file, and to a heading in it.

use std::fs;
use std::path::{Path, PathBuf};

/// The lines outside fenced blocks.
fn prose(page: &Path) -> Vec<String> {
    let mut is_fenced = false;
    let text = fs::read_to_string(page).unwrap();
    let lines = text.lines().filter(|line| {
        is_fenced ^= line.starts_with("```");
        !is_fenced
    });
    lines.map(String::from).collect()
}

/// The anchor that GitHub gives to a line, if it is a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim();
    let mut anchor = title.to_lowercase().replace(' ', "-");
    anchor.retain(|character| character.is_alphanumeric() || "-_".contains(character));
    Some(anchor)
}

fn relative_links(line: &str) -> Vec<String> {
    let outside_code: String = line.split('`').step_by(2).collect();
    let after_texts = outside_code.split("](").skip(1);
    let links = after_texts.filter_map(|rest| Some(rest.split_once(')')?.0.to_string()));
    links.filter(|link| !link.contains("://")).collect()
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_path_buf(),
        _ => page.with_file_name(file),
    };
    let is_heading = |line: &String| anchor(line).is_some_and(|own| own == fragment);
    target.exists() && (fragment.is_empty() || prose(&target).iter().any(is_heading))
}

#[test]
fn relative_links_resolve() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let docs = fs::read_dir(root.join("docs")).unwrap();
    let mut pages: Vec<PathBuf> = docs.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|path| path.extension() == Some("md".as_ref()));
    pages.push(root.join("README.md"));

    let mut links: Vec<(&PathBuf, String)> = Vec::new();
    for page in &pages {
        for line in prose(page) {
            links.extend(relative_links(&line).into_iter().map(|link| (page, link)));
        }
    }
    assert!(links.len() > pages.len(), "the links were not found");
    links.retain(|(page, link)| !resolves(page, link));
    assert!(links.is_empty(), "broken links: {links:#?}");
}
