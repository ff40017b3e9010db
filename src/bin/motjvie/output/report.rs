//! What a run tells its user, kept so that it can be saved beside the results.

use std::fmt::Display;

use motjvie::Solver;

use crate::console;

#[derive(Default)]
pub struct Report {
    text: String,
    /// The solver's warnings that were passed on.
    passed_on: usize,
    has_failed: bool,
}

impl Report {
    fn keep(&mut self, line: String, print: fn(String)) {
        self.text.extend([&line, "\n"]);
        print(line);
    }

    pub fn say(&mut self, line: String) {
        self.keep(line, console::say);
    }

    pub fn warn(&mut self, doubt: impl Display) {
        self.keep(format!("warning: {doubt}"), console::note);
    }

    pub fn fail(&mut self, cause: impl Display) {
        self.keep(format!("error: {cause}"), console::note);
        self.has_failed = true;
    }

    /// Prints the warnings that the solver has gained since the last call.
    pub fn pass_on_warnings(&mut self, solver: &Solver) {
        for warning in solver.warnings().into_iter().skip(self.passed_on) {
            self.passed_on += 1;
            // The solver keeps one doubtful fit, whereas the command tells each under its trace's name.
            if warning.kind != motjvie::WarningKind::DoubtfulFit {
                self.warn(warning.message);
            }
        }
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    pub fn text(&self) -> &str {
        &self.text
    }
}
