//! What makes a file heavy: its meshes and its packed images.

use b3dump_core::{EmbeddedContent, StoredMesh};

use crate::audit::Survey;
use crate::data::OpenFile;
use crate::embedded::packed_files;

/// The survey has measured them, so no mesh's blocks are read again.
pub(crate) fn meshes(file: &OpenFile<'_>, survey: &Survey) -> Vec<StoredMesh> {
    let mut meshes = Vec::new();
    let mut sizes = survey.meshes.iter().peekable();
    for entry in file.entries() {
        if let Some((_, size)) = sizes.next_if(|(offset, _)| *offset == entry.head.data.offset) {
            let name = file.name_of(entry);
            meshes.push(StoredMesh::new(name, size.vertices, size.triangles));
        }
    }
    meshes
}

/// An image goes by the name that Blender shows, which no other has. Each of its tiles or views
/// adds the name of its file.
pub(crate) fn packed_images(file: &OpenFile<'_>, take: &mut dyn FnMut(&str, &[u8])) {
    file.pass_over(&mut file.entries_with("IM"), &mut |entry, scope| {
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
    });
}
