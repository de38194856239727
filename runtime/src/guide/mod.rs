#![doc = include_str!("start.md")]

#[doc = include_str!("tokens.md")]
pub mod step_1_tokens {}

#[doc = include_str!("rules.md")]
pub mod step_2_rules {}

#[doc = include_str!("operators.md")]
pub mod step_3_operators {}

#[doc = include_str!("conflicts.md")]
pub mod step_4_conflicts {}

#[doc = include_str!("ast.md")]
pub mod step_5_ast {}

#[doc = include_str!("errors.md")]
pub mod step_6_errors {}

#[doc = include_str!("recovery.md")]
pub mod step_7_recovery {}

#[doc = include_str!("tests.md")]
pub mod step_8_tests {}

#[doc = include_str!("shipping.md")]
pub mod step_9_shipping {}

#[doc = include_str!("cheat_sheet.md")]
pub mod cheat_sheet {}
