//! The sizes past which a grammar is refused. `docs/errors-and-limits.md` lists them for users.

/// Bytes in one file.
pub const FILE_BYTES: u64 = 256 << 20;
/// Bytes in all files together, counting a file each time it is included.
pub const TOTAL_BYTES: u64 = 1 << 30;
/// Levels of brackets, templates and includes.
pub const NESTING: usize = 256;
/// Elements of a written list, and features of a written path.
pub const LIST_LENGTH: usize = 100_000;
/// Terms in one statement, with its templates filled in.
pub const STATEMENT_TERMS: usize = 1_000_000;
/// Terms in the whole grammar, with its templates filled in.
pub const TOTAL_TERMS: usize = 30_000_000;
/// Letters on one side of an affix pattern.
pub const PATTERN_LENGTH: usize = 256;
/// Spellings that one pattern leaves open through wild cards and unbound letter sets.
pub const PATTERN_CHOICES: usize = 10_000;
/// Bytes in a stem or an irregular form.
pub const WORD_BYTES: usize = 65_536;
/// Errors after which a compilation stops looking for more.
pub const ERRORS: usize = 200;
/// Alternatives that the disjunctions of one statement multiply out to.
pub const ALTERNATIVES: usize = 4_096;
/// Types, added meets included.
pub const TYPES: usize = 65_000;
/// Meets that the compiler adds.
pub const ADDED_MEETS: usize = 30_000;
/// Features in the grammar.
pub const FEATURES: usize = 4_000;
/// Features of one type.
pub const TYPE_FEATURES: usize = 250;
/// Distinct sets of features that types have.
pub const FEATURE_SETS: usize = 16_000;
/// Lexical rules.
pub const RULES: usize = 4_000;
/// Nodes in one type's constraint, entry, rule or instance.
pub const STRUCTURE_NODES: usize = 2_000_000;
/// Bytes of all stored structures together.
pub const TABLE_BYTES: usize = 1 << 30;
/// Four-byte cells that all alternatives of one entry, rule or instance take together.
pub const STATEMENT_CELLS: usize = 1 << 24;
/// Paths that the output description of one rule mentions, over all its alternatives.
pub const MENTIONED_PATHS: usize = 50_000;
