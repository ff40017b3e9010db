//! What a run tells its user, kept so that it can be saved beside the results.

use std::fmt::Display;

use super::folder::Folder;
use crate::error::{Error, Result};
use crate::job::{MessageKind, Messages};

pub struct Log {
    text: String,
    messages: Messages,
    failures: Vec<Error>,
}

impl Log {
    pub fn new(messages: &Messages) -> Self {
        Self { text: String::new(), messages: messages.clone(), failures: Vec::new() }
    }

    pub fn say(&mut self, line: String) {
        self.text.extend([&line, "\n"]);
        (self.messages)(MessageKind::Report, &line);
    }

    pub fn warn(&mut self, doubt: impl Display) {
        self.text += &format!("warning: {doubt}\n");
        (self.messages)(MessageKind::Warning, &doubt.to_string());
    }

    /// Keeps a failure for the end, so that the other results are still written.
    pub fn fail(&mut self, what: &str, cause: Error) {
        self.text += &format!("error: {what}: {cause}\n");
        self.failures.push(Error::new(cause.kind(), format!("{what}: {cause}")));
    }

    pub fn has_failed(&self) -> bool {
        !self.failures.is_empty()
    }

    /// Saves the report, and returns all failures as one.
    pub fn finish(mut self, folder: &Folder) -> Result<()> {
        let extent = if self.has_failed() { "What could be written is" } else { "The results are" };
        self.say(format!("\n{extent} in {}", folder.path().display()));
        if let Err(cause) = folder.write_text("report.txt", &self.text) {
            self.fail("the report", cause);
        }
        let all: Vec<_> = self.failures.iter().map(Error::to_string).collect();
        self.failures.first().map_or(Ok(()), |first| Err(Error::new(first.kind(), all.join("\n"))))
    }
}
