//! Every limit and budget of the compiler, with its reason. `docs/errors-and-limits.md` lists those
//! that a user can meet.

// Files

/// Bytes in one file. It is held in memory, and a `Span` counts its bytes in 32 bits.
pub const FILE_BYTES: u64 = 256 << 20;
/// Bytes in all files together, counting a file each time it is included. Includes multiply.
pub const TOTAL_BYTES: u64 = 1 << 30;
/// Bytes at the start of a file in which a declared encoding is looked for. It stands in the first
/// two lines, but a file may have no line ends.
pub const ENCODING_DECLARATION_BYTES: usize = 2048;
/// Lines of a table in which its header is looked for. Only titles come before it.
pub const TABLE_TITLE_LINES: usize = 100;

// Reading

/// Levels of brackets, templates and includes. The readers and all walks over terms recurse.
pub const NESTING: usize = 256;
/// Elements of a written list, and features of a written path. Each is a level of a structure.
pub const LIST_LENGTH: usize = 100_000;
/// Terms in one statement, with its templates filled in. Templates can double it at each level.
pub const STATEMENT_TERMS: usize = 1_000_000;
/// Terms in the whole grammar, with its templates filled in. All are in memory at once.
pub const TOTAL_TERMS: usize = 30_000_000;
/// A long string counts as one more term for this many bytes, since each use copies it.
pub const BYTES_PER_TERM: usize = 64;
/// Lines that a TDL string, pattern or letter set may run over before it counts as not closed.
pub const TDL_STRING_LINES: usize = 50;
/// Letters in which the `:=` after a TDL name is looked for, so that reading stays linear.
pub const TDL_DEFINED_NAME_LENGTH: usize = 256;

// Spelling

/// Letters on one side of an affix pattern. Each lookup may match them all.
pub const PATTERN_LENGTH: usize = 256;
/// Spellings that one pattern leaves open through wild cards and unbound letter sets. They
/// multiply, and each is tried.
pub const PATTERN_CHOICES: usize = 10_000;
/// Distinct letter sets and runs in one pattern. A piece has eight bits for its variable.
pub const PATTERN_VARIABLES: usize = 256;
/// Letter sets and maps together. A piece has 21 bits for one.
pub const LETTER_SETS: usize = 1 << 19;
/// Bytes of the forms on the way to a rule whose patterns cannot be undone. All are listed.
pub const LISTED_FORM_BYTES: usize = 1 << 26;
/// Bytes in a stem or an irregular form. A longer one comes of a missing quote or separator.
pub const WORD_BYTES: usize = 65_536;

// The signature

/// Types, added meets included. A cell has 16 bits for its type.
pub const TYPES: usize = 65_000;
/// Meets that the compiler adds. A hierarchy can need exponentially many.
pub const ADDED_MEETS: usize = 30_000;
/// Steps of the search for missing meets, after which a hierarchy counts as too tangled.
pub const MEET_SEARCH_STEPS: usize = 1 << 30;
/// Ancestors of all types with several parents together. That search keeps them in memory.
pub const MEET_SEARCH_ANCESTORS: usize = 1 << 25;
/// Features in the grammar. The table of slots has a byte for each, for each set of features.
pub const FEATURES: usize = 4_000;
/// Features of one type. A slot is stored in a byte.
pub const TYPE_FEATURES: usize = 250;
/// Distinct sets of features that types have. A cell has 14 bits for its layout.
pub const FEATURE_SETS: usize = 16_000;

// Structures

/// Alternatives that the disjunctions of one statement multiply out to. Each is built.
pub const ALTERNATIVES: usize = 4_096;
/// Nodes in one type's constraint, entry, rule or instance. Types that hold each other can double
/// it at each level.
pub const STRUCTURE_NODES: usize = 2_000_000;
/// Four-byte cells that all alternatives of one entry, rule or instance take together. All are in
/// memory at once.
pub const STATEMENT_CELLS: usize = 1 << 24;
/// Bytes of all stored structures together. They become part of a program.
pub const TABLE_BYTES: usize = 1 << 30;
/// Cells that the closed-world check may copy for one structure. It is exponential at worst.
pub const CLOSED_WORLD_CELLS: usize = 1 << 20;
/// What a copy counts for in that budget beside its cells, so that small ones are not free.
pub const CLOSED_WORLD_COPY_OVERHEAD: usize = 16;
/// Choices of species that the closed-world check may have open at once. It recurses on each.
pub const CLOSED_WORLD_DEPTH: usize = 200;

// Messages

/// Errors after which a compilation stops looking for more. Later ones mostly follow from these.
pub const ERRORS: usize = 200;
/// Warnings of one kind that are shown; a last one tells how many more there are.
pub const WARNINGS_OF_A_KIND: usize = 50;
/// Places fewer than this many lines apart share an excerpt of their file.
pub const EXCERPT_LINES: usize = 40;
/// Letters of a name for which a similar one is looked for. Comparing two names is quadratic.
pub const COMPARED_NAME_LENGTH: usize = 100;
/// Edits between a name and one that is suggested for it. With more, it is another name.
pub const MISSPELLED_LETTERS: usize = 4;
/// Letters of a token that a message quotes. A token can be as long as its file.
pub const SHOWN_TOKEN_LETTERS: usize = 40;
/// Features that are shown at each end of a very long path.
pub const SHOWN_PATH_END: usize = 12;
/// Links of a cycle of types that are marked. A cycle can hold every type.
pub const SHOWN_CYCLE_LINKS: usize = 8;
/// Names of left-out entries and rules that a message lists. One unknown type can hit thousands.
pub const SHOWN_LEFT_OUT: usize = 8;
/// Species of a type that a message lists. There may be thousands.
pub const SHOWN_SPECIES: usize = 8;
/// Paths to a clashing value along which its origin is looked for. Sharing can give a node
/// exponentially many.
pub const CLASH_PATHS: usize = 24;
/// Nodes that are visited for each path wanted, since many routes repeat a path already found.
pub const STEPS_PER_PATH: usize = 16;
/// Types and terms that one search for a value's origin may look at. It only adds to a message.
pub const ORIGIN_STEPS: usize = 200_000;

// Rules

/// Lexical rules. The follow relation compares each with each.
pub const RULES: usize = 4_000;
/// Paths that the output description of one rule mentions, over all its alternatives. Each
/// becomes code.
pub const MENTIONED_PATHS: usize = 50_000;
/// The length of the written paths that are kept for warnings. Longer ones are hardly read.
pub const KEPT_PATH_LENGTH: usize = 64;

// The method. Past any of these the compiler proves less, and the words stay the same.

/// Cells that expansion may go through for a whole lexicon, and lifting again. Counting cells and
/// not time makes the result the same on every machine.
pub const BUDGET: usize = 80_000_000;
/// The budget is shared among at least this many shapes, so that a small grammar compiles quickly.
pub const FEWEST_SHARES: usize = 160;
/// The shares that a shape may spend on forms with at most one affix, which most of a text has.
/// For each step of rarity it is half as much, down to an eighth.
pub const SHARES_FOR_COMMON_FORMS: usize = 4;
/// What applying a rule counts for in the budget, beside the cells of its result.
pub const APPLICATION_COST: usize = 100;
/// What ruling a rule out by types alone counts for.
pub const QUICK_CHECK_COST: usize = 25;
/// What a branch of a lifted structure counts for.
pub const BRANCH_COST: usize = 100;
/// What each cell of a lifted structure counts for: it is generalized, compared and stored.
pub const LIFTED_CELL_COST: usize = 10;
/// Words that a state keeps apart before it keeps only their generalization. Disjunctions multiply.
pub const WORDS_OF_A_STATE: usize = 32;
/// Sequences of affixes that are lifted for one shape, and their length. A cycle of affixes makes
/// endlessly many.
pub const LIFTED_SEQUENCES: usize = 256;
pub const LIFTED_SEQUENCE_LENGTH: usize = 24;
/// Forms that one sequence of affixes is followed to. Irregular forms and wild cards multiply.
pub const FORMS_OF_A_SEQUENCE: usize = 16;
/// Bytes of a form that is followed further. A rule that doubles a form can feed itself.
pub const FOLLOWED_FORM_BYTES: usize = 1 << 10;
/// Types that a branch is tested by, and nodes that are visited to find them. The tests nearest the
/// root are kept; without the others a rule runs and then fails.
pub const BRANCH_TESTS: usize = 48;
pub const BRANCH_VISITS: usize = 2_000;
/// Links of an outlook, and the length of their paths. A cycle can lengthen a path in each round.
pub const OUTLOOK_LINKS: usize = 64;
pub const OUTLOOK_PATH_LENGTH: usize = 16;
/// Elements that later rules may take from a list before it counts as shrinking without end.
pub const OUTLOOK_LOSS: i32 = 16;

/// The depth to which a lifted structure is searched for open lists.
pub const VALENCE_DEPTH: usize = 12;
/// Words and phrases that the quick check is chosen for. More hardly change the choice.
pub const SAMPLED_SIGNS: usize = 512;
/// The budget for finding one of those words, which is a few rules from its entry.
pub const SAMPLE_BUDGET: usize = 2_000;
/// Paths that are considered for it: those that the most daughters spell out.
pub const CANDIDATE_PATHS: usize = 512;
/// How often each clash of the sample is to be shown, as far as the check has room.
pub const COVER_ROUNDS: usize = 2;
/// Pairs of a daughter and a rule that are unified for the rule filter.
pub const FILTERED_PAIRS: usize = 1 << 20;

// Tables and code

/// Choices of the letters that one pattern changes or repeats, if the automaton of endings is to
/// undo it. They multiply. Lookup matches a pattern with more.
pub const ENDING_CASES: usize = 1 << 10;
/// Partial matches that building that automaton may advance. Past that, lookup matches patterns
/// instead.
pub const ENDING_WORK: usize = 1 << 22;
/// Transitions that the automaton of affixes may look at. Past that it accepts any order.
pub const AFFIX_ORDER_WORK: usize = 1 << 21;
/// Spelling rules in a row that are counted before a word counts as having any number.
pub const COUNTED_SPELLING_RULES: usize = 32;
/// A shorter constraint is stored whole: packing it would save less than unpacking it costs.
pub const SHORTEST_PACKED_CONSTRAINT: usize = 128;
/// Statements of one function. rustc takes more than linear time on a long one, so a longer
/// program stays in its table.
pub const FUNCTION_STATEMENTS: usize = 600;
/// Statements of all patch functions, and of all predicates. rustc takes about a second for this
/// many, so the less used ones stay in their tables.
pub const PATCH_STATEMENTS: usize = 2_000;
pub const PREDICATE_STATEMENTS: usize = 20_000;
/// Clauses that several predicates share before they get a function of their own.
pub const SHORTEST_SHARED_CLAUSES: usize = 3;

// Warnings. Past any of these a warning is missed or says less.

/// Shapes on which an unused rule is tried. Those with the most entries stand for the others.
pub const SHAPES_FOR_A_CLASH: usize = 200;
/// Bytes of the forms that are spelled in the search for a rule whose patterns match nothing.
pub const SPELLED_BYTES: usize = 1 << 20;
/// Stems that are made up for a pattern in the search for one on which it wins.
pub const PATTERN_TRIALS: usize = 1 << 15;
/// Other paths to a changed value that are checked for a cut reentrancy.
pub const CUT_PATHS: usize = 8;
/// Rounds after which a cycle that still applies, to words that still grow, counts as endless.
pub const ENDLESS_ROUNDS: usize = 24;
/// Results of one round that are taken on to the next.
pub const WORDS_OF_A_ROUND: usize = 4;
/// Cycles tried for one shape, and shapes tried for one cycle.
pub const CYCLE_TRIALS: usize = 16;
/// A word of a round may be this many times as large as its entry, and this many cells more.
pub const ROUND_GROWTH: usize = 64;
pub const ROUND_CELLS: usize = 100_000;

// What `lr` shows

/// The least budget for expanding the one entry that `explain` shows.
pub const EXPLAINED_ENTRY_BUDGET: usize = BUDGET / 4;
/// Stems that `why-not` tries, and sequences of rules that it follows for one entry.
pub const ATTEMPTED_FORMS: usize = 512;
pub const ATTEMPTED_SEQUENCES: usize = 256;
/// Results of one sequence of rules that are followed further.
pub const REPLAYED_RESULTS: usize = 4_096;
/// Elements of a list that its summary names.
pub const SHOWN_ELEMENTS: usize = 8;
/// A feature that comes more often than this in a row is written once, with its count.
pub const SHOWN_FEATURE_RUN: usize = 3;

// The driver

/// Descriptions are walked recursively, and neither rustc's stack nor a caller's is known.
/// `NESTING` levels take under 2 MiB without optimization; more would count against `ulimit -v`.
pub const STACK_BYTES: usize = 16 << 20;
/// The address space that glibc's allocator claims for a new thread; it gives half of it back.
pub const ARENA_BYTES: usize = 128 << 20;
/// More threads gain little, and each has such a stack.
pub const THREADS: usize = 8;
/// Bytes in a folder of kept compilations. That is room for about twenty grammars of the ERG's size.
pub const CACHE_BYTES: u64 = 512 << 20;
/// What the smallest file counts for there, so that their number is bounded too.
pub const CACHE_FILE_BYTES: u64 = 64 << 10;
/// An unoptimized compilation that takes longer than this is worth a warning.
pub const SLOW_BUILD: std::time::Duration = std::time::Duration::from_secs(5);

// Running text

/// Bytes of its tables from which a program that reads no text cuts them off. To do that, rustc has
/// to copy all other tables.
pub const SMALLEST_CUT_TEXT_TABLES: usize = 1 << 11;
/// The bytes of a regular expression, and its letters and classes once its counts are written out.
pub const EXPRESSION_SIZE: usize = 1 << 14;
/// Its groups within groups. The engine adds some levels of its own, and allows 64.
pub const EXPRESSION_NESTING: usize = 24;
/// Sets of letters that are tested before an expression is run. More would rule out little more.
pub const NEEDED_LETTERS: usize = 4;
/// Types with their paths that are searched for what a mapping rule inherits. Types that name each
/// other twice over have exponentially many paths.
pub const TYPES_OF_A_MAPPING_RULE: usize = 1 << 14;
