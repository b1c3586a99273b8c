//! What `export`, `extract` and `preview` share: telling what a scene lacks, and naming an OBJ's images.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use b3dump_core::scene::{Texture, TextureSource, Unevaluated};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{LimitExceeded, Scene};
use b3dump_scene::images::{Images, Reason};
use b3dump_scene::obj;

use crate::file_names::{TakenNames, safe_name};
use crate::outcome::{Exit, Outcome, Stop};
use crate::terminal::Look;
use crate::writing::{is_media, leads_to};

/// Names in one list, without `--all`.
const USUAL_NAMES: usize = 3;
/// Kinds of what is not evaluated, without `--all`.
const USUAL_FEATURES: usize = 8;
/// Bytes of a texture's name, which leaves room for a number and an extension.
const LONGEST_STEM: usize = 120;

/// One line on something that the output lacks.
pub(crate) struct Shortfall {
    pub(crate) text: String,
    /// Only a limit fails the run, as raising it gives more.
    pub(crate) exit: Exit,
}

impl Shortfall {
    pub(crate) fn cut_short(limit: LimitExceeded) -> Self {
        Self {
            text: format!("the rest of the geometry is left out: it is {limit}"),
            exit: Exit::Found,
        }
    }
}

pub(crate) fn shortfalls(scene: &Scene, images: &Images<'_>, look: Look) -> Vec<Shortfall> {
    let textures = images.left_out().iter();
    let textures = textures.map(|left_out| (left_out.texture, &left_out.reason));
    shortfalls_of(scene, scene.cut_short, textures, look)
}

/// For an output that ended at `limit`, and that lacks `textures`.
pub(crate) fn shortfalls_of<'scene>(
    scene: &Scene,
    limit: Option<LimitExceeded>,
    textures: impl IntoIterator<Item = (&'scene Texture, &'scene Reason)>,
    look: Look,
) -> Vec<Shortfall> {
    let mut all = Vec::from_iter(limit.map(Shortfall::cut_short));
    let mut add = |exit, text| all.push(Shortfall { text, exit });
    if !scene.unevaluated.is_empty() {
        let features = features(&scene.unevaluated, look);
        add(Exit::Fine, format!("not evaluated: {features}"));
    }

    let mut by_reason: BTreeMap<(String, Exit), Vec<String>> = BTreeMap::new();
    for (texture, reason) in textures {
        let is_limit = matches!(reason, Reason::TooLarge(_) | Reason::TooMany(_));
        let key = (reason.to_string(), Exit::found_if(is_limit));
        let names = by_reason.entry(key).or_default();
        names.push(texture_label(texture).to_owned());
    }
    for ((reason, exit), names) in by_reason {
        let count = counted(names.len(), "textures");
        let names = listed(&names, look.at_most(USUAL_NAMES));
        add(exit, format!("{count} left out ({names}): {reason}"));
    }
    all
}

/// What a person would look for the texture under.
pub(crate) fn texture_label(texture: &Texture) -> &str {
    texture.stored_path.as_ref().unwrap_or(&texture.name)
}

/// As in `curve (Path), modifier:bevel (Cube, Door)`.
fn features(unevaluated: &[Unevaluated], look: Look) -> String {
    let mut by_feature: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for item in unevaluated {
        let objects = by_feature.entry(&item.feature).or_default();
        if !item.object.is_empty() {
            objects.insert(&item.object);
        }
    }
    let mut features = Vec::new();
    for (feature, objects) in by_feature {
        let objects: Vec<_> = objects.into_iter().map(str::to_owned).collect();
        if objects.is_empty() {
            features.push(feature.to_owned());
        } else {
            let objects = listed(&objects, look.at_most(USUAL_NAMES));
            features.push(format!("{feature} ({objects})"));
        }
    }
    listed(&features, look.at_most(USUAL_FEATURES))
}

/// The first `most` names, and how many more there are.
pub(crate) fn listed(names: &[String], most: usize) -> String {
    match names.split_at_checked(most) {
        Some((first, rest @ [_, ..])) => {
            format!("{} and {} more", first.join(", "), grouped(rest.len()))
        }
        _ => names.join(", "),
    }
}

/// A name for a file or a folder that an OBJ or its library refers to.
pub(crate) fn name_in_obj(name: &str) -> String {
    safe_name(&obj::file_name(name))
}

/// The folder for the images of the OBJ that is called `stem`, beside it.
pub(crate) fn image_folder(stem: &str) -> String {
    name_in_obj(&format!("{stem}_textures"))
}

/// A file name of its own for each of the images.
pub(crate) fn image_names(images: &Images<'_>) -> Vec<String> {
    let mut taken = TakenNames::default();
    let mut names = Vec::new();
    for image in images.files() {
        let mut stem = name_in_obj(image.name);
        if is_media(Path::new(&stem)) {
            stem.truncate(stem.rfind('.').unwrap_or(stem.len()));
        }
        stem.truncate(stem.floor_char_boundary(LONGEST_STEM));
        names.push(taken.take("", &format!("{stem}.{}", image.kind.extension())));
    }
    names
}

/// Refuses to write over the file of one of the scene's textures, which is an input too.
pub(crate) fn refuse_texture_of(scene: &Scene, path: &Path) -> Outcome<()> {
    let Ok(real) = path.canonicalize() else {
        return Ok(());
    };
    for texture in &scene.textures {
        if let TextureSource::File(file) = &texture.source
            && leads_to(&file.path, &real)
        {
            let path = path.display();
            return Err(Stop::new(format_args!(
                "{path} is a texture of the input, and is left as it is"
            )));
        }
    }
    Ok(())
}
