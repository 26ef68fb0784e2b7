//! The parts of the `llpt` command that its fuzz targets call. They may change in any release.

#[doc(hidden)]
pub mod import;
