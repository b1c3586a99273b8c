//! Explaining why a search found nothing.

use foldhash::HashSet;

use super::error::SearchError;
use super::step::{Bracket, Step};
use crate::tree::{Match, Node};
use crate::units::{counted, shortened};

/// How many names or labels a failed step keeps, to offer the nearest of them.
const MOST_CHOICES: usize = 10_000;
/// How many characters of each it shows.
const LONGEST_CHOICE: usize = 80;

/// The part of a step that matched nothing.
#[derive(Clone, Copy)]
pub(super) enum Failed<'search> {
    Name,
    /// A bracket that chose among the fields of that name.
    AmongFields(&'search Bracket),
    /// A bracket that chose among the elements of an array.
    AmongElements(&'search Bracket),
}

/// A place where a step failed.
pub(super) struct Miss<'search, 'data> {
    pub(super) at: Match<'data>,
    pub(super) step: &'search Step,
    pub(super) failed: Failed<'search>,
    /// How many steps of the selector come after this one.
    pub(super) steps_left: usize,
}

impl Miss<'_, '_> {
    /// Whether another failure happened further along the selector than this one.
    pub(super) fn is_overtaken_by(&self, steps_left: usize, failed: Failed<'_>) -> bool {
        if steps_left != self.steps_left {
            return steps_left < self.steps_left;
        }
        // Within one step, the brackets come after the name.
        matches!(self.failed, Failed::Name) && !matches!(failed, Failed::Name)
    }

    pub(super) fn explain(&self) -> SearchError {
        let node = &self.at.node;
        match self.failed {
            Failed::Name => self.explain_name(),
            Failed::AmongFields(bracket) => {
                let place = self.at.path.name(self.name());
                let views = node.views().into_iter().map(|view| view.node);
                let fields = node.fields().chain(views);
                let fields = fields.filter(|field| self.step.names(field));
                explain_bracket(place.as_str(), bracket, fields)
            }
            Failed::AmongElements(bracket) => match node.elements() {
                Some(elements) => explain_bracket(self.place(), bracket, elements.iter()),
                None => explain_bracket(self.place(), bracket, std::iter::empty()),
            },
        }
    }

    fn explain_name(&self) -> SearchError {
        let node = &self.at.node;
        let place = self.place();
        let name = self.name();
        let problem = if let Some(address) = node.value()
            && node.is_pointer()
        {
            format!("{place} is a pointer to nothing ({address})")
        } else if let Some(elements) = node.elements()
            && elements.count() == 0
        {
            format!("{place} is empty")
        } else if self.step.at_any_depth {
            format!("{place} has no `{name}` at any depth")
        } else {
            format!("{place} has no `{name}`")
        };

        let mut choices = Choices::default();
        let views = node.views().into_iter().map(|view| view.node);
        for field in views.chain(node.fields()) {
            if choices.is_full() {
                break;
            }
            if !field.role().is_framing_or_gap() {
                choices.add(field.name());
            }
            if let Some(name) = field.current_name() {
                choices.add(name);
            }
        }
        SearchError::NoMatch {
            problem,
            wanted: self.step.name.clone(),
            choices: choices.listed,
        }
    }

    fn place(&self) -> &str {
        if self.at.path.as_str().is_empty() {
            "the file"
        } else {
            self.at.path.without_whole()
        }
    }

    fn name(&self) -> &str {
        self.step.name.as_deref().unwrap_or("*")
    }
}

/// The error for a bracket that chose none of `items`.
fn explain_bracket<'data>(
    place: &str,
    bracket: &Bracket,
    items: impl Iterator<Item = Node<'data>>,
) -> SearchError {
    let mut count = 0;
    let mut choices = Choices::default();
    for item in items {
        count += 1;
        if let Some(label) = item.label() {
            choices.add(label);
        }
    }

    let count = counted(count, "items");
    let problem = match bracket {
        Bracket::Label(label) => format!("{place} has none labelled `{label}` among its {count}"),
        Bracket::Position(index) => format!("{place} has {count}, so there is no [{index}]"),
        Bracket::Whole => format!("{place} is empty"),
    };
    let wanted = match bracket {
        Bracket::Label(label) => Some(label.clone()),
        Bracket::Position(_) | Bracket::Whole => None,
    };
    SearchError::NoMatch {
        problem,
        wanted,
        choices: choices.listed,
    }
}

/// The first names or labels that an error offers, each once.
#[derive(Default)]
struct Choices {
    listed: Vec<String>,
    seen: HashSet<String>,
}

impl Choices {
    fn is_full(&self) -> bool {
        self.listed.len() == MOST_CHOICES
    }

    fn add(&mut self, word: &str) {
        if self.is_full() {
            return;
        }
        let word = shortened(word, LONGEST_CHOICE).to_string();
        if self.seen.insert(word.clone()) {
            self.listed.push(word);
        }
    }
}
