//! What is gathered from each group as the walk passes it.

use std::sync::OnceLock;

use b3dump_core::{Findings, Options};

use super::check;
use super::dependencies::PackedLibrary;
use super::facts::{Global, MinVersion, SceneSettings};
use super::needs::{Needs, NeedsPlan};
use super::scripts::{Carrier, Driver, Links, Text};
use super::stored_paths::StoredPaths;
use crate::container::{Block, Code};
use crate::data::{Context, Instance, Located, Memory, MeshFields, MeshSize, Scope, Visitor};
use crate::sdna::{Sdna, Struct};

/// Why the survey looks inside blocks of a struct.
#[derive(Clone, Copy)]
enum Interest {
    Driver,
    PackedFile,
    Script(Carrier),
}

/// What is worked out once from the SDNA.
pub(crate) struct Plan {
    /// By SDNA index, so that no name is compared for the blocks that don't matter.
    interests: Vec<Option<Interest>>,
    /// Worked out at the first mesh.
    mesh_fields: OnceLock<Option<MeshFields>>,
    needs: NeedsPlan,
}

#[derive(Debug, Default)]
pub(super) struct Counts {
    pub(super) objects: usize,
    pub(super) meshes: usize,
    pub(super) vertices: usize,
    pub(super) faces: usize,
    pub(super) triangles: usize,
}

#[derive(Debug)]
pub(crate) struct Survey {
    pub(super) counts: Counts,
    /// Each with the offset of its data, in file order.
    pub(crate) meshes: Vec<(usize, MeshSize)>,
    pub(crate) scenes: Vec<SceneSettings>,
    /// From the first GLOB block that could be read.
    pub(crate) global: Option<Global>,
    pub(crate) texts: Vec<Text>,
    pub(crate) drivers: Vec<Driver>,
    pub(crate) links: Links,
    pub(super) needs: Needs,
    pub(crate) findings: Findings,
}

impl Interest {
    fn of(layout: &Struct, has_script_links: bool) -> Option<Self> {
        match layout.name() {
            "ChannelDriver" | "IpoDriver" => Some(Self::Driver),
            "PackedFile" => Some(Self::PackedFile),
            // The last of these is an area of a screen, whose links are its space handlers.
            "Object" | "Lamp" | "Camera" | "Material" | "World" | "Scene" | "ScrArea"
                if has_script_links =>
            {
                Some(Self::Script(Carrier::ScriptLink))
            }
            "Camera" => Some(Self::Script(Carrier::ShaderCamera)),
            name => Carrier::of(name).map(Self::Script),
        }
    }
}

impl Plan {
    fn mesh_fields(&self, scope: Scope<'_>) -> Option<&MeshFields> {
        let fields = self
            .mesh_fields
            .get_or_init(|| MeshFields::new(scope.sdna?));
        fields.as_ref()
    }
}

impl Counts {
    fn add_mesh(&mut self, size: Option<MeshSize>) {
        self.meshes += 1;
        // These sums are of what the file claims, so they can overflow.
        if let Some(size) = size {
            self.vertices = self.vertices.saturating_add(size.vertices);
            self.faces = self.faces.saturating_add(size.faces);
            self.triangles = self.triangles.saturating_add(size.triangles);
        }
    }

    fn add(&mut self, other: &Self) {
        self.objects += other.objects;
        self.meshes += other.meshes;
        self.vertices = self.vertices.saturating_add(other.vertices);
        self.faces = self.faces.saturating_add(other.faces);
        self.triangles = self.triangles.saturating_add(other.triangles);
    }
}

impl Visitor for Survey {
    type Plan = Plan;

    fn plan(sdna: Option<&Sdna>) -> Self::Plan {
        let structs = sdna.map(Sdna::structs).unwrap_or_default();
        let has_script_links = structs.iter().any(|layout| layout.name() == "ScriptLink");
        let interest_in = |layout| Interest::of(layout, has_script_links);
        Plan {
            interests: structs.iter().map(interest_in).collect(),
            mesh_fields: OnceLock::new(),
            needs: NeedsPlan::new(sdna),
        }
    }

    fn new(options: &Options<'_>) -> Self {
        Self {
            counts: Counts::default(),
            meshes: Vec::new(),
            scenes: Vec::new(),
            global: None,
            texts: Vec::new(),
            drivers: Vec::new(),
            links: Links::default(),
            needs: Needs::default(),
            findings: options.findings(),
        }
    }

    fn ignores(plan: &Plan, sdna: Option<&Sdna>, block: &Block) -> bool {
        let Some(sdna) = sdna else { return true };
        let Some(layout) = sdna.struct_of(block) else {
            return !block.is_typed();
        };
        let is_of_interest = matches!(plan.interests.get(layout.index()), Some(Some(_)));
        !is_of_interest
            && !plan.needs.seeks(sdna, layout)
            && check::holds_its_structs(block, layout)
    }

    fn visit(&mut self, context: &Context<'_, Self::Plan>, scope: Scope<'_>, memory: &mut Memory) {
        let Some(head) = scope.head() else { return };
        let options = context.options;
        self.needs
            .visit(&context.plan.needs, options, scope, memory);
        self.read_head(head, options, memory);
        check::group(scope, options.checks, &mut self.findings);
        if head.block.code == Code::MESH {
            let fields = context.plan.mesh_fields(scope);
            let size = fields.and_then(|fields| MeshSize::read(head, fields));
            self.counts.add_mesh(size);
            if let Some(size) = size {
                memory.add(size_of::<(usize, MeshSize)>());
                self.meshes.push((head.block.data.offset, size));
            }
            if options.checks
                && let Some(fields) = fields
            {
                check::mesh(head, fields, &mut self.findings);
            }
        }

        // Drivers hang off IDs in many ways, so they are found by their struct.
        let first_driver = self.drivers.len();
        for (index, block) in scope.group.blocks.iter().enumerate() {
            if let Some(Some(interest)) = context.plan.interests.get(block.sdna as usize)
                && let Some(located) = scope.block(index)
            {
                for instance in located.instances() {
                    self.inspect(*interest, instance, options, memory);
                }
            }
        }
        if self.drivers.len() > first_driver {
            self.check_drivers_from(first_driver);
        }
    }

    fn append(&mut self, mut later: Self) {
        self.counts.add(&later.counts);
        if self.global.is_none() {
            self.global = later.global;
        }
        self.meshes.append(&mut later.meshes);
        self.scenes.append(&mut later.scenes);
        self.texts.append(&mut later.texts);
        self.drivers.append(&mut later.drivers);
        self.needs.append(later.needs);
        self.findings.append(later.findings);
        self.links.append(later.links, &mut self.findings);
    }
}

impl Survey {
    pub(crate) fn min_version(&self) -> Option<MinVersion> {
        self.global.as_ref()?.min_version
    }

    pub(crate) fn packed_libraries(&self) -> &[PackedLibrary] {
        self.needs.packed_libraries()
    }

    pub(crate) fn stored_paths(&self) -> StoredPaths<'_> {
        self.needs.stored_paths()
    }

    fn read_head(&mut self, head: Located<'_>, options: &Options<'_>, memory: &mut Memory) {
        match head.block.code {
            Code::OBJECT => self.counts.objects += 1,
            Code::GLOB if self.global.is_none() => {
                if let Some(instance) = head.instance() {
                    self.global = Some(Global::read(instance));
                    self.links.read_global(instance, &mut self.findings);
                }
            }
            Code::LIBRARY => self
                .links
                .read_library(head.scope, memory, &mut self.findings),
            Code::SCENE => {
                memory.add(Memory::ITEM_COST);
                if let Some(instance) = head.instance() {
                    let scene = SceneSettings::read(instance);
                    memory.add(scene.name.len());
                    self.scenes.push(scene);
                    self.inspect(
                        Interest::Script(Carrier::Freestyle),
                        instance,
                        options,
                        memory,
                    );
                }
            }
            code if code == "TX" => {
                memory.add(Memory::ITEM_COST);
                if let Some(instance) = head.instance() {
                    let (text, source) = Text::read(instance, &mut self.findings);
                    memory.add(Memory::ITEM_COST + text.name.len() + source.name.len());
                    self.texts.push(text);
                    let address = head.block.address;
                    self.links
                        .add_text(address, source.into(), &mut self.findings);
                }
            }
            _ => {}
        }
    }

    fn inspect(
        &mut self,
        interest: Interest,
        instance: Instance<'_>,
        options: &Options<'_>,
        memory: &mut Memory,
    ) {
        if memory.is_over_limit() {
            return;
        }
        match interest {
            Interest::PackedFile => check::packed_file(instance, &mut self.findings),
            Interest::Script(carrier) => {
                let version = options.blender_version;
                self.links
                    .read(carrier, instance, version, memory, &mut self.findings);
            }
            Interest::Driver => {
                if let Some(driver) = Driver::read(instance) {
                    memory.add(Memory::ITEM_COST + driver.expression.len() + driver.owner.len());
                    self.drivers.push(driver);
                }
            }
        }
    }

    /// Checks the drivers of one ID.
    fn check_drivers_from(&mut self, first: usize) {
        let mut drivers = self.drivers.split_off(first);
        Driver::drop_repeats(&mut drivers);
        for driver in &drivers {
            driver.check(&mut self.findings);
        }
        self.drivers.append(&mut drivers);
    }
}
