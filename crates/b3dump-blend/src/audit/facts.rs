//! The settings that a report tells: those of each scene, and of the Blender that wrote the file.

use b3dump_core::{Span, Value};

use crate::data::Instance;

/// What a scene renders.
#[derive(Debug)]
pub(crate) struct SceneSettings {
    pub(crate) name: String,
    pub(crate) width: i64,
    pub(crate) height: i64,
    /// The share of the width and height that is rendered.
    pub(crate) percentage: i64,
    pub(crate) first_frame: i64,
    pub(crate) last_frame: i64,
}

/// What GLOB says of the Blender that wrote the file. Old versions have none of these fields.
#[derive(Debug)]
pub(crate) struct Global {
    /// A counter of changes to the file format. It is not the patch release.
    pub(crate) subversion: Option<i64>,
    pub(crate) min_version: Option<MinVersion>,
    pub(crate) build_hash: Option<String>,
}

/// The oldest Blender that can read the file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MinVersion {
    pub(crate) version: u32,
    pub(super) span: Span,
}

impl SceneSettings {
    pub(super) fn read(scene: Instance<'_>) -> Self {
        Self {
            name: scene.name().unwrap_or_default().into_owned(),
            width: scene.int("r.xsch").unwrap_or(0),
            height: scene.int("r.ysch").unwrap_or(0),
            percentage: scene.int("r.size").unwrap_or(0),
            first_frame: scene.int("r.sfra").unwrap_or(0),
            last_frame: scene.int("r.efra").unwrap_or(0),
        }
    }

    pub(super) fn property(&self) -> Value<'static> {
        Value::Map(vec![
            ("name", self.name.clone().into()),
            ("xsch", self.width.into()),
            ("ysch", self.height.into()),
            ("percentage", self.percentage.into()),
            ("first_frame", self.first_frame.into()),
            ("last_frame", self.last_frame.into()),
        ])
    }
}

impl Global {
    pub(super) fn read(global: Instance<'_>) -> Self {
        // A Blender that was built without its build information writes `unknown`.
        let hash = global.short_text("build_hash");
        let hash = hash.filter(|hash| hash != "unknown");
        Self {
            subversion: global.int("subversion"),
            min_version: MinVersion::read(global),
            build_hash: hash.map(String::from),
        }
    }
}

impl MinVersion {
    fn read(global: Instance<'_>) -> Option<Self> {
        let version = u32::try_from(global.int("minversion")?).ok()?;
        if version == 0 {
            return None;
        }
        let span = global.span_of("minversion");
        Some(Self { version, span })
    }
}
