//! Running a selector over a tree, one match at a time.
//!
//! The search is depth first. Each node that a step matches is taken through all the remaining
//! steps before its next sibling is tried. So matches come out as they are found, no list of them
//! is held, and only the nodes near the selector's path are ever made.
//!
//! A step has two halves. Its name is looked for among a node's fields; failing that, behind the
//! node's pointer or in each of its elements (`step_into`). After `..` it is looked for everywhere
//! beneath the node instead (`descend`). Then its brackets choose among what was found (`narrow`),
//! and the next step starts from there (`proceed`).
//!
//! Views and today's names of fields count only in a second run, if the stored names match nothing.
//! So a new view never changes what a selector found before.
//!
//! Most branches end without a match, and that is no error. The one that got furthest along the
//! selector is remembered, to explain the failure if nothing matches at all.

use std::ops::ControlFlow;

use super::error::SearchError;
use super::miss::{Failed, Miss};
use super::step::{Bracket, Siblings, Step};
use crate::limits::{Budget, LimitExceeded, Limits};
use crate::span::Span;
use crate::tree::{Child, Elements, Match, Node, Path, Role};

/// A step through a chunk or a pointer takes a few calls.
const CALL_DEPTH: usize = 3 * Limits::DEPTH;
/// Looking at this many fields costs as much as visiting one node.
const FIELDS_PER_NODE: usize = 2;

/// Why a search ends early.
enum Stop {
    /// The caller has had enough matches.
    Asked,
    Limit(LimitExceeded),
}

type Outcome = Result<(), Stop>;

/// The part of the selector that is still to match.
#[derive(Clone, Copy)]
struct Remaining<'search> {
    /// The step that is being taken.
    step: &'search Step,
    later: &'search [Step],
}

/// A node that a `..` step has been through, with all beneath it.
#[derive(Clone)]
struct Subtree {
    path: Path,
    span: Span,
}

impl Subtree {
    fn holds(&self, at: &Match<'_>) -> bool {
        self.span.covers(at.node.span()) && at.path.as_str().starts_with(self.path.without_whole())
    }
}

/// One run of a selector.
pub(super) struct Search<'search, 'data> {
    steps: &'search [Step],
    keeps_arrays_whole: bool,
    take: &'search mut dyn FnMut(Match<'data>) -> ControlFlow<()>,
    budget: Budget,
    depth: usize,
    has_matched: bool,
    /// Whether a name may be that of a view, or what a field is called today.
    goes_by_meaning: bool,
    furthest_miss: Option<Miss<'search, 'data>>,
    /// The last subtree of each `..` step, by the number of steps after it.
    searched: Vec<Option<Subtree>>,
}

impl<'search, 'data> Search<'search, 'data> {
    pub(super) fn new(
        steps: &'search [Step],
        keeps_arrays_whole: bool,
        budget: Budget,
        take: &'search mut dyn FnMut(Match<'data>) -> ControlFlow<()>,
    ) -> Self {
        Self {
            steps,
            keeps_arrays_whole,
            take,
            budget,
            depth: 0,
            has_matched: false,
            goes_by_meaning: false,
            furthest_miss: None,
            searched: vec![None; steps.len()],
        }
    }

    pub(super) fn run(mut self, root: &Node<'data>) -> Result<(), SearchError> {
        let whole_budget = self.budget.clone();
        let mut outcome = self.proceed(Match::root(root), self.steps);
        if outcome.is_ok() && !self.has_matched {
            self.goes_by_meaning = true;
            self.searched.fill(None);
            self.budget = whole_budget;
            outcome = self.proceed(Match::root(root), self.steps);
        }
        if let Err(Stop::Limit(limit)) = outcome {
            return Err(SearchError::Limit(limit));
        }
        match self.furthest_miss {
            Some(miss) if !self.has_matched => Err(miss.explain()),
            _ => Ok(()),
        }
    }

    /// Takes `steps` from `at`. If there are none, `at` is a match.
    fn proceed(&mut self, at: Match<'data>, steps: &'search [Step]) -> Outcome {
        let Some((step, later)) = steps.split_first() else {
            self.has_matched = true;
            return match (self.take)(at) {
                ControlFlow::Continue(()) => Ok(()),
                ControlFlow::Break(()) => Err(Stop::Asked),
            };
        };
        let remaining = Remaining { step, later };
        if !step.at_any_depth {
            return self.deeper(|search| search.step_into(&at, remaining));
        }

        // `..NODE..KEYS` would otherwise find each KEYS once for every NODE above it.
        let Some(searched) = self.searched.get_mut(later.len()) else {
            return Ok(());
        };
        if let Some(subtree) = searched
            && subtree.holds(&at)
        {
            return Ok(());
        }
        *searched = Some(Subtree {
            path: at.path.clone(),
            span: at.node.span(),
        });
        // If nothing turns up, the error names where the descent began and not some leaf.
        self.note_miss(&at, remaining, Failed::Name);
        self.descend(&at, remaining)
    }

    /// Takes a `.` step.
    fn step_into(&mut self, at: &Match<'data>, remaining: Remaining<'search>) -> Outcome {
        let has_named_field = self.among_fields(at, remaining)?;
        // `*` goes on, to take in the elements as well as a header's fields.
        if has_named_field && remaining.step.name.is_some() {
            return Ok(());
        }
        if let Some(target) = at.node.follow() {
            // The path stays the way that the user came, not where the target is stored.
            let target = Match {
                path: at.path.clone(),
                node: target.node,
            };
            return self.deeper(|search| search.step_into(&target, remaining));
        }
        // `faces.texture` is the texture of every face.
        if let Some(elements) = at.node.elements()
            && elements.count() > 0
            && !elements.are_scalars()
        {
            for (index, element) in elements.iter().enumerate() {
                let element = at.element(index, element);
                self.deeper(|search| search.step_into(&element, remaining))?;
            }
            return Ok(());
        }
        self.note_miss(at, remaining, Failed::Name);
        Ok(())
    }

    /// Takes a `..` step: here, and at every node beneath. Pointers are not followed.
    fn descend(&mut self, at: &Match<'data>, remaining: Remaining<'search>) -> Outcome {
        self.among_fields(at, remaining)?;

        // Children cost more than fields, as their names are counted. Most nodes hold only leaves.
        if at.node.fields().any(|field| may_hold_fields(&field)) {
            for child in at.node.children() {
                if may_hold_fields(&child.node) {
                    let child = at.child(child);
                    self.deeper(|search| search.descend(&child, remaining))?;
                }
            }
        }

        // The items of a linked list lie elsewhere in the tree, and are found there.
        if let Some(elements) = at.node.elements()
            && elements.span().is_some()
            && !elements.are_scalars()
        {
            for (index, element) in elements.iter().enumerate() {
                // Elements are alike, so the rest hold no fields either.
                if !may_hold_fields(&element) {
                    break;
                }
                let element = at.element(index, element);
                self.deeper(|search| search.descend(&element, remaining))?;
            }
        }
        Ok(())
    }

    /// Takes the step among the node's own fields, and tells whether any had its name.
    fn among_fields(
        &mut self,
        at: &Match<'data>,
        remaining: Remaining<'search>,
    ) -> Result<bool, Stop> {
        let step = remaining.step;
        let mut fields_seen = 0;
        let children = at.node.children_where(step.shortcut_name(), |field| {
            fields_seen += 1;
            // `*` leaves out framing, but that must still be counted for the paths of the rest.
            step.name.is_none() || step.names(field)
        });

        let named = children.filter(|child| step.names(&child.node));
        let mut is_found = self.among(at, named, remaining)?;
        self.spend(fields_seen / FIELDS_PER_NODE)?;

        if self.goes_by_meaning
            && !is_found
            && let Some(name) = &step.name
        {
            let meant = at.node.children_meant_by(name);
            is_found = self.among(at, meant.into_iter(), remaining)?;
        }
        Ok(is_found)
    }

    /// Goes on from those of the `named` children that the step's brackets choose, and tells
    /// whether there was any to choose from.
    fn among(
        &mut self,
        at: &Match<'data>,
        named: impl Iterator<Item = Child<'data>>,
        remaining: Remaining<'search>,
    ) -> Result<bool, Stop> {
        let step = remaining.step;
        let mut siblings = Siblings::default();
        for child in named {
            let Some(brackets) = siblings.choose(step, &child) else {
                if let Some(bracket) = step.brackets.first() {
                    self.note_miss(at, remaining, Failed::AmongFields(bracket));
                }
                continue;
            };
            let is_bare_last_name =
                step.names_only(&child) && step.brackets.is_empty() && remaining.later.is_empty();
            let child = at.child(child);
            if is_bare_last_name && !self.keeps_arrays_whole {
                self.take_each_element(child)?;
            } else {
                self.narrow(child, brackets, remaining)?;
            }
        }
        Ok(siblings.named > 0)
    }

    /// Hands out each element of `at` as a match, or `at` itself if it has none.
    fn take_each_element(&mut self, at: Match<'data>) -> Outcome {
        if let Some(elements) = at.node.elements()
            && elements.count() > 0
        {
            for (index, element) in elements.iter().enumerate() {
                self.deeper(|search| search.proceed(at.element(index, element), &[]))?;
            }
            return Ok(());
        }
        self.proceed(at, &[])
    }

    /// Applies `brackets` to an array, a list or a pointer, and goes on to the next step.
    fn narrow(
        &mut self,
        mut at: Match<'data>,
        brackets: &'search [Bracket],
        remaining: Remaining<'search>,
    ) -> Outcome {
        let Some((bracket, others)) = brackets.split_first() else {
            return self.proceed(at, remaining.later);
        };
        // As in C, a bracket after a pointer is about what it points at.
        if let Some(target) = at.node.follow() {
            at = Match {
                path: at.path.whole(),
                node: target.node,
            };
        }
        if bracket.means_itself(&at.node) {
            return self.deeper(|search| search.narrow(at, others, remaining));
        }

        if let Some(elements) = at.node.elements() {
            if let Bracket::Position(index) = *bracket
                && let Some(element) = elements.get(index)
            {
                let element = at.element(index, element);
                return self.deeper(|search| search.narrow(element, others, remaining));
            }
            if let Bracket::Label(label) = bracket {
                self.narrow_by_label(&at, elements, label, others, remaining)?;
            }
        }
        // If a label did lead to a match or further on, this miss is never shown.
        self.note_miss(&at, remaining, Failed::AmongElements(bracket));
        Ok(())
    }

    /// Goes on from the `elements` of `at` that have `label`. `brackets` come after the label's.
    fn narrow_by_label(
        &mut self,
        at: &Match<'data>,
        elements: &Elements<'data>,
        label: &str,
        brackets: &'search [Bracket],
        remaining: Remaining<'search>,
    ) -> Outcome {
        let numbered = elements.iter().enumerate();
        let mut labelled = numbered.filter(|(_, element)| element.label() == Some(label));
        // Labels in a view are unique, so there a position is one within the element.
        if at.node.role() != Role::View
            && let [Bracket::Position(wanted), others @ ..] = brackets
        {
            // `[light][1]` is the second of those with that label.
            if let Some((index, element)) = labelled.nth(*wanted) {
                let element = at.element(index, element);
                self.deeper(|search| search.narrow(element, others, remaining))?;
            }
        } else {
            for (index, element) in labelled {
                let element = at.element(index, element);
                self.deeper(|search| search.narrow(element, brackets, remaining))?;
            }
        }
        self.spend(elements.count())
    }

    /// Runs `visit` one level down, within the limits: pointers can lead round in circles.
    fn deeper(&mut self, visit: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.spend(1)?;
        if self.depth == CALL_DEPTH {
            return Err(Stop::Limit(LimitExceeded::DEPTH));
        }
        self.depth += 1;
        let outcome = visit(self);
        self.depth -= 1;
        outcome
    }

    fn spend(&mut self, nodes: usize) -> Outcome {
        let steps = nodes.saturating_mul(Limits::WORK_PER_NODE);
        self.budget.spend(steps).map_err(Stop::Limit)
    }

    /// Remembers a failed step, if no other failure got as far.
    fn note_miss(
        &mut self,
        at: &Match<'data>,
        remaining: Remaining<'search>,
        failed: Failed<'search>,
    ) {
        if self.has_matched {
            return;
        }
        let steps_left = remaining.later.len();
        if let Some(known) = &self.furthest_miss
            && !known.is_overtaken_by(steps_left, failed)
        {
            return;
        }
        self.furthest_miss = Some(Miss {
            at: at.clone(),
            step: remaining.step,
            failed,
            steps_left,
        });
    }
}

/// Whether a name could be found anywhere beneath `node`.
fn may_hold_fields(node: &Node<'_>) -> bool {
    node.fields.is_some()
        || node
            .elements()
            .is_some_and(|elements| !elements.are_scalars())
}
