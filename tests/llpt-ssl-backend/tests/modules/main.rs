//! The S/SL backend passes the LALR backend's own tests of actions and depth.

#![deny(warnings)]

extern crate alloc;
extern crate self as llpt_tests_llpt_modules;

llpt_runtime::include_grammar!(mod actions);
llpt_runtime::include_grammar!(mod calc);
llpt_runtime::include_grammar!(mod hooks);
llpt_runtime::include_grammar!(mod lalr_hooks);
llpt_runtime::include_grammar!(mod shapes);

#[path = "../../../llpt-modules/tests/modules/actions.rs"]
mod action_tests;
#[path = "../../../llpt-modules/tests/modules/depth.rs"]
mod depth_tests;
mod hook_tests;

#[test]
fn a_module_holds_no_lr_table() {
    let has_gotos = |parser: &str| parser.contains("gotos:") || parser.contains("actions:");
    let ssl = include_str!(concat!(env!("OUT_DIR"), "/llpt/hooks.llpt.parser.rs"));
    let lalr = include_str!(concat!(env!("OUT_DIR"), "/llpt/lalr_hooks.llpt.parser.rs"));
    assert_eq!((has_gotos(ssl), has_gotos(lalr)), (false, true));
}
