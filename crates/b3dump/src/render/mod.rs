//! Turning results into text, JSON and other files. Whatever came from an input is escaped here.

pub(crate) mod causes;
pub(crate) mod changes;
pub(crate) mod dependencies;
pub(crate) mod digest;
pub(crate) mod duplicates;
pub(crate) mod figures;
pub(crate) mod findings;
pub(crate) mod hex;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod node_record;
pub(crate) mod pages;
pub(crate) mod path_list;
pub(crate) mod pictures;
pub(crate) mod press;
pub(crate) mod sarif;
pub(crate) mod sections;
mod stencil;
pub(crate) mod summary;
mod text;
pub(crate) mod traversal;
pub(crate) mod tree;
pub(crate) mod tree_json;
mod tree_line;
pub(crate) mod values;
