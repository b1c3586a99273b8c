//! Measuring one asset, and the findings for what is over its budget.

use std::cmp::Reverse;
use std::fmt::Display;

use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::scene::{SceneFile, SceneFiles};
use b3dump_core::units::{counted, grouped, shortened, size};
use b3dump_core::{Dependency, Document, Format, Limits, Scene, Severity};

use crate::budget::{Budget, FILE_SIZE, TEXTURE_SIZE, TRIANGLES};
use crate::figures::{MeshFigures, TextureFigures, TextureOrigin};
use crate::record::FindingRecord;
use crate::rules::budget::OVER_BUDGET;

/// Characters of a name that a message quotes.
const LONGEST_NAME: usize = 100;

/// Finds all but images, which change no count of triangles.
struct WithoutImages<'files>(&'files dyn SceneFiles);

impl SceneFiles for WithoutImages<'_> {
    fn read(&self, needed: &Dependency, named_by: Option<&SceneFile>) -> Option<SceneFile> {
        if TextureFigures::is_behind(needed.kind) {
            return None;
        }
        self.0.read(needed, named_by)
    }

    fn definition(&self, needed: &Dependency) -> Option<Vec<u8>> {
        self.0.definition(needed)
    }
}

/// Whether a file of `bytes` has to be opened for [`weigh`].
pub(super) fn needs_document(budget: Budget, format: &dyn Format, bytes: usize) -> bool {
    budget.triangles.is_some()
        || budget.file_size.is_some_and(|most| bytes > most)
        || (budget.texture_size.is_some() && format.packs_images())
}

/// The findings of a document that is stored in `bytes`. Its external textures are left out.
pub(super) fn weigh(
    budget: Budget,
    document: &dyn Document,
    bytes: usize,
    files: &dyn SceneFiles,
    limits: &Limits,
) -> Vec<FindingRecord> {
    let mut findings = Vec::new();
    if let Some(most) = budget.triangles
        && let Some(scene) = document.scene(&WithoutImages(files))
    {
        findings.extend(triangles_over_budget(&scene, most, limits));
    }
    if let Some(most) = budget.file_size
        && bytes > most
    {
        findings.push(file_over_budget(document, bytes, most));
    }
    if let Some(most) = budget.texture_size {
        for texture in TextureFigures::packed_in(document) {
            findings.extend(texture_over_budget(&texture, most));
        }
    }
    findings
}

/// The finding for a file that can't be measured, so that it doesn't pass for one that fits.
pub(super) fn unchecked(reason: impl Display) -> FindingRecord {
    let message = format!("the budget could not be checked: {reason}");
    FindingRecord {
        severity: Severity::Warning,
        subject: Some("budget".into()),
        ..FindingRecord::new(&LIMIT_EXCEEDED, None, None, message)
    }
}

fn over_budget(subject: &str, figure: usize, message: String) -> FindingRecord {
    FindingRecord {
        subject: Some(subject.to_owned()),
        figure: Some(figure),
        ..FindingRecord::new(&OVER_BUDGET, None, None, message)
    }
}

fn triangles_over_budget(scene: &Scene, most: usize, limits: &Limits) -> Option<FindingRecord> {
    let shown = scene.triangle_count();
    let budget = grouped(most);
    let Some(limit) = scene.cut_short else {
        let triangles = counted(shown, "triangles");
        return (shown > most).then(|| {
            let heaviest = heaviest_shown(scene);
            let message = format!("it shows {triangles}, over the budget of {budget}{heaviest}");
            over_budget(TRIANGLES, shown, message)
        });
    };

    if most > limits.scene_triangles {
        return Some(unchecked(format_args!("the scene is {limit}")));
    }
    // What was left out can't be counted, so it stands as the least that is over the limit.
    let figure = limits.scene_triangles.saturating_add(1);
    let message = format!("the scene is {limit}, and so over the budget of {budget} triangles");
    Some(over_budget(TRIANGLES, figure, message))
}

/// The end of a message.
fn heaviest_shown(scene: &Scene) -> String {
    let meshes = MeshFigures::of(scene);
    let Some(mesh) = meshes.first() else {
        return String::new();
    };
    let name = shortened(&mesh.name, LONGEST_NAME);
    let triangles = grouped(mesh.shown_triangles());
    let mut text = format!("; the heaviest mesh is `{name}`, with {triangles}");
    if mesh.instances > 1 {
        text += &format!(" in {}", counted(mesh.instances, "instances"));
    }
    text
}

fn file_over_budget(document: &dyn Document, bytes: usize, most: usize) -> FindingRecord {
    let mut message = format!(
        "the file has {} ({}), over the budget of {}",
        counted(bytes, "bytes"),
        size(bytes),
        grouped(most)
    );
    let meshes = document.stored_meshes();
    if let Some(mesh) = meshes.iter().min_by_key(|mesh| Reverse(mesh.triangles)) {
        let name = shortened(&mesh.name, LONGEST_NAME);
        let triangles = counted(mesh.triangles, "triangles");
        message += &format!("; the heaviest mesh is `{name}`, with {triangles}");
    }
    let images = TextureFigures::packed_in(document);
    if let Some(image) = images.iter().min_by_key(|image| Reverse(image.bytes)) {
        let name = shortened(&image.name, LONGEST_NAME);
        let bytes = size(image.bytes.unwrap_or(0));
        message += &format!("; the largest packed image is `{name}`, with {bytes}");
    }
    over_budget(FILE_SIZE, bytes, message)
}

pub(super) fn texture_over_budget(texture: &TextureFigures, most: usize) -> Option<FindingRecord> {
    let side = texture.side().filter(|side| *side > most)?;
    let name = shortened(&texture.name, LONGEST_NAME);
    let excess = format!(
        "is {} × {} pixels, over the budget of {most} a side",
        texture.width?, texture.height?
    );
    // A file of its own has the finding under its path, but one asset can pack many.
    Some(if texture.source == TextureOrigin::Packed {
        let subject = format!("{TEXTURE_SIZE} {}", texture.name);
        over_budget(
            &subject,
            side,
            format!("the packed image `{name}` {excess}"),
        )
    } else {
        over_budget(TEXTURE_SIZE, side, format!("`{name}` {excess}"))
    })
}
