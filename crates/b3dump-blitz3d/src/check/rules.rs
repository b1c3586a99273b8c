//! The rules that only this format has.

b3dump_core::rules! {
    pub(crate) RULES;

    FUTURE_VERSION = "future-version", Warning {
        what: "A Blitz3D model has a later minor version than 0.01, the only one described.",
        why: "The description calls it compatible and most loaders read it, but Blitz3D itself refuses it.",
        fix: "Export it as version 1.",
    }
    SEVERAL_ROOTS = "several-roots", Warning {
        what: "A Blitz3D model has more than one node directly under BB3D.",
        why: "Blitz3D keeps only the last, while other loaders keep them all.",
        fix: "Parent the objects to one empty node and export again.",
    }
    TOO_MANY_VERTICES = "too-many-vertices", Error {
        what: "The triangles of one TRIS chunk use more than 65,536 vertices.",
        why: "Loaders give them 16-bit indices, which wrap, so triangles join the wrong vertices.",
        fix: "Split the mesh, or give parts of it other materials, and export again.",
    }
    TOO_MANY_COORDINATES = "too-many-coordinates", Error {
        what: "Vertices have more than two sets of texture coordinates, or four numbers in one.",
        why: "The format allows it, but Irrlicht and Luanti refuse the model.",
        fix: "Remove the UV maps after the second, and export again.",
    }
    BONE_ON_OTHER_MESH = "bone-on-other-mesh", Warning {
        what: "Another mesh comes between a mesh and one of its bones.",
        why: "Irrlicht and Luanti bind a bone to the mesh that they read last, so the wrong one moves.",
        fix: "Join the meshes into one, and export again.",
    }
    KEY_ORDER = "key-order", Note {
        what: "Animation keys are out of order, repeated, or before frame 1.",
        why: "Luanti moves a key before frame 1 and logs an error, and loaders differ on unsorted keys.",
        fix: "Start the animation at frame 1, and bake it again.",
    }
    TOO_MANY_WEIGHTS = "too-many-weights", Note {
        what: "More than four bones move one vertex.",
        why: "Loaders keep four, and not the same four, so the skin bends differently in each.",
        fix: "Limit the weights to four a vertex before exporting.",
    }
}
