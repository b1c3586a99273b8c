//! How a format asks for other files, since it opens none itself.

/// The files around the one that is being read.
///
/// A path counts from that file's folder, has `/` separators, and is found in any letter case.
pub trait Neighbours {
    /// The bytes of a regular file.
    fn read(&self, path: &str) -> Option<Vec<u8>>;

    /// Whether there is a regular file.
    fn has_file(&self, path: &str) -> bool;

    /// Whether there is a folder.
    fn has_folder(&self, path: &str) -> bool;

    /// The names of the folders that the file is in, its own first.
    fn folders_above(&self) -> Vec<String>;
}
