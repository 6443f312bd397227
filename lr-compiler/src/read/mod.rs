//! The readers: grammar files in, the grammar model out.
