//! What casts doubt on a result of a study.

use std::fmt;
use std::ops::BitOr;

/// What casts doubt on a result of a study. It displays as the names of the set flags, separated by spaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StudyFlags {
    /// The stated error is above the accuracy asked for, since memory, time or a stop ended the refinement.
    pub inaccurate: bool,
    /// The stated error cannot be trusted, as with too few grids or a metal. A warning says why.
    pub uncertain_error: bool,
    /// The progress callback stopped the study.
    pub stopped: bool,
}

impl StudyFlags {
    /// Whether any flag is set.
    pub fn any(self) -> bool {
        self != Self::default()
    }
}

impl BitOr for StudyFlags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            inaccurate: self.inaccurate || other.inaccurate,
            uncertain_error: self.uncertain_error || other.uncertain_error,
            stopped: self.stopped || other.stopped,
        }
    }
}

impl fmt::Display for StudyFlags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags =
            [(self.inaccurate, "inaccurate"), (self.uncertain_error, "uncertain_error"), (self.stopped, "stopped")];
        f.write_str(
            &flags.into_iter().filter_map(|(is_set, name)| is_set.then_some(name)).collect::<Vec<_>>().join(" "),
        )
    }
}
