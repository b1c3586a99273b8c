//! The rules that only shader scripts can break.

b3dump_core::rules! {
    pub(crate) RULES;

    SHADER_BRACES = "shader-braces", Warning {
        what: "A shader script is not a list of names, each with a matching pair of braces.",
        why: "The engine drops the whole script, or the rest of it. Its surfaces show a bare \
              image of the same name, or the default texture.",
        fix: "Add or remove the brace, and put space between a brace and any word or comment.",
    }
    INVALID_SHADER = "invalid-shader", Warning {
        what: "A shader has a word that the engine doesn't know, too many stages, or none.",
        why: "The engine gives up on the shader, and its surfaces show the default texture.",
        fix: "Correct what the message names. If it is for another engine, name that with \
              `--program`.",
    }
    TOO_MANY_TCMODS = "too-many-tcmods", Error {
        what: "A stage of a shader has more than four `tcMod` lines.",
        why: "Every client that loads the shader is dropped.",
        fix: "Merge some of them: one `tcMod transform` can scale, turn and shift.",
    }
    IGNORED_SHADER_VALUE = "ignored-shader-value", Note {
        what: "A keyword of a shader lacks a value, or has one that the engine doesn't know.",
        why: "The engine goes on with a default, so the surface may not look as was meant.",
        fix: "Correct the value.",
    }
}
