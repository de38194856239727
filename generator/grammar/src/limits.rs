//! The limits on a grammar as written. docs/limits.md lists them with those of the later stages.

/// Brackets of any kind inside each other, in rules and in Rust code.
pub const MAX_BRACKETS: usize = 128;
/// Tokens of Rust in one type, or in one expression with those around it.
pub const MAX_EXPRESSION: usize = 4000;
/// Groups and template arguments inside each other.
pub const MAX_GROUPS: usize = 64;
/// Elements in one alternative.
pub const MAX_ELEMENTS: usize = 10_000;
/// Kinds of token. Sets of them take a bit each, in every rule.
pub const MAX_TOKENS: usize = 10_000;
/// Rules, with the instances of templates and one or two for each group and suffix.
pub const MAX_RULES: usize = 20_000;
/// The numbers of `x{1,3}`. Each repeat is written out.
pub const MAX_COUNT: usize = 1024;
pub const MAX_LOOKAHEAD: usize = 32;
/// Any other number in a setting or an attribute.
pub const MAX_SETTING: usize = 2_000_000_000;
/// Elements in all instances of templates together.
pub const MAX_EXPANSION: usize = 100_000;
/// How deep an element may nest once the arguments of templates are put in.
pub const MAX_EXPANDED_DEPTH: usize = 128;
/// Parts of the type of one value.
pub const MAX_TYPE_SIZE: usize = 10_000;
/// Files that import each other in a row.
pub const MAX_IMPORT_DEPTH: usize = 32;
