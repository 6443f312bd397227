//! Why a line has no lattice.

use std::fmt;

/// Why there is no [`Scanner`](crate::Scanner), or no [`Lattice`](crate::Lattice) for a line. After
/// an error in one line, the scanner is ready for the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScanError {
    /// The grammar's tokenizer or mapping rules are missing or faulty.
    Grammar(String),
    /// The tokens are malformed.
    Input(String),
    /// The line is too long, or a rule does not come to an end on it.
    Limit(String),
}

pub(super) type Scanned<T = ()> = Result<T, ScanError>;

impl fmt::Display for ScanError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ScanError::Grammar(message) | ScanError::Input(message) | ScanError::Limit(message)) =
            self;
        f.write_str(message)
    }
}

impl std::error::Error for ScanError {}

impl ScanError {
    #[cold]
    pub(super) fn endless(rule: &str) -> Self {
        ScanError::Limit(format!(
            "the rule `{rule}` takes too long on this line; it may feed itself"
        ))
    }

    #[cold]
    pub(super) fn too_many(what: &str, limit: usize) -> Self {
        ScanError::Limit(format!("the line has more than {limit} {what}"))
    }
}

/// The work that one stage may still do on a line.
pub(super) struct Budget(pub usize);

impl Budget {
    #[inline]
    pub fn spend(&mut self, amount: usize, rule: &str) -> Scanned {
        match self.0.checked_sub(amount) {
            Some(left) => self.0 = left,
            None => return Err(ScanError::endless(rule)),
        }
        Ok(())
    }
}
