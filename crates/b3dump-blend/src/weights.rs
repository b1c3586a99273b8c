//! What makes a file heavy: its meshes and its packed images.

use b3dump_core::{EmbeddedContent, StoredMesh};

use crate::container::Code;
use crate::data::{MeshFields, MeshSize, OpenFile};
use crate::embedded::packed_files;

pub(crate) fn meshes(file: &OpenFile<'_>) -> Vec<StoredMesh> {
    let mut meshes = Vec::new();
    let Some(fields) = file.sdna().and_then(MeshFields::new) else {
        return meshes;
    };
    for entry in file.entries() {
        if entry.head.code == Code::MESH
            && let Some(head) = file.scope(entry).head()
            && let Some(size) = MeshSize::read(head, &fields)
        {
            let name = file.name_of(entry);
            meshes.push(StoredMesh::new(name, size.vertices, size.triangles));
        }
    }
    meshes
}

/// An image goes by the name that Blender shows, which no other has. Each of its tiles or views
/// adds the name of its file.
pub(crate) fn packed_images(file: &OpenFile<'_>, take: &mut dyn FnMut(&str, &[u8])) {
    for entry in file.entries() {
        if entry.head.code != "IM" {
            continue;
        }
        let scope = file.scope(entry);
        let mut count = 0;
        packed_files(scope, &mut |_| count += 1);

        let image = file.name_of(entry);
        packed_files(scope, &mut |packed| {
            let EmbeddedContent::Bytes(bytes) = &packed.content else {
                return;
            };
            if count == 1 {
                take(&image, bytes);
            } else {
                take(&format!("{image} ({})", packed.name), bytes);
            }
        });
    }
}
