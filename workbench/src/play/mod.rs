//! The workbench: a page that asks for the views of a grammar as it is typed.

mod answer;
pub mod examples;
pub mod question;

pub use answer::answer;

pub const PAGE: &str = include_str!("page.html");
pub const STYLE: &str = include_str!("play.css");
pub const SCRIPT: &str = include_str!("play.js");
