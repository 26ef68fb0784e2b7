//! The S/SL backend passes the LALR backend's own tests of actions and depth.

extern crate llpt_tests_llpt_ssl_backend as llpt_tests_llpt_modules;

#[path = "../../../llpt-modules/tests/modules/actions.rs"]
mod actions;
#[path = "../../../llpt-modules/tests/modules/depth.rs"]
mod depth;
mod hooks;

#[test]
fn a_module_holds_no_lr_table() {
    let has_gotos = |parser: &str| parser.contains("gotos:") || parser.contains("actions:");
    let ssl = include_str!(concat!(env!("OUT_DIR"), "/llpt/hooks.llpt.parser.rs"));
    let lalr = include_str!(concat!(env!("OUT_DIR"), "/llpt/lalr_hooks.llpt.parser.rs"));
    assert_eq!((has_gotos(ssl), has_gotos(lalr)), (false, true));
}
