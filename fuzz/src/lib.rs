//! The checks that the fuzz targets share. Each panics if foresee breaks a promise of its manual.

pub mod completion;
pub mod errors;
pub mod languages;
pub mod readers;
