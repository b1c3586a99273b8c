//! Files that show something: objects, collections and meshes, as Blender 2.80 to 3.6 saves them.
//!
//! The test gives each ID an address, from 100. DATA blocks are at addresses below that.

use super::builder::Builder;
use super::builder::Value::{self, Floats, Int, Text};
use super::layout::Layout;

/// Only what a scene is read from.
const STRUCTS: &str = "
FileGlobal: char subvstr[4], short subversion, short minversion, Scene *curscene, ViewLayer *cur_view_layer
Base: Base *next, Base *prev, Object *object, int lay, int flag
CollectionObject: CollectionObject *next, CollectionObject *prev, Object *ob
CollectionChild: CollectionChild *next, CollectionChild *prev, Collection *collection
Collection: ID id, ListBase gobject, ListBase children, float dupli_ofs[3], int flag
LayerCollection: LayerCollection *next, LayerCollection *prev, Collection *collection, ListBase layer_collections, int flag, int pad
ViewLayer: ViewLayer *next, ViewLayer *prev, ListBase object_bases, ListBase layer_collections
Scene: ID id, Scene *set, ListBase base, int lay, int pad, RenderData r, ListBase view_layers, Collection *master_collection
Object: ID id, void *data, Object *parent, Collection *dup_group, Material **mat, char *matbits, ListBase modifiers, ListBase constraints, int type, int partype, int par1, int par2, int par3, int totcol, int transflag, int restrictflag, int rotmode, float loc[3], float rot[3], float quat[4], float size[3], float parentinv[4][4]
MEdge: int v1, int v2, char crease, char bweight, short flag
MPoly: int loopstart, int totloop, short mat_nr, char flag, char pad
MLoop: int v, int e
Mesh: ID id, Material **mat, MVert *mvert, MEdge *medge, MPoly *mpoly, MLoop *mloop, int totvert, int totedge, int totpoly, int totloop, int totface, int totcol
";

/// The address of the scene.
const SCENE: u64 = 99;

/// A field and its value.
pub type Field<'text> = (&'text str, Value<'text>);

/// Writes the IDs of a scene. Blocks that are added to `file` belong to the last of them.
#[derive(Clone, Debug)]
pub struct Stage {
    /// The file so far.
    pub file: Builder,
}

impl Stage {
    /// A matrix that changes nothing.
    pub const IDENTITY: [f32; 16] = [
        1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0,
    ];

    /// A file without IDs. A line of `more_structs` is a new struct, or more fields for a known one.
    pub fn new(layout: Layout, more_structs: &str) -> Self {
        let mut known: Vec<String> = STRUCTS.lines().map(str::to_owned).collect();
        let mut structs = Vec::new();
        for line in more_structs.lines() {
            let (name, fields) = line.trim().split_once(' ').unwrap_or(("?", ""));
            match known.iter_mut().find(|known| known.starts_with(name)) {
                Some(known) => *known = format!("{known}, {fields}"),
                None => structs.push(line.to_owned()),
            }
        }
        structs.extend(known);
        let mut file = Builder::new(layout, &structs.join("\n"));
        file.block("GLOB", "FileGlobal", 3, &[("curscene", Int(SCENE as i64))]);
        Self { file }
    }

    /// The scene, with its own objects, and its collections with their flags in the view layer.
    pub fn scene(&mut self, objects: &[u64], collections: &[(u64, i64)]) -> &mut Self {
        const MASTER: u64 = 1;
        const VIEW_LAYER: u64 = 2;
        const ROOT_LAYER: u64 = 3;
        const FIRST_LAYER: u64 = 4;
        let scene = [
            ("id.name", Text("SCScene")),
            ("master_collection", Int(MASTER as i64)),
            ("view_layers.first", Int(VIEW_LAYER as i64)),
        ];
        self.file.block("SC", "Scene", SCENE, &scene);
        let children: Vec<_> = collections.iter().map(|(address, _)| *address).collect();
        self.add_collection("DATA", MASTER, Vec::new(), objects, &children);

        let view_layer = [("layer_collections.first", Int(ROOT_LAYER as i64))];
        self.file
            .block("DATA", "ViewLayer", VIEW_LAYER, &view_layer);
        let root = [("layer_collections.first", Int(FIRST_LAYER as i64))];
        self.file
            .block("DATA", "LayerCollection", ROOT_LAYER, &root);
        let mut layers = Vec::new();
        for (address, flag) in collections {
            layers.push(vec![
                ("collection", Int(*address as i64)),
                ("flag", Int(*flag)),
            ]);
        }
        self.list("LayerCollection", FIRST_LAYER, layers)
    }

    /// A collection of objects and other collections.
    pub fn collection(
        &mut self,
        address: u64,
        name: &str,
        fields: &[Field<'_>],
        objects: &[u64],
        children: &[u64],
    ) -> &mut Self {
        let id_name = format!("GR{name}");
        let fields = [&[("id.name", Text(&id_name))], fields].concat();
        self.add_collection("GR", address, fields, objects, children)
    }

    fn add_collection(
        &mut self,
        code: &str,
        address: u64,
        mut fields: Vec<Field<'_>>,
        objects: &[u64],
        children: &[u64],
    ) -> &mut Self {
        // These lists may be long, so they are past all IDs.
        const FIRST_OBJECT: u64 = 1 << 28;
        const FIRST_CHILD: u64 = 1 << 29;
        fields.push(("gobject.first", Int(FIRST_OBJECT as i64)));
        fields.push(("children.first", Int(FIRST_CHILD as i64)));
        self.file.block(code, "Collection", address, &fields);
        let pointers = |field, targets: &[u64]| {
            let item = |target: &u64| vec![(field, Int(*target as i64))];
            targets.iter().map(item).collect()
        };
        self.list("CollectionObject", FIRST_OBJECT, pointers("ob", objects));
        self.list(
            "CollectionChild",
            FIRST_CHILD,
            pointers("collection", children),
        )
    }

    /// The items of a list, at the addresses from `first` on.
    pub fn list(&mut self, name: &str, first: u64, items: Vec<Vec<Field<'_>>>) -> &mut Self {
        let end = first + items.len() as u64;
        for (address, mut fields) in (first..).zip(items) {
            if address + 1 < end {
                fields.push(("next", Int(address as i64 + 1)));
            }
            self.file.block("DATA", name, address, &fields);
        }
        self
    }

    /// An empty at the origin, unless `fields` say otherwise.
    pub fn object(&mut self, address: u64, name: &str, fields: &[Field<'_>]) -> &mut Self {
        const EULER_XYZ: i64 = 1;
        let id_name = format!("OB{name}");
        let usual = [
            ("id.name", Text(&id_name)),
            ("rotmode", Int(EULER_XYZ)),
            ("size", Floats(&[1.0; 3])),
            ("parentinv", Floats(&Self::IDENTITY)),
        ];
        self.file
            .block("OB", "Object", address, &[&usual, fields].concat());
        self
    }

    /// An object that shows the mesh at `mesh`.
    pub fn mesh_object(
        &mut self,
        address: u64,
        name: &str,
        mesh: u64,
        fields: &[Field<'_>],
    ) -> &mut Self {
        const OB_MESH: i64 = 1;
        let usual = [("type", Int(OB_MESH)), ("data", Int(mesh as i64))];
        self.object(address, name, &[&usual, fields].concat())
    }

    /// A mesh of flat faces. Its DATA is at the addresses from 1 to 4.
    pub fn mesh(
        &mut self,
        address: u64,
        name: &str,
        fields: &[Field<'_>],
        positions: &[[f32; 3]],
        faces: &[&[i64]],
    ) -> &mut Self {
        let mut edges = Vec::new();
        let mut polygons = Vec::new();
        let mut corners = Vec::new();
        for face in faces {
            let start = Int(corners.len() as i64);
            polygons.push(vec![
                ("loopstart", start),
                ("totloop", Int(face.len() as i64)),
            ]);
            for (&from, &to) in face.iter().zip(face.iter().cycle().skip(1)) {
                let ends = [from.min(to), from.max(to)];
                if !edges.contains(&ends) {
                    edges.push(ends);
                }
                let edge = edges.iter().position(|known| *known == ends).unwrap();
                corners.push(vec![("v", Int(from)), ("e", Int(edge as i64))]);
            }
        }

        let id_name = format!("ME{name}");
        let usual = [
            ("id.name", Text(&id_name)),
            ("mvert", Int(1)),
            ("medge", Int(2)),
            ("mpoly", Int(3)),
            ("mloop", Int(4)),
            ("totvert", Int(positions.len() as i64)),
            ("totedge", Int(edges.len() as i64)),
            ("totpoly", Int(polygons.len() as i64)),
            ("totloop", Int(corners.len() as i64)),
        ];
        self.file
            .block("ME", "Mesh", address, &[&usual, fields].concat());

        let vertices = positions.iter().map(|at| vec![("co", Floats(at))]);
        let edges = edges
            .iter()
            .map(|&[from, to]| vec![("v1", Int(from)), ("v2", Int(to))]);
        self.array("MVert", 1, &vertices.collect::<Vec<_>>());
        self.array("MEdge", 2, &edges.collect::<Vec<_>>());
        self.array("MPoly", 3, &polygons);
        self.array("MLoop", 4, &corners)
    }

    fn array(&mut self, name: &str, address: u64, items: &[Vec<Field<'_>>]) -> &mut Self {
        let items: Vec<_> = items.iter().map(Vec::as_slice).collect();
        self.file.array("DATA", name, address, &items);
        self
    }

    /// A mesh of one square, from the origin to (1, 1, 0), that faces up.
    pub fn square(&mut self, address: u64, name: &str) -> &mut Self {
        let corners = [
            [0.0, 0.0, 0.0],
            [1.0, 0.0, 0.0],
            [1.0, 1.0, 0.0],
            [0.0, 1.0, 0.0],
        ];
        self.mesh(address, name, &[], &corners, &[&[0, 1, 2, 3]])
    }

    /// The whole file.
    pub fn bytes(&self) -> Vec<u8> {
        self.file.finish().bytes
    }
}
