//! What came of one file, and its JSON.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use b3dump_audit::{Examined, SCHEMA, Status};
use b3dump_core::{Scene, Value};
use b3dump_scene::images::Images;
use serde::Serialize;

use crate::render::json::path_bytes;
use crate::scenes::texture_label;

pub(super) struct Exported<'input> {
    path: &'input Path,
    pub(super) output: Option<PathBuf>,
    /// Why the output could not be written.
    pub(super) error: Option<String>,
    pub(super) counts: Counts,
    status: Status,
    reason: Option<String>,
    cut_short: Option<String>,
    unevaluated: BTreeSet<Feature>,
    textures_left_out: Vec<TextureLeftOut>,
}

#[derive(Default, Serialize)]
pub(super) struct Counts {
    pub(super) triangles: usize,
    nodes: usize,
    meshes: usize,
    materials: usize,
    images: usize,
    skins: usize,
    clips: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Feature {
    object: String,
    feature: String,
}

#[derive(Serialize)]
struct TextureLeftOut {
    texture: String,
    reason: String,
}

#[derive(Serialize)]
pub(super) struct Record<'own> {
    schema: u32,
    path: Cow<'own, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    path_bytes: Option<Value<'own>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<Cow<'own, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output_bytes: Option<Value<'own>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'own str>,
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'own str>,
    counts: &'own Counts,
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_short: Option<&'own str>,
    unevaluated: &'own BTreeSet<Feature>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    textures_left_out: &'own [TextureLeftOut],
}

impl<'input> Exported<'input> {
    pub(super) fn new(path: &'input Path) -> Self {
        Self {
            path,
            output: None,
            error: None,
            counts: Counts::default(),
            status: Status::Ok,
            reason: None,
            cut_short: None,
            unevaluated: BTreeSet::new(),
            textures_left_out: Vec::new(),
        }
    }

    pub(super) fn note_scene(&mut self, scene: &Scene, images: &Images<'_>) {
        self.counts = Counts {
            triangles: scene.triangle_count(),
            nodes: scene.nodes.len(),
            meshes: scene.meshes.len(),
            materials: scene.materials.len(),
            images: images.files().len(),
            skins: scene.skins.len(),
            clips: scene.clips.len(),
        };
        self.cut_short = scene.cut_short.map(|limit| limit.to_string());
        for item in &scene.unevaluated {
            self.unevaluated.insert(Feature {
                object: item.object.clone(),
                feature: item.feature.clone(),
            });
        }
        for left_out in images.left_out() {
            self.textures_left_out.push(TextureLeftOut {
                texture: texture_label(left_out.texture).to_owned(),
                reason: left_out.reason.to_string(),
            });
        }
    }

    pub(super) fn note_status<T>(&mut self, examined: &Examined<T>) {
        match &examined.result {
            Ok(reading) => {
                let findings = reading.report.findings.as_slice();
                if let Some(damage) = findings.iter().find(|finding| finding.rule.is_damage) {
                    self.status = Status::Damaged;
                    self.reason = Some(damage.message.to_string());
                }
            }
            Err(failure) => {
                self.status = failure.status;
                self.reason = Some(failure.reason.clone());
            }
        }
    }

    pub(super) fn record(&self) -> Record<'_> {
        let output = self.output.as_deref();
        Record {
            schema: SCHEMA,
            path: self.path.to_string_lossy(),
            path_bytes: path_bytes(self.path),
            output: output.map(Path::to_string_lossy),
            output_bytes: output.and_then(path_bytes),
            error: self.error.as_deref(),
            status: self.status,
            reason: self.reason.as_deref(),
            counts: &self.counts,
            cut_short: self.cut_short.as_deref(),
            unevaluated: &self.unevaluated,
            textures_left_out: &self.textures_left_out,
        }
    }
}
