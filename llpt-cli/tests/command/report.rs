use std::collections::HashSet;

use crate::folder::{Folder, assert_has};

/// The report with single spaces, so that the widths of columns do not matter.
fn listing(grammar: &str, exit_code: i32) -> String {
    let report = Folder::new().run("report -", grammar).exits(exit_code).out;
    let squeezed = |line: &str| line.split_whitespace().collect::<Vec<&str>>().join(" ") + "\n";
    report.lines().map(squeezed).collect()
}

#[test]
fn the_listing_has_every_section() {
    assert_has(
        &listing(crate::DANGLING_ELSE, 0),
        &[
            "\nstates 8\n",
            "\nparser table bytes ",
            "shift/reduce before ':'\nin state 4\n",
            "s (line 3)\n1 s: '?' s\n2 s: '?' s ':' s\n3 s: '.'\n",
            "'.' used in 3\n':' used in 2\n'?' used in 1 2\n$end used in 0\ns defined by 1 2 3; used in 0 1 2\n",
            "FIRST sets\n==========\n\ns '?' '.'\n",
            "context 2 ':' $end\n",
            "State 4\nitem 1 s: '?' s •\nitem 2 s: '?' s • ':' s\nscans context 2\n\
             on ':' shift, go to state 6\non $end reduce by 1\nconflict on ':' no reduction by 1\n",
        ],
    );
}

#[test]
fn what_precedence_has_settled_is_shown() {
    let grammar = "%nonassoc '<'\n%left '+'\n%%\ne: e '<' e | e '+' e | 'x' | ;";
    assert_has(
        &listing(grammar, 0),
        &[
            "'+' %left at level 2, line 2\n",
            "on '<' error\n",
            "precedence on '+' no shift\n",
            "precedence on '+' no reduction by 1\n",
            "e '<' '+' 'x' %empty\n",
        ],
    );
}

#[test]
fn a_wrong_expect_still_gets_its_states() {
    let grammar = format!("%expect 2\n{}", crate::DANGLING_ELSE);
    assert_has(&listing(&grammar, 1), &["shift/reduce before ':'"]);
}

#[test]
fn every_link_of_the_page_leads_to_one_place_in_it() {
    let folder = Folder::new();
    let page = folder.run("report sums.llpt --html", "").exits(0).out;
    let values = |attribute: &str| -> Vec<&str> {
        page.split(attribute)
            .skip(1)
            .filter_map(|rest| rest.split('"').next())
            .collect()
    };
    let (anchors, links) = (values(" id=\""), values("href=\""));
    let distinct: HashSet<String> = anchors.iter().map(|anchor| format!("#{anchor}")).collect();
    assert_eq!(distinct.len(), anchors.len());
    assert!(links.len() > 100 && links.iter().all(|&link| distinct.contains(link)));
    assert!(values("src=\"").is_empty());
    assert_eq!(page.matches("<svg").count(), 2);
    assert_eq!(folder.run("report sums.llpt --html", "").out, page);
}

#[test]
fn the_grammar_stays_text() {
    let grammar =
        "%whitespace \"<i>\"\n%token T '<b>&amp;'\n%%\na: '</svg><script>\x1b' T \"<!--\" ;";
    let page = Folder::new().run("report - --html", grammar).exits(0).out;
    for markup in ["<stdin>", "<i>", "<b>", "<script", "<!--", "\x1b"] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert_has(&page, &["script"]);
    assert_has(&listing(grammar, 0), &["'</svg><script>\\u{1b}'"]);
}
