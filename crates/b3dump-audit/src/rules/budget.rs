//! What a project has decided for itself.

b3dump_core::rules! {
    pub(crate) RULES;

    OVER_BUDGET = "over-budget", Warning {
        what: "An asset shows more triangles, is a larger file, or has a larger texture than `[budget]` in `b3dump.toml` allows.",
        why: "It loads, but costs more time and memory than the project has set aside for it.",
        fix: "Reduce the part that the message names, or give the file a budget of its own in an `[[override]]`.",
    }
}
