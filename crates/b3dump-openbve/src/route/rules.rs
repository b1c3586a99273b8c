//! The rules that only routes have.

b3dump_core::rules! {
    pub(super) RULES;

    NO_RAILWAY_FOLDER = "no-railway-folder", Warning {
        what: "A route has no `Railway` folder above it, and no folder that holds `Route` and `Object`.",
        why: "openBVE finds none of its objects and sounds. They were not checked.",
        fix: "Put the route under `Railway/Route`, beside `Railway/Object` and `Railway/Sound`.",
    }
    ENDLESS_INCLUDE = "endless-include", Error {
        what: "A file of a route includes itself, directly or through others.",
        why: "openBVE never finishes loading the route.",
        fix: "Remove the `$Include` that closes the circle.",
    }
}
