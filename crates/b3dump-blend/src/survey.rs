//! What is gathered from each group as the walk passes it.

use std::sync::OnceLock;

use b3dump_core::{Dependency, Findings, Limits, Options, Span};

use crate::dependencies::{self, PathSource};
use crate::group::{Group, Located, Scope};
use crate::walk::{Request, Schema};
use crate::{Block, Code, Driver, Header, Instance, Mesh, Sdna, Text, check, scripts};

/// About what a dependency, a script or a scene takes in memory besides its text.
const ITEM_COST: usize = 256;

/// Why the survey looks inside blocks of a struct.
#[derive(Clone, Copy)]
enum Interest {
    None,
    Path(&'static PathSource),
    Driver,
    PackedFile,
}

/// What stays the same through one walk.
pub(crate) struct Context<'walk> {
    pub(crate) options: &'walk Options<'walk>,
    pub(crate) header: Header,
    pub(crate) sdna: Option<&'walk Sdna>,
    schema: Option<&'walk Schema>,
    keeps_index: bool,
    most_memory: usize,
    /// By SDNA index, so that no name is compared for the blocks that don't matter.
    interests: Vec<Interest>,
}

/// A group as the index of an open file lists it.
#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) head: Block,
    /// From the first header to the end of the last block, as far as the file goes.
    pub(crate) span: Span,
    pub(crate) block_count: usize,
    pub(crate) group: OnceLock<Box<Group>>,
}

impl Clone for Entry {
    fn clone(&self) -> Self {
        Self {
            group: OnceLock::new(),
            ..*self
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub(crate) name: String,
    pub(crate) resolution: [i64; 2],
    pub(crate) percentage: i64,
    pub(crate) frames: [i64; 2],
}

/// What GLOB says of the Blender that wrote the file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Global {
    pub(crate) subversion: Option<i64>,
    pub(crate) min_version: Option<(u32, Span)>,
    pub(crate) build_hash: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Survey {
    pub(crate) blocks: usize,
    pub(crate) objects: usize,
    pub(crate) meshes: usize,
    pub(crate) vertices: usize,
    pub(crate) faces: usize,
    pub(crate) scenes: Vec<Scene>,
    pub(crate) global: Option<Global>,
    pub(crate) texts: Vec<Text>,
    pub(crate) drivers: Vec<Driver>,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) exports: Vec<String>,
    pub(crate) findings: Findings,
    /// The first DNA1 that the walk met.
    pub(crate) schema: Option<Schema>,
    pub(crate) index: Vec<Entry>,
    /// About how many bytes all this takes, or would with an index.
    pub(crate) memory: usize,
}

impl<'walk> Context<'walk> {
    pub(crate) fn new(
        request: Request<'walk>,
        header: Header,
        schema: Option<&'walk Schema>,
    ) -> Self {
        let sdna = schema.and_then(|schema| schema.sdna.as_deref().ok());
        let interest = |name| match name {
            "ChannelDriver" | "IpoDriver" => Interest::Driver,
            "PackedFile" => Interest::PackedFile,
            _ => dependencies::source_for(name).map_or(Interest::None, Interest::Path),
        };
        let interests = sdna
            .iter()
            .flat_map(|sdna| sdna.structs())
            .map(|layout| interest(layout.name()))
            .collect();
        let most_memory = Limits::index(request.stored.len()).amount();
        Self {
            options: request.options,
            header,
            sdna,
            schema,
            keeps_index: request.keeps_index,
            most_memory,
            interests,
        }
    }
}

impl Survey {
    pub(crate) fn new(options: &Options<'_>) -> Self {
        let (blocks, objects, meshes, vertices, faces, memory, global, schema) = Default::default();
        let (scenes, texts, drivers, dependencies, exports, index) = Default::default();
        let findings = options.findings();
        Self {
            blocks,
            objects,
            meshes,
            vertices,
            faces,
            scenes,
            global,
            texts,
            drivers,
            dependencies,
            exports,
            findings,
            schema,
            index,
            memory,
        }
    }

    pub(crate) fn append(&mut self, mut later: Self) {
        self.blocks += later.blocks;
        self.objects += later.objects;
        self.meshes += later.meshes;
        self.vertices = self.vertices.saturating_add(later.vertices);
        self.faces = self.faces.saturating_add(later.faces);
        self.memory += later.memory;
        self.global = self.global.take().or(later.global);
        self.schema = self.schema.take().or(later.schema);
        self.scenes.append(&mut later.scenes);
        self.texts.append(&mut later.texts);
        self.drivers.append(&mut later.drivers);
        self.dependencies.append(&mut later.dependencies);
        self.exports.append(&mut later.exports);
        self.index.append(&mut later.index);
        self.findings.append(later.findings);
    }

    pub(crate) fn visit(&mut self, context: &Context<'_>, scope: Scope<'_>) {
        let Some(head) = scope.block(0) else { return };
        let block_count = scope.group.blocks.len();
        self.blocks += block_count;
        self.memory += size_of::<Entry>();
        if context.keeps_index {
            self.index.push(Entry {
                head: *head.block,
                span: Span::new(scope.base, scope.bytes.len()),
                block_count,
                group: OnceLock::new(),
            });
        }
        self.head(context, head);
        check::group(scope, context.options.checks, &mut self.findings);

        let first_driver = self.drivers.len();
        for (index, block) in scope.group.blocks.iter().enumerate() {
            match context.interests.get(block.sdna as usize) {
                None | Some(Interest::None) => {}
                Some(interest) => {
                    for instance in scope.block(index).into_iter().flat_map(Located::instances) {
                        self.inspect(context, *interest, instance);
                    }
                }
            }
        }
        if self.drivers.len() > first_driver {
            let mut drivers = self.drivers.split_off(first_driver);
            drivers.sort_by(|a, b| a.expression.cmp(&b.expression));
            drivers.dedup_by(|a, b| a.expression == b.expression);
            drivers
                .iter()
                .for_each(|driver| driver.check(&mut self.findings));
            self.drivers.append(&mut drivers);
        }
    }

    fn head(&mut self, context: &Context<'_>, head: Located<'_>) {
        if context.options.exports && head.block.code.is_id() {
            let name = head.scope.owner().into_owned();
            self.memory += name.len();
            self.exports.push(name);
        }
        match head.block.code {
            Code::OBJECT => self.objects += 1,
            Code::MESH => {
                self.meshes += 1;
                if let Some(mesh) = head.instance().and_then(Mesh::new) {
                    self.vertices = self.vertices.saturating_add(mesh.vertex_count());
                    self.faces = self.faces.saturating_add(mesh.face_count());
                }
            }
            Code::SCENE => {
                let scene = head.instance().map(Scene::read);
                self.memory += ITEM_COST + scene.as_ref().map_or(0, |scene| scene.name.len());
                self.scenes.extend(scene);
            }
            Code::GLOB if self.global.is_none() => self.global = head.instance().map(Global::read),
            Code::DNA1 if self.schema.is_none() && head.data().len() == head.block.data.length => {
                let span = head.block.data;
                let known = context.schema.filter(|schema| schema.span == span).cloned();
                self.schema = known.or_else(|| {
                    Some(Schema {
                        span,
                        sdna: Sdna::shared(head.data(), context.header),
                    })
                });
            }
            code if code == "TX" => {
                let text = head
                    .instance()
                    .map(|text| scripts::read_text(text, &mut self.findings));
                self.memory += ITEM_COST + text.as_ref().map_or(0, |text| text.name.len());
                self.texts.extend(text);
            }
            _ => {}
        }
    }

    fn inspect(&mut self, context: &Context<'_>, interest: Interest, instance: Instance<'_>) {
        // Past the limit the walk ends at the next group, so nothing more need be kept.
        if self.memory > context.most_memory {
            return;
        }
        match interest {
            Interest::None => {}
            Interest::PackedFile => check::packed_file(instance, &mut self.findings),
            Interest::Driver => {
                let driver = scripts::read_driver(instance);
                self.memory += driver.as_ref().map_or(0, |driver| {
                    ITEM_COST + driver.expression.len() + driver.owner.len()
                });
                self.drivers.extend(driver);
            }
            Interest::Path(source) => source.read(
                instance,
                context.options.file_name,
                &mut |dependency, weight| {
                    self.memory += weight
                        + dependency
                            .as_ref()
                            .map_or(0, |dependency| ITEM_COST + 2 * dependency.path.len());
                    self.dependencies.extend(dependency);
                    self.memory <= context.most_memory
                },
            ),
        }
    }
}

impl Scene {
    fn read(scene: Instance<'_>) -> Self {
        let int = |path| scene.int(path).unwrap_or(0);
        Self {
            name: scene.name().unwrap_or_default().into_owned(),
            resolution: [int("r.xsch"), int("r.ysch")],
            percentage: int("r.size"),
            frames: [int("r.sfra"), int("r.efra")],
        }
    }
}

impl Global {
    fn read(global: Instance<'_>) -> Self {
        let min_version = global
            .int("minversion")
            .and_then(|version| u32::try_from(version).ok());
        Self {
            subversion: global.int("subversion"),
            min_version: min_version
                .filter(|version| *version > 0)
                .map(|version| (version, global.span_of("minversion"))),
            build_hash: global
                .short_text("build_hash")
                .filter(|hash| hash != "unknown")
                .map(String::from),
        }
    }
}
