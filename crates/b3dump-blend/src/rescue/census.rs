//! One walk that notes all that a rescue needs, so that the file need not stay in memory.

use std::sync::Arc;

use b3dump_core::{Options, Span, Unsupported, memory};

use super::account::Id;
use super::fit::Sizes;
use crate::audit::IdPointers;
use crate::container::{Block, Code, Compression, Consumer, Stream, Whole, packed};
use crate::data::{Context, Instance, Located, Memory, NULL, Request, Scope, Visitor, Walked};
use crate::sdna::Sdna;

/// `Object.type` of an object with a mesh.
const OB_MESH: i64 = 1;
/// GLOB starts with its subversion as text, so that it can be read without an SDNA.
const SUBVERSION_TEXT: Span = Span::new(0, 4);

#[derive(Debug, Default)]
pub(super) struct Census {
    /// One for each group, in file order.
    pub(super) pieces: Vec<Piece>,
    pub(super) sizes: Sizes,
    /// Files before 2.42 have none.
    pub(super) subversion: Option<u32>,
}

/// A group. Without an SDNA, only its head and its span are known.
#[derive(Debug)]
pub(super) struct Piece {
    pub(super) head: Block,
    pub(super) span: Span,
    pub(super) id: Id,
    /// `ID.flag`, unless the ID belongs to a library.
    pub(super) flag: Option<Stored>,
    pub(super) links: Vec<Link>,
    /// The addresses of what is linked from a library.
    pub(super) placeholders: Vec<u64>,
    pub(super) role: Role,
}

/// What there is to know of some kinds of ID.
#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    MeshObject {
        mesh: u64,
        mode: Option<Stored>,
    },
    ShapeKeys {
        owner: u64,
    },
    /// A scene from 2.80 on, with the lists of its own collection.
    Scene {
        objects: List,
        children: List,
    },
    Other,
}

/// A number or a pointer, and where it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stored {
    pub(super) span: Span,
    pub(super) value: u64,
}

/// A `ListBase`.
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    pub(super) first: Stored,
    pub(super) last: Stored,
}

/// A pointer to another ID.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub(super) address: u64,
    pub(super) bond: Bond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Bond {
    /// A collection or an old scene has it as a member.
    Contains,
    /// A view layer lists it. Blender makes those lists anew from the collections.
    Shows,
    /// A window or a screen needs it.
    Displays,
    Refers,
}

/// Walks with the SDNA that is lent, or else with the file's own.
struct Taking<'walk> {
    request: Request<'walk>,
    lent: Option<&'walk Arc<Sdna>>,
}

impl Consumer<Walked<Census>> for Taking<'_> {
    fn consume(&self, stream: &impl Stream) -> Result<Walked<Census>, Unsupported> {
        match self.lent {
            Some(sdna) => self.request.consume_with(stream, sdna),
            None => self.request.consume(stream),
        }
    }
}

impl Census {
    pub(super) fn take(
        stored: &[u8],
        options: &Options<'_>,
        lent: Option<&Arc<Sdna>>,
    ) -> Result<Walked<Self>, Unsupported> {
        let request = Request {
            options,
            stored,
            keeps_index: false,
        };
        let taking = Taking { request, lent };
        match Compression::of(stored) {
            Compression::None => taking.consume(&Whole::intact(stored)),
            _ => packed::feed(stored, &options.limits, &taking),
        }
    }
}

impl Visitor for Census {
    type Plan = IdPointers;

    fn plan(sdna: Option<&Sdna>) -> IdPointers {
        IdPointers::new(sdna.map_or(&[], Sdna::structs))
    }

    fn new(_options: &Options<'_>) -> Self {
        Self::default()
    }

    fn visit(&mut self, context: &Context<'_, IdPointers>, scope: Scope<'_>, memory: &mut Memory) {
        let Some(head) = scope.head() else { return };
        for block in &scope.group.blocks {
            self.sizes.add(block, memory);
        }
        if head.block.code == Code::GLOB && self.subversion.is_none() {
            self.subversion = subversion(head);
        }
        let name = scope.owner().into_owned();
        memory.add(size_of::<Piece>() + name.len());
        let instance = head.instance();
        let piece = Piece {
            head: *head.block,
            span: scope.span(),
            id: Id::new(head.block.code, name),
            flag: instance.and_then(flag),
            links: links(&context.plan, scope, memory),
            placeholders: scope.placeholders().map(|id| id.block.address).collect(),
            role: instance.map_or(Role::Other, role),
        };
        memory::push(&mut self.pieces, piece, "the list of IDs");
    }

    fn append(&mut self, mut later: Self) {
        self.pieces.append(&mut later.pieces);
        self.sizes.append(later.sizes);
        self.subversion = self.subversion.or(later.subversion);
    }
}

impl Piece {
    /// Whether it is an ID that the user would miss.
    pub(super) fn is_work(&self) -> bool {
        self.head.code.is_id() && !self.head.code.is_interface()
    }

    pub(super) fn is_window_layout(&self) -> bool {
        ["SN", "SR", "WM", "WS"]
            .iter()
            .any(|code| self.head.code == *code)
    }

    /// The addresses of the IDs that it has such a bond with.
    pub(super) fn targets(&self, bond: Bond) -> impl Iterator<Item = u64> {
        let links = self.links.iter().filter(move |link| link.bond == bond);
        links.map(|link| link.address)
    }
}

fn subversion(global: Located<'_>) -> Option<u32> {
    let text = str::from_utf8(SUBVERSION_TEXT.slice(global.data())).ok()?;
    text.trim_matches([' ', '\0']).parse().ok()
}

fn flag(id: Instance<'_>) -> Option<Stored> {
    if id.has_pointer("id.lib") {
        return None;
    }
    number(id, "id.flag")
}

fn number(id: Instance<'_>, path: &str) -> Option<Stored> {
    Some(Stored {
        value: id.int(path)?.cast_unsigned(),
        span: id.span_of(path),
    })
}

fn role(id: Instance<'_>) -> Role {
    match id.layout().name() {
        "Object" if id.int("type") == Some(OB_MESH) => Role::MeshObject {
            mesh: id.address("data"),
            mode: number(id, "mode"),
        },
        "Key" => Role::ShapeKeys {
            owner: id.address("from"),
        },
        "Scene" => scene_role(id).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

fn scene_role(scene: Instance<'_>) -> Option<Role> {
    let collection = scene.follow("master_collection")?;
    Some(Role::Scene {
        objects: list(collection.follow("gobject")?)?,
        children: list(collection.follow("children")?)?,
    })
}

fn list(base: Instance<'_>) -> Option<List> {
    let pointer = |name| {
        let is_pointer = base.layout().field(name)?.is_pointer();
        is_pointer.then(|| Stored {
            span: base.span_of(name),
            value: base.address(name),
        })
    };
    Some(List {
        first: pointer("first")?,
        last: pointer("last")?,
    })
}

/// The pointers that lead out of a group, each once.
fn links(pointers: &IdPointers, scope: Scope<'_>, memory: &mut Memory) -> Vec<Link> {
    let head = scope.head().and_then(Located::instance);
    let has_view_layers = head.is_some_and(|head| head.has_pointer("master_collection"));
    let mut links = Vec::new();
    let mut addresses = Vec::new();
    for located in scope.blocks() {
        let bond = match scope.struct_of(located.block).map(|layout| layout.name()) {
            Some("Base") if has_view_layers => Bond::Shows,
            Some("LayerCollection") => Bond::Shows,
            Some("Base" | "CollectionChild" | "CollectionObject" | "GroupObject") => Bond::Contains,
            Some("wmWindow" | "bScreen" | "WorkSpaceInstanceHook" | "WorkSpaceLayout") => {
                Bond::Displays
            }
            _ => Bond::Refers,
        };
        pointers.read(located, &mut addresses, memory);
        for address in addresses.drain(..) {
            // An embedded ID, such as a material's node tree, is DATA of its owner.
            if address != NULL && scope.group.find(address).is_none() {
                links.push(Link { address, bond });
            }
        }
    }
    links.sort_unstable();
    links.dedup();
    links.shrink_to_fit();
    links
}
