//! The way to a named item of a list by names: `nodetree.nodes[Math]`, and not `DATA[73]`.
//!
//! Many pointers may lead to a block, and its home is the list that holds it. So the search spreads
//! from the ID through lists, and takes a pointer only when no list is left. Each block keeps the
//! first route that reaches it, so each is looked at once.

use std::collections::VecDeque;

use b3dump_core::{Path, memory};
use foldhash::HashMap;

use super::labels;
use crate::data::{Instance, Located, Scope};

/// Every block holds its whole route, so their length is bounded.
const LONGEST_ROUTE: usize = 400;

/// The route to `located`, if it has a label. `owner` is the selector of its ID.
pub(super) fn to<'file>(located: Located<'file>, owner: &Path) -> Option<&'file Path> {
    labels::of(only_struct(located)?)?;
    let scope = located.scope;
    let routes = scope.group.routes.get_or_init(|| search(scope, owner));
    routes.get(located.index)?.as_ref()
}

fn only_struct(located: Located<'_>) -> Option<Instance<'_>> {
    located.instance().filter(|_| located.block.count == 1)
}

struct Search<'file> {
    scope: Scope<'file>,
    routes: Vec<Option<Path>>,
    /// Blocks that have a route, and whose fields are still to be looked at.
    reached: VecDeque<usize>,
    /// Blocks that a pointer leads to, with the route of that pointer.
    pointed_at: VecDeque<(usize, Path)>,
}

fn search(scope: Scope<'_>, owner: &Path) -> Vec<Option<Path>> {
    let mut search = Search {
        scope,
        routes: memory::filled(None, scope.group.blocks.len(), "the paths of blocks"),
        reached: VecDeque::new(),
        pointed_at: VecDeque::new(),
    };
    search.reach(0, owner.clone());
    loop {
        if let Some(index) = search.reached.pop_front() {
            search.look_at_block(index);
        } else if let Some((index, route)) = search.pointed_at.pop_front() {
            search.reach(index, route);
        } else {
            return search.routes;
        }
    }
}

impl Search<'_> {
    fn has_route(&self, index: usize) -> bool {
        matches!(self.routes.get(index), Some(Some(_)))
    }

    fn reach(&mut self, index: usize, route: Path) {
        if let Some(slot @ None) = self.routes.get_mut(index) {
            *slot = Some(route);
            self.reached.push_back(index);
        }
    }

    fn look_at_block(&mut self, index: usize) {
        if let Some(instance) = self.scope.block(index).and_then(only_struct)
            && let Some(Some(route)) = self.routes.get(index).cloned()
        {
            self.look_at_struct(instance, &route);
        }
    }

    fn look_at_struct(&mut self, instance: Instance<'_>, route: &Path) {
        if !instance.layout().holds_pointers || route.as_str().len() > LONGEST_ROUTE {
            return;
        }
        for member in instance.members() {
            let field = member.field;
            if !field.dimensions().is_empty() {
                continue;
            }
            let address = self.scope.pointer_at(member.span.offset);
            if field.is_pointer() {
                if let Some(index) = self.scope.group.find(address)
                    && !self.has_route(index)
                {
                    self.pointed_at.push_back((index, route.name(field.name())));
                }
            } else if field.type_name() == "ListBase" {
                self.look_at_list(address, &route.name(field.name()));
            } else if let Some(layout) = self.scope.sdna.and_then(|sdna| sdna.inner(field)) {
                let inner = Instance::new(self.scope, layout, member.span.offset);
                self.look_at_struct(inner, &route.name(field.name()));
            }
        }
    }

    fn look_at_list(&mut self, first: u64, route: &Path) {
        let mut items = Vec::new();
        let mut uses: HashMap<_, usize> = HashMap::default();
        let mut is_whole = true;
        for item in self.scope.list(first) {
            // Lists may share their ends, which must not be gone through again and again.
            if self.has_route(item.index) {
                is_whole = false;
                break;
            }
            let label = only_struct(item).and_then(labels::of);
            *uses.entry(label.clone()).or_default() += 1;
            items.push((item.index, label));
        }
        for (position, (index, label)) in items.iter().enumerate() {
            let is_unique = is_whole && uses.get(label) == Some(&1);
            match label {
                Some(label) if is_unique => self.reach(*index, route.label(label)),
                _ => self.reach(*index, route.element(position)),
            }
        }
    }
}
