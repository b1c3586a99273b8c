//! What is wrong with a file, as data.

use std::fmt::{self, Display};
use std::ops::Range;

use crate::arrange::Arrange;
use crate::span::{Position, Span};

/// How bad a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Portability or tidiness.
    Note,
    /// The file loads, but something is missing or unsafe.
    Warning,
    /// The bytes are wrong: the owning program refuses the file, crashes, or drops content.
    Error,
}

impl Severity {
    /// `note`, `warning` or `error`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }

    /// The severity of that [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Note, Self::Warning, Self::Error]
            .into_iter()
            .find(|severity| severity.name() == name)
    }
}

impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A kind of fault. [`rules!`](crate::rules!) declares them.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The stable name, such as `index-out-of-range`.
    pub name: &'static str,
    /// The severity, unless a project sets another.
    pub severity: Severity,
    /// Whether it means that part of the file could not be read.
    pub is_damage: bool,
    /// What is wrong, in a sentence.
    pub what: &'static str,
    /// Why it matters.
    pub why: &'static str,
    /// How to put it right.
    pub fix: &'static str,
}

impl Rule {
    /// A rule that is not damage, from its name and its what, why and fix.
    pub const fn new(
        name: &'static str,
        severity: Severity,
        [what, why, fix]: [&'static str; 3],
    ) -> Self {
        Self {
            name,
            severity,
            is_damage: false,
            what,
            why,
            fix,
        }
    }

    /// The same rule, meaning that part of the file could not be read.
    pub const fn damage(self) -> Self {
        Self {
            is_damage: true,
            ..self
        }
    }
}

/// Declares rules as statics, and a list of them under the name that comes first.
#[macro_export]
macro_rules! rules {
    ($(#[$meta:meta])* $visibility:vis $list:ident; $(
        $rule:ident = $name:literal, $severity:ident $(, $damage:ident)? {
            what: $what:literal,
            why: $why:literal,
            fix: $fix:literal $(,)?
        }
    )*) => {
        $(#[$meta])*
        $visibility static $list: &[&$crate::Rule] = &[$(&$rule),*];
        $(
            #[doc = $what]
            $visibility static $rule: $crate::Rule =
                $crate::Rule::new($name, $crate::Severity::$severity, [$what, $why, $fix])
                    $(.$damage())?;
        )*
    };
}

/// The line of a text file that a finding is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    /// The line, or the part of a long one around the fault.
    pub text: String,
    /// The bytes of `text` to put a caret under.
    pub marked: Range<usize>,
}

/// One fault in one file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The kind of fault.
    pub rule: &'static Rule,
    /// What was expected and what was found. It may quote the file: escape it before showing it.
    pub message: String,
    /// The offending bytes.
    pub span: Span,
    /// The line and column, in a text file.
    pub position: Option<Position>,
    /// The offending line, in a text file.
    pub excerpt: Option<Excerpt>,
    /// What it is about, in terms that stay the same when the file is saved again.
    pub subject: Option<String>,
}

/// The findings of one file. Past a number for each rule they are only counted.
#[derive(Clone, Debug)]
pub struct Findings {
    kept: Vec<Finding>,
    /// All findings of each rule, kept or not. A file breaks few rules, so a list is quickest.
    counts: Vec<(&'static Rule, usize)>,
    kept_per_rule: usize,
}

impl Findings {
    /// An empty list that keeps `kept_per_rule` findings of each rule.
    pub const fn new(kept_per_rule: usize) -> Self {
        Self {
            kept: Vec::new(),
            counts: Vec::new(),
            kept_per_rule,
        }
    }

    /// An empty list that keeps as many findings as this one.
    pub(crate) const fn emptied(&self) -> Self {
        Self::new(self.kept_per_rule)
    }

    /// Records a fault. `message` is only formatted if the finding is kept.
    #[cold]
    pub fn report(
        &mut self,
        rule: &'static Rule,
        span: Span,
        message: impl Display,
    ) -> Reported<'_> {
        if self.add_to_count(rule, 1) > self.kept_per_rule {
            return Reported(None);
        }
        let message = message.to_string();
        self.kept.push(Finding {
            rule,
            message,
            span,
            position: None,
            excerpt: None,
            subject: None,
        });
        Reported(self.kept.last_mut())
    }

    /// Adds the findings of a later part of the file.
    pub fn append(&mut self, later: Self) {
        let omitted: Vec<_> = later.omitted().collect();
        for finding in later.kept {
            if self.add_to_count(finding.rule, 1) <= self.kept_per_rule {
                self.kept.push(finding);
            }
        }
        for (rule, count) in omitted {
            self.add_to_count(rule, count);
        }
    }

    /// Counts `more` findings of `rule`, and gives their new total.
    fn add_to_count(&mut self, rule: &'static Rule, more: usize) -> usize {
        for (known, count) in &mut self.counts {
            // Rules are statics, so their addresses tell them apart without comparing their text.
            if std::ptr::eq(*known, rule) {
                *count += more;
                return *count;
            }
        }
        self.counts.push((rule, more));
        more
    }

    /// The findings that were kept.
    pub fn as_slice(&self) -> &[Finding] {
        &self.kept
    }

    /// How many findings were only counted, for each rule that has any.
    pub fn omitted(&self) -> impl Iterator<Item = (&'static Rule, usize)> {
        let over = self
            .counts
            .iter()
            .filter(|(_, count)| *count > self.kept_per_rule);
        over.map(|(rule, count)| (*rule, count - self.kept_per_rule))
    }

    /// Whether part of the file could not be read.
    pub fn has_damage(&self) -> bool {
        self.counts.iter().any(|(rule, _)| rule.is_damage)
    }

    pub(crate) fn sort(&mut self) {
        self.kept.arrange_by_key(|finding| finding.span.offset);
    }
}

/// A finding that was just reported, to which details can be added.
#[derive(Debug)]
pub struct Reported<'list>(Option<&'list mut Finding>);

impl Reported<'_> {
    /// Sets the [subject](Finding::subject).
    pub fn about(self, subject: impl Display) {
        self.amend(|finding| finding.subject = Some(subject.to_string()));
    }

    /// Changes the finding, if it was kept.
    pub fn amend(self, change: impl FnOnce(&mut Finding)) {
        if let Some(finding) = self.0 {
            change(finding);
        }
    }
}
