//! Every limit and budget of the runtime, with its reason. `docs/errors-and-limits.md` lists those
//! that a user can meet. Sizes are in cells of four bytes unless they say otherwise.

// Structures

/// One structure. Appends and type constraints can make one grow for ever.
pub const STRUCTURE_CELLS: usize = 1 << 24;
/// A reference holds a distance in 30 bits with a sign. No operation that respects
/// `STRUCTURE_CELLS` comes near this.
pub const ADDRESSABLE_CELLS: usize = 1 << 29;
/// Unification leaves dead cells behind. A structure sheds them once it is this many times as
/// large as it was when it last did, so that the copying costs a constant share of the work.
pub const GROWTH_BEFORE_COMPACTION: usize = 8;
/// Below this size, dead cells cost less than a copy without them.
pub const SMALLEST_COMPACTED: usize = 1 << 13;
/// Spare room in a copy that is about to be changed, which saves moving it as it grows.
pub const SPARE_CELLS: usize = 256;
/// The memory that each thread keeps for unifying. A sign of the largest grammars takes a tenth.
pub const WORKSPACE_CELLS: usize = 1 << 14;
/// Features in a path of the quick check. Clashes further down are rare.
pub const CHECKED_PATH_LENGTH: usize = 12;
/// Nodes of one structure whose quick check is kept, beside its root: the daughters of a rule.
pub const CHECKED_NODES: usize = 3;
/// Steps of waking appends before the first look for an endless loop. Most end long before.
pub const STEPS_BEFORE_LOOP_CHECK: usize = 64;
/// Dead ends of the search that compares waiting appends, which is exponential at worst.
pub const SUBSUMPTION_DEAD_ENDS: usize = 1 << 12;
/// Pairs of nodes that `may_unify` compares. It does not see sharing, so it could otherwise visit
/// a node exponentially often.
pub const MAY_UNIFY_STEPS: usize = 400;
/// Levels of indentation in print. Without a limit the output grows with the square of the depth.
pub const PRINTED_DEPTH: usize = 100;

// Lookup

/// Stems tried for one form. A rule that shortens a form and feeds itself gives endlessly many.
pub const STEMS: usize = 1 << 14;
/// The bytes of those stems together.
pub const STEM_BYTES: usize = 1 << 26;
/// Up to this many stems are compared one by one, which is quicker than a hash table.
pub const STEMS_WITHOUT_TABLE: usize = 24;
/// Forms that a quick search for a way from a stem to the word visits, before a thorough one takes
/// over. The quick one would go round a cycle for ever.
pub const DEPTH_FIRST_STEPS: usize = 32;
/// Lengths that the runs of patterns may try, for one lookup or one generated form. Runs side by
/// side can divide a long form in very many ways.
pub const RUN_STEPS: usize = 1 << 25;
/// Ways of writing one query that are looked up, and steps of the search for them. Each `ss` may
/// be a `ß`, so they multiply.
pub const VARIANTS: usize = 1 << 10;
pub const VARIANT_STEPS: usize = 1 << 16;
/// Steps of the search for a form's affix sequences. An affix that changes nothing makes them
/// endless.
pub const SEQUENCE_STEPS: usize = 256;

// Deriving words

/// Spare room in a rule's input, for what the rule adds.
pub const RULE_ROOM: usize = 896;
/// What all runs of one rule on one word may copy. Its choices multiply.
pub const APPLICATION_CELLS: usize = 1 << 26;
/// What a search may keep. An infinite lexicon has no last word.
pub const HELD_CELLS: usize = 1 << 26;
/// What a search may derive between two words. Endless words may all be rejected.
pub const WASTED_CELLS: usize = 1 << 25;
/// What a word counts for in those two, beside its cells.
pub const WORD_OVERHEAD: usize = 64;
/// What ordering tied appends counts for, for each cell: it hashes each node several times.
pub const ORDERING_COST: usize = 8;
/// Rules after which a word that is never made canonical sheds its dead cells.
pub const RULES_BETWEEN_COMPACTIONS: usize = 16;

// Delay

/// Words that are derived to find what they share, where the compiler has not stored that.
pub const WORDS_TO_LIFT: usize = 256;
/// A word with more waiting appends or cells than these is a sign of endless, ever dearer words.
pub const APPENDS_TO_LIFT: usize = 32;
pub const CELLS_TO_LIFT: usize = 1 << 18;
/// Partial resolutions under way before the newest go first, which bounds their memory.
pub const PARTIAL_RESOLUTIONS: usize = 1 << 14;
/// Words that may be tried between two resolutions.
pub const FRUITLESS_WORDS: usize = 1 << 17;

// Running text

/// Words of which a scanner remembers whether they ask more of their tokens than their entries do,
/// and the most rules of such a word.
pub const KNOWN_WORDS: usize = 1 << 17;
pub const RULES_OF_A_KNOWN_WORD: usize = 16;

#[cfg(feature = "text")]
pub use text::*;

#[cfg(feature = "text")]
mod text {
    /// One sentence. Some rules of real tokenizers take time with the square of its length.
    pub const LINE_BYTES: usize = 1 << 16;
    pub const LINE_TOKENS: usize = 1 << 12;
    /// Each number of tags gives tokens of other skeletons.
    pub const TOKEN_TAGS: usize = 64;
    /// A line after the tokenizer's rules, one of which may lengthen it without end.
    pub const REWRITTEN_BYTES: usize = 1 << 20;
    /// The bytes that the tokenizer may search in one line. A repeated group may never settle.
    pub const TOKENIZER_WORK: usize = 1 << 26;
    /// What a search or a match counts for in that, beside its bytes.
    pub const SEARCH_OVERHEAD: usize = 256;
    /// One search with an expression that looks around or refers back.
    pub const BACKTRACKING_STEPS: usize = 1 << 20;
    /// One compiled expression. The compiler's limit on its size keeps it below this.
    pub const EXPRESSION_BYTES: usize = 1 << 28;
    /// Tokens that mapping may make for each that comes in, as a rule may feed itself. A short line
    /// counts as longer by `SPARE_TOKENS`, since a rule may split a token letter by letter.
    pub const REWRITES_OF_A_TOKEN: usize = 256;
    pub const SPARE_TOKENS: usize = 32;
    /// The tokens that are left in the end.
    pub const MAPPED_TOKENS: usize = 1 << 15;
    /// The strings that mapping rules may write in one line.
    pub const MAPPED_BYTES: usize = 1 << 24;
    /// Edges that the rules of one stage may look at in one line. Their spots multiply.
    pub const MATCHING_STEPS: usize = 1 << 28;
    /// What a whole match counts for in that: one of tokens, and one of words.
    pub const STEPS_OF_A_MATCH: usize = 32;
    pub const STEPS_OF_A_UNIFICATION: usize = 1024;
    /// What a cell or a byte counts for where it is kept to explain a line.
    pub const TRACE_COST: usize = 8;
    /// What a scanner unifies for its index of mapping rules before it starts a new one. One line
    /// may take as much again. The largest grammars need a fifth.
    pub const INDEXED_CELLS: usize = 1 << 24;
    /// What a scanner keeps on how entries take tokens before it forgets it all.
    pub const ADMISSION_CELLS: usize = 1 << 22;
    /// Tokens in a stem. Without spaces between them, nothing else ends a run.
    pub const TOKENS_OF_A_STEM: usize = 32;
    /// Runs that are looked up from one token on, and choices among the tokens of one run. In a
    /// lattice, both grow exponentially with the run's length.
    pub const RUNS_FROM_A_TOKEN: usize = 1 << 10;
    pub const CHOICES_OF_TOKENS: usize = 1 << 12;
    pub const LINE_ENTRIES: usize = 1 << 18;
    /// The words of one entry that filtering looks at. They may have no end.
    pub const FILTERED_WORDS: usize = 1 << 10;
}
