//! Running a selector over a tree, one match at a time.

use std::ops::ControlFlow;

use super::{Bracket, SearchError, Selector, Step};
use crate::units::{counted, shortened};
use crate::{Budget, LimitExceeded, Limits, Match, Node, Path, Role, Span};

/// How many names or labels a failed step lists.
const CHOICES: usize = 400;
/// A step through a chunk or a pointer takes a few calls.
const CALL_DEPTH: usize = 3 * Limits::DEPTH;

enum Stop {
    Asked,
    Limit(LimitExceeded),
}

type Outcome = Result<(), Stop>;

/// The furthest that a search got before it failed.
struct Miss<'search, 'data> {
    steps_left: usize,
    at: Match<'data>,
    step: &'search Step,
    bracket: Option<&'search Bracket>,
    /// Whether the bracket chose among the elements of `at`, and not among its fields.
    among_elements: bool,
}

struct Search<'search, 'data> {
    take: &'search mut dyn FnMut(Match<'data>) -> ControlFlow<()>,
    keeps_arrays_whole: bool,
    budget: Budget,
    depth: usize,
    has_matched: bool,
    miss: Option<Miss<'search, 'data>>,
    /// For each `..` step, the last subtree that it went through.
    searched: Vec<Option<(Path, Span)>>,
}

pub(super) fn run<'search, 'data>(
    selector: &'search Selector,
    root: &Node<'data>,
    limits: &Limits,
    take: &'search mut dyn FnMut(Match<'data>) -> ControlFlow<()>,
) -> Result<(), SearchError> {
    let mut search = Search {
        take,
        keeps_arrays_whole: selector.keeps_arrays_whole,
        budget: limits.work_budget(root.span().length),
        depth: 0,
        has_matched: false,
        miss: None,
        searched: vec![None; selector.steps.len()],
    };
    match search.proceed(
        Match {
            path: Path::root(),
            node: root.clone(),
        },
        &selector.steps,
    ) {
        Err(Stop::Limit(limit)) => Err(SearchError::Limit(limit)),
        _ => search
            .miss
            .filter(|_| !search.has_matched)
            .map_or(Ok(()), |miss| Err(miss.explain())),
    }
}

impl Step {
    fn names(&self, node: &Node<'_>) -> bool {
        match &self.name {
            Some(name) => name == node.name() || (self.id.is_some() && self.id == node.id()),
            None => node.role() != Role::Framing,
        }
    }
}

impl<'search, 'data> Search<'search, 'data> {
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
        self.budget
            .spend(nodes.saturating_mul(Limits::WORK_PER_NODE))
            .map_err(Stop::Limit)
    }

    fn missed(
        &mut self,
        at: &Match<'data>,
        step: &'search Step,
        rest: &[Step],
        bracket: Option<(&'search Bracket, bool)>,
    ) {
        let rank = |steps_left: usize, has_bracket: bool| (steps_left, !has_bracket);
        let known = self
            .miss
            .as_ref()
            .map(|miss| rank(miss.steps_left, miss.bracket.is_some()));
        if !self.has_matched
            && known.is_none_or(|known| rank(rest.len(), bracket.is_some()) < known)
        {
            let (bracket, among_elements) = (
                bracket.map(|(bracket, _)| bracket),
                bracket.is_some_and(|(_, among)| among),
            );
            self.miss = Some(Miss {
                steps_left: rest.len(),
                at: at.clone(),
                step,
                bracket,
                among_elements,
            });
        }
    }

    fn proceed(&mut self, at: Match<'data>, steps: &'search [Step]) -> Outcome {
        let Some((step, rest)) = steps.split_first() else {
            self.has_matched = true;
            return if (self.take)(at).is_break() {
                Err(Stop::Asked)
            } else {
                Ok(())
            };
        };
        if !step.at_any_depth {
            return self.deeper(|search| search.step_into(&at, step, rest));
        }
        // `..NODE..KEYS` would otherwise find each KEYS once for every NODE above it.
        let Some(searched) = self.searched.get_mut(rest.len()) else {
            return Ok(());
        };
        if searched.as_ref().is_some_and(|(path, span)| {
            span.covers(at.node.span()) && at.path.as_str().starts_with(path.without_whole())
        }) {
            return Ok(());
        }
        *searched = Some((at.path.clone(), at.node.span()));
        self.missed(&at, step, rest, None);
        self.descend(&at, step, rest)
    }

    fn step_into(
        &mut self,
        at: &Match<'data>,
        step: &'search Step,
        rest: &'search [Step],
    ) -> Outcome {
        if self.among_fields(at, step, rest)? && step.name.is_some() {
            return Ok(());
        }
        if let Some(target) = at.node.follow() {
            let at = Match {
                path: at.path.clone(),
                node: target.node,
            };
            return self.deeper(|search| search.step_into(&at, step, rest));
        }
        match at
            .node
            .elements()
            .filter(|elements| elements.count() > 0 && !elements.are_scalars())
        {
            Some(elements) => elements.iter().enumerate().try_for_each(|(index, node)| {
                self.deeper(|search| {
                    search.step_into(
                        &Match {
                            path: at.path.element(index),
                            node,
                        },
                        step,
                        rest,
                    )
                })
            }),
            None => {
                self.missed(at, step, rest, None);
                Ok(())
            }
        }
    }

    fn descend(
        &mut self,
        at: &Match<'data>,
        step: &'search Step,
        rest: &'search [Step],
    ) -> Outcome {
        self.among_fields(at, step, rest)?;
        let is_worth_entering = |node: &Node<'_>| {
            node.fields.is_some()
                || node
                    .elements()
                    .is_some_and(|elements| !elements.are_scalars())
        };
        if at.node.fields().any(|field| is_worth_entering(&field)) {
            for child in at
                .node
                .children()
                .filter(|child| is_worth_entering(&child.node))
            {
                let child = Match {
                    path: at.path.child(&child),
                    node: child.node,
                };
                self.deeper(|search| search.descend(&child, step, rest))?;
            }
        }
        let elements = at
            .node
            .elements()
            .filter(|elements| elements.span().is_some() && !elements.are_scalars());
        for (index, node) in elements
            .iter()
            .flat_map(|elements| elements.iter())
            .enumerate()
        {
            if !is_worth_entering(&node) {
                break;
            }
            self.deeper(|search| {
                search.descend(
                    &Match {
                        path: at.path.element(index),
                        node,
                    },
                    step,
                    rest,
                )
            })?;
        }
        Ok(())
    }

    /// Takes the step among the node's own fields, and tells whether any had its name.
    fn among_fields(
        &mut self,
        at: &Match<'data>,
        step: &'search Step,
        rest: &'search [Step],
    ) -> Result<bool, Stop> {
        let (mut seen, mut named, mut labelled) = (0, 0, 0);
        let wanted = |field: &Node<'data>| {
            seen += 1;
            step.name.is_none() || step.names(field)
        };
        for child in at
            .node
            .children_where(
                step.name
                    .as_deref()
                    .filter(|_| step.id.is_none() && !step.at_any_depth),
                wanted,
            )
            .filter(|child| step.names(&child.node))
        {
            let position = named;
            named += 1;
            let opens = child.node.elements().is_some() || child.node.is_pointer();
            let brackets = match step.brackets.as_slice() {
                all if opens && child.is_sole() && step.name.is_some() => Some(all),
                [Bracket::Position(wanted), others @ ..] => (*wanted == position).then_some(others),
                [Bracket::Label(wanted), others @ ..] if child.node.label() == Some(wanted) => {
                    labelled += 1;
                    match others {
                        [Bracket::Position(wanted), others @ ..] if !opens => {
                            (*wanted == labelled - 1).then_some(others)
                        }
                        _ => Some(others),
                    }
                }
                [Bracket::Label(_), ..] => None,
                all => Some(all),
            };
            let Some(brackets) = brackets else {
                self.missed(
                    at,
                    step,
                    rest,
                    step.brackets.first().map(|bracket| (bracket, false)),
                );
                continue;
            };
            let spreads = child.is_sole()
                && step.name.is_some()
                && step.brackets.is_empty()
                && rest.is_empty();
            let child = Match {
                path: at.path.child(&child),
                node: child.node,
            };
            match child
                .node
                .elements()
                .filter(|_| spreads && !self.keeps_arrays_whole)
            {
                Some(elements) if elements.count() > 0 => {
                    elements.iter().enumerate().try_for_each(|(index, node)| {
                        self.deeper(|search| {
                            search.proceed(
                                Match {
                                    path: child.path.element(index),
                                    node,
                                },
                                rest,
                            )
                        })
                    })?
                }
                _ => self.narrow(child, step, brackets, rest)?,
            }
        }
        self.spend(seen / 2)?;
        Ok(named > 0)
    }

    /// Applies brackets to an array, a list or a pointer.
    fn narrow(
        &mut self,
        at: Match<'data>,
        step: &'search Step,
        brackets: &'search [Bracket],
        rest: &'search [Step],
    ) -> Outcome {
        let Some((bracket, others)) = brackets.split_first() else {
            return self.proceed(at, rest);
        };
        let at = match at.node.follow() {
            Some(target) => Match {
                path: at.path.whole(),
                node: target.node,
            },
            None => at,
        };
        let mut pick = |path, node| {
            self.deeper(|search| search.narrow(Match { path, node }, step, others, rest))
        };
        match (bracket, at.node.elements()) {
            (Bracket::Whole, _) => return pick(at.path, at.node),
            (Bracket::Position(0), None) if !at.node.is_pointer() => return pick(at.path, at.node),
            (Bracket::Label(label), None) if at.node.label() == Some(label) => {
                return pick(at.path, at.node);
            }
            (Bracket::Position(index), Some(elements)) => {
                if let Some(element) = elements.get(*index) {
                    return pick(at.path.element(*index), element);
                }
            }
            (Bracket::Label(label), Some(elements)) => {
                let mut labelled = elements
                    .iter()
                    .enumerate()
                    .filter(|(_, element)| element.label() == Some(label));
                match others {
                    [Bracket::Position(wanted), others @ ..] => {
                        if let Some((index, node)) = labelled.nth(*wanted) {
                            let at = Match {
                                path: at.path.element(index),
                                node,
                            };
                            self.deeper(|search| search.narrow(at, step, others, rest))?;
                        }
                    }
                    _ => labelled
                        .try_for_each(|(index, element)| pick(at.path.element(index), element))?,
                }
                self.spend(elements.count())?;
            }
            _ => {}
        }
        self.missed(&at, step, rest, Some((bracket, true)));
        Ok(())
    }
}

impl Miss<'_, '_> {
    fn explain(&self) -> SearchError {
        let Match { path, node } = &self.at;
        let place = if path.as_str().is_empty() {
            "the file"
        } else {
            path.without_whole()
        };
        let name = self.step.name.as_deref().unwrap_or("*");
        let Some(bracket) = self.bracket else {
            let problem = match node.value() {
                Some(address) if node.is_pointer() => {
                    format!("{place} is a pointer to nothing ({address})")
                }
                _ if node
                    .elements()
                    .is_some_and(|elements| elements.count() == 0) =>
                {
                    format!("{place} is empty")
                }
                _ if self.step.at_any_depth => format!("{place} has no `{name}` at any depth"),
                _ => format!("{place} has no `{name}`"),
            };
            let fields = node
                .fields()
                .filter(|field| !matches!(field.role(), Role::Framing | Role::Gap));
            return SearchError::NoMatch {
                problem,
                wanted: self.step.name.clone(),
                choices: distinct(fields.map(|field| field.name.into_owned())),
            };
        };

        let sequence = || {
            let elements = node
                .elements()
                .filter(|_| self.among_elements)
                .map(|elements| elements.iter());
            let fields = node
                .fields()
                .filter(|field| !self.among_elements && self.step.names(field));
            elements.into_iter().flatten().chain(fields)
        };
        let place = if self.among_elements {
            place.to_owned()
        } else {
            path.name(name).to_string()
        };
        let count = counted(sequence().count(), "items");
        let problem = match bracket {
            Bracket::Label(label) => {
                format!("{place} has none labelled `{label}` among its {count}")
            }
            Bracket::Position(index) => format!("{place} has {count}, so there is no [{index}]"),
            Bracket::Whole => format!("{place} is empty"),
        };
        SearchError::NoMatch {
            problem,
            wanted: if let Bracket::Label(label) = bracket {
                Some(label.clone())
            } else {
                None
            },
            choices: distinct(sequence().filter_map(|item| Some(item.label?.into_owned()))),
        }
    }
}

fn distinct(words: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = foldhash::HashSet::default();
    words
        .map(|word| shortened(&word, 80).to_string())
        .filter(|word| seen.insert(word.clone()))
        .take(CHOICES)
        .collect()
}
