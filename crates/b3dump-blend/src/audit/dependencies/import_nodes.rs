//! The files that the import nodes of geometry nodes load.
//!
//! A node's path is the text of its socket, unless that is linked. Then it comes from another node,
//! maybe through the inputs of several groups, and at last from a modifier. These are in different
//! IDs. So the walk notes how text flows between sockets, and afterwards we follow the flow back
//! from each import node.

use b3dump_core::DependencyKind::{Model, Other};
use b3dump_core::{Dependency, Limits, Span};
use foldhash::{HashMap, HashSet};

use super::collector::Usage;
use super::dormant::{connected_nodes, is_disabled_modifier, is_muted_link, is_muted_node};
use super::storage::Storage;
use crate::data::{Instance, Located, Memory};

/// A `bNodeTree.type`.
const NTREE_GEOMETRY: i64 = 3;
/// A `bNodeSocket.type`.
const SOCK_STRING: i64 = 7;
/// In `bNode.flag`: of several output nodes, this one counts.
const NODE_DO_OUTPUT: i64 = 1 << 6;
/// An `IDProperty.type`.
const IDP_STRING: i64 = 0;
/// The subtype of a text that is a file's path.
const PROP_FILEPATH: i64 = 1;

const MODEL_ENDINGS: [&str; 3] = [".obj", ".ply", ".stl"];

/// A place that text flows through. Each starts with the address of its node tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Port {
    /// A socket, by its address.
    Socket(u64, u64),
    /// An input of the whole tree, by its identifier.
    Input(u64, String),
    /// An output of the whole tree, by its identifier.
    Output(u64, String),
}

/// Where a port gets its text.
#[derive(Debug)]
enum Source {
    Stored(StoredText),
    Port(Port),
    /// One of several, as with a switch.
    Choice(Port),
}

#[derive(Debug)]
struct StoredText {
    text: String,
    span: Span,
}

/// A socket whose text may be loaded as a file.
#[derive(Debug)]
struct Load {
    port: Port,
    is_certain: bool,
    span: Span,
}

/// How far a trail back from an import node can be trusted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trail {
    Certain,
    /// It went into a group by an output. The group's inputs have the texts of all its users.
    InGroup,
    Doubtful,
}

#[derive(Debug, Default)]
pub(crate) struct ImportPaths {
    flows: Vec<(Port, Source)>,
    loads: Vec<Load>,
    /// The addresses of the geometry node trees in the file.
    trees: Vec<u64>,
    /// File paths that are handed to a tree, with its address. If it is linked, we can't see
    /// whether it loads them.
    handed_over: Vec<(u64, Load)>,
    /// How the texts that were just read are stored.
    pub(crate) storage: Storage,
}

/// A string socket of a node.
struct Socket<'file> {
    port: Port,
    address: u64,
    instance: Instance<'file>,
}

impl Socket<'_> {
    fn identifier(&self) -> String {
        let identifier = self.instance.short_text("identifier");
        identifier.unwrap_or_default().into_owned()
    }

    fn load(&self, is_certain: bool) -> Load {
        Load {
            port: self.port.clone(),
            is_certain,
            span: self.instance.span(),
        }
    }
}

impl ImportPaths {
    /// Reads an ID, if it is a tree of geometry nodes.
    pub(crate) fn read_id(&mut self, head: Located<'_>, memory: &mut Memory) {
        if head.block.code != "NT" {
            return;
        }
        if head.instance().and_then(|tree| tree.int("type")) != Some(NTREE_GEOMETRY) {
            return;
        }
        let tree = head.block.address;
        self.trees.push(tree);
        let mut linked = HashSet::default();
        for (_, link) in head.scope.instances_of("bNodeLink") {
            if link.int("tosock.type") == Some(SOCK_STRING) && !is_muted_link(link) {
                let to = link.address("tosock");
                let from = Port::Socket(tree, link.address("fromsock"));
                linked.insert(to);
                self.add(Port::Socket(tree, to), Source::Port(from), memory);
            }
        }
        let connected = connected_nodes(head.scope);
        for (address, node) in head.scope.instances_of("bNode") {
            let inputs = string_sockets(tree, node, "inputs.first", memory);
            for input in &inputs {
                if !linked.contains(&input.address) {
                    self.add_stored(&input.port, input.instance, "default_value.value", memory);
                }
            }
            let outputs = string_sockets(tree, node, "outputs.first", memory);
            let is_connected = connected.contains(&address);
            self.read_node(tree, node, (&inputs, &outputs), is_connected, memory);
        }
    }

    fn read_node(
        &mut self,
        tree: u64,
        node: Instance<'_>,
        (inputs, outputs): (&[Socket<'_>], &[Socket<'_>]),
        is_connected: bool,
        memory: &mut Memory,
    ) {
        let kind = node.short_text("idname").unwrap_or_default();
        let first_output = outputs.first().map(|output| &output.port);
        if is_muted_node(node) || kind == "NodeReroute" {
            // It only passes its first input on.
            if let Some((output, input)) = first_output.zip(inputs.first()) {
                self.add(output.clone(), Source::Port(input.port.clone()), memory);
            }
            return;
        }
        match &*kind {
            "NodeGroupInput" => {
                for output in outputs {
                    let source = Source::Port(Port::Input(tree, output.identifier()));
                    self.add(output.port.clone(), source, memory);
                }
            }
            "NodeGroupOutput" if node.has_bits("flag", NODE_DO_OUTPUT) => {
                for input in inputs {
                    let source = Source::Port(input.port.clone());
                    self.add(Port::Output(tree, input.identifier()), source, memory);
                }
            }
            "GeometryNodeGroup" => {
                self.read_group_node(node.address("id"), inputs, outputs, is_connected, memory);
            }
            "FunctionNodeInputString" => {
                if let Some(output) = first_output {
                    self.add_stored(output, node, "storage.string", memory);
                }
            }
            "GeometryNodeSwitch" | "GeometryNodeIndexSwitch" | "GeometryNodeMenuSwitch" => {
                for input in inputs {
                    if let Some(output) = first_output {
                        self.add(output.clone(), Source::Choice(input.port.clone()), memory);
                    }
                }
            }
            _ if kind.starts_with("GeometryNodeImport") => {
                // Blender doesn't run a node whose result goes nowhere.
                let path = inputs.iter().find(|input| input.identifier() == "Path");
                self.loads.extend(path.map(|path| path.load(is_connected)));
            }
            _ => {}
        }
    }

    fn read_group_node(
        &mut self,
        group: u64,
        inputs: &[Socket<'_>],
        outputs: &[Socket<'_>],
        is_connected: bool,
        memory: &mut Memory,
    ) {
        for input in inputs {
            let port = input.port.clone();
            let source = if is_connected {
                Source::Port(port)
            } else {
                Source::Choice(port)
            };
            self.add(Port::Input(group, input.identifier()), source, memory);
            if input.instance.int("default_value.subtype") == Some(PROP_FILEPATH) {
                self.handed_over.push((group, input.load(false)));
            }
        }
        for output in outputs {
            let source = Source::Port(Port::Output(group, output.identifier()));
            self.add(output.port.clone(), source, memory);
        }
    }

    /// Reads the texts that a nodes modifier gives to the inputs of its tree.
    pub(crate) fn read_modifier(&mut self, located: Located<'_>, memory: &mut Memory) {
        let Some(modifier) = located.instance() else {
            return;
        };
        let tree = modifier.address("node_group");
        let first = modifier.address("settings.properties.data.group.first");
        for item in located.scope.list(first) {
            memory.add(1);
            if memory.is_over_limit() {
                return;
            }
            if let Some(property) = item.instance()
                && property.int("type") == Some(IDP_STRING)
                && let Some(stored) = self.property_text(property, memory)
            {
                // The property takes the place of a socket, in the tree that is its object.
                let owner = located.scope.head().map_or(0, |head| head.block.address);
                let socket = Socket {
                    port: Port::Socket(owner, item.block.address),
                    address: item.block.address,
                    instance: property,
                };
                self.add(socket.port.clone(), Source::Stored(stored), memory);
                let source = if is_disabled_modifier(modifier) {
                    Source::Choice(socket.port.clone())
                } else {
                    Source::Port(socket.port.clone())
                };
                let identifier = property.short_text("name").unwrap_or_default();
                self.add(Port::Input(tree, identifier.into_owned()), source, memory);
                if property.int("ui_data.base.rna_subtype") == Some(PROP_FILEPATH) {
                    self.handed_over.push((tree, socket.load(false)));
                }
            }
        }
    }

    fn add_stored(&mut self, port: &Port, holder: Instance<'_>, field: &str, memory: &mut Memory) {
        if let Some(text) = holder.short_text(field) {
            let stored = StoredText {
                text: text.into_owned(),
                span: holder.span_of(field),
            };
            self.add(port.clone(), Source::Stored(stored), memory);
            self.storage.note_pointer(holder, field, memory);
        }
    }

    /// The text of a string property, unless it is empty.
    fn property_text(&mut self, property: Instance<'_>, memory: &mut Memory) -> Option<StoredText> {
        let block = property.scope.resolve(property.address("data.pointer"))?;
        let stored = Span::new(0, Limits::NAME_LENGTH).slice(block.data());
        let text = property.scope.text(stored).into_owned();
        let span = block.data_span();
        let mut lengths = Vec::new();
        for field in ["len", "totallen"] {
            if property.int(field).is_some() {
                lengths.push(property.span_of(field));
            }
        }
        self.storage.note_block(span, block, lengths, memory);
        (!text.is_empty()).then_some(StoredText { text, span })
    }

    fn add(&mut self, port: Port, source: Source, memory: &mut Memory) {
        let text_length = match (&port, &source) {
            (_, Source::Stored(stored)) => stored.text.len(),
            (Port::Input(_, name) | Port::Output(_, name), _)
            | (_, Source::Port(Port::Input(_, name) | Port::Output(_, name))) => name.len(),
            _ => 0,
        };
        memory.add(Memory::ITEM_COST + text_length);
        if !memory.is_over_limit() {
            self.flows.push((port, source));
        }
    }

    pub(crate) fn append(&mut self, mut later: Self) {
        self.flows.append(&mut later.flows);
        self.loads.append(&mut later.loads);
        self.trees.append(&mut later.trees);
        self.handed_over.append(&mut later.handed_over);
    }

    /// Each file that is loaded, with the place of the socket that loads it.
    pub(crate) fn resolve(&self) -> Vec<(Dependency, Span)> {
        let trees: HashSet<u64> = self.trees.iter().copied().collect();
        let unseen = self.handed_over.iter();
        let unseen = unseen.filter(|(tree, _)| !trees.contains(tree));
        let mut pending = Vec::new();
        for load in self.loads.iter().chain(unseen.map(|(_, load)| load)) {
            let trail = if load.is_certain {
                Trail::Certain
            } else {
                Trail::Doubtful
            };
            pending.push((&load.port, trail, load.span));
        }
        if pending.is_empty() {
            return Vec::new();
        }

        let mut sources: HashMap<&Port, Vec<&Source>> = HashMap::default();
        for (port, source) in &self.flows {
            sources.entry(port).or_default().push(source);
        }
        let mut found = Vec::new();
        let mut seen = HashSet::default();
        while let Some((port, trail, loader)) = pending.pop() {
            let trail = trail.through(port);
            if !seen.insert((port, trail)) {
                continue;
            }
            for source in sources.get(port).into_iter().flatten() {
                match source {
                    Source::Stored(stored) => found.push((stored.dependency(trail), loader)),
                    Source::Port(earlier) => pending.push((earlier, trail, loader)),
                    Source::Choice(earlier) => pending.push((earlier, Trail::Doubtful, loader)),
                }
            }
        }
        found
    }
}

impl Trail {
    fn through(self, port: &Port) -> Self {
        match (self, port) {
            (Self::Certain, Port::Output(..)) => Self::InGroup,
            (Self::InGroup, Port::Input(..)) => Self::Doubtful,
            _ => self,
        }
    }
}

impl StoredText {
    fn dependency(&self, trail: Trail) -> Dependency {
        // Only its ending tells what the file is.
        let lower_case = self.text.to_ascii_lowercase();
        let is_model = MODEL_ENDINGS.iter().any(|end| lower_case.ends_with(end));
        let mut usage = Usage::file(if is_model { Model } else { Other });
        usage.optional = trail == Trail::Doubtful;
        usage.of_path(self.text.clone(), self.span)
    }
}

/// The string sockets in the list of a node that starts at the field `first`.
fn string_sockets<'file>(
    tree: u64,
    node: Instance<'file>,
    first: &str,
    memory: &mut Memory,
) -> Vec<Socket<'file>> {
    let mut sockets = Vec::new();
    for item in node.scope.list(node.address(first)) {
        // Any number of nodes may share one long list.
        memory.add(1);
        if memory.is_over_limit() {
            break;
        }
        if let Some(instance) = item.instance()
            && instance.int("type") == Some(SOCK_STRING)
        {
            let address = item.block.address;
            sockets.push(Socket {
                port: Port::Socket(tree, address),
                address,
                instance,
            });
        }
    }
    sockets
}
