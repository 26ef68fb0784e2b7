//! All that a parse gives, as text: the tree with its spans, the errors and the skipped text.

use llpt_runtime::{Child, ParseError, Parsed, Step, Tree, sexp, walk};

fn tree(root: Child<'_>) -> String {
    let spans = walk(&root).filter_map(|step| match step {
        Step::Enter(Child::Node(node), _) => Some(node.span()),
        Step::Enter(Child::Token(token), _) => Some(token.span()),
        _ => None,
    });
    format!("tree {} {:?}\n", sexp(root), spans.collect::<Vec<_>>())
}

fn error(error: &ParseError) -> String {
    format!(
        "error {error} {:?} {}\n",
        error.span(),
        error.is_incomplete()
    )
}

pub fn result(result: Result<impl Tree, ParseError>) -> String {
    result.map_or_else(|failure| error(&failure), |root| tree(root.as_child()))
}

pub fn parsed<T: Tree + Copy, N>(parsed: &Parsed<'_, T, N>) -> String {
    let mut text = parsed
        .tree()
        .map_or(String::new(), |root| tree(root.as_child()));
    text.extend(parsed.errors().iter().map(error));
    let skipped: Vec<_> = parsed.skipped().iter().map(|piece| piece.span()).collect();
    format!(
        "{text}skipped {skipped:?}, {} asides\n",
        parsed.asides().len()
    )
}
