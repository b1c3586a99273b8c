//! The pieces that a format's overview is made of. Drawing them is the command's job.

/// One part of an overview. Its text may come from the file: escape it before showing it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Section {
    /// Captions with their values.
    Facts(Vec<(&'static str, String)>),
    /// Rows under column headings.
    Table(Table),
    /// A hierarchy.
    Outline(Outline),
}

/// Rows under column headings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// What the table lists.
    pub title: &'static str,
    /// The headings. A column of numbers has one that starts with `>`.
    pub columns: &'static [&'static str],
    /// The cells.
    pub rows: Vec<Vec<String>>,
    /// How many more rows there are.
    pub omitted: usize,
}

impl Table {
    /// A section with a row for each of the first `most` of `items`.
    pub fn section<T, const N: usize>(
        title: &'static str,
        columns: &'static [&'static str; N],
        most: usize,
        items: impl IntoIterator<Item = T>,
        mut row: impl FnMut(T) -> [String; N],
    ) -> Section {
        let mut items = items.into_iter().fuse();
        let mut rows = Vec::new();
        for item in items.by_ref().take(most) {
            rows.push(row(item).into());
        }
        Section::Table(Self {
            title,
            columns,
            rows,
            omitted: items.count(),
        })
    }
}

/// A hierarchy, flattened depth first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outline {
    /// What the outline shows.
    pub title: &'static str,
    /// The lines.
    pub rows: Vec<OutlineRow>,
    /// How many more lines there are.
    pub omitted: usize,
    most: usize,
}

/// One line of an [`Outline`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutlineRow {
    /// How many ancestors it has.
    pub depth: usize,
    /// What it is.
    pub name: String,
    /// What else there is to say.
    pub detail: String,
}

impl Outline {
    /// An empty outline that keeps `most` lines.
    pub const fn new(title: &'static str, most: usize) -> Self {
        Self {
            title,
            rows: Vec::new(),
            omitted: 0,
            most,
        }
    }

    /// Adds a line. `row` gives its name and detail, if there is room.
    pub fn push(&mut self, depth: usize, row: impl FnOnce() -> (String, String)) {
        if self.rows.len() < self.most {
            let (name, detail) = row();
            self.rows.push(OutlineRow {
                depth,
                name,
                detail,
            });
        } else {
            self.omitted += 1;
        }
    }
}

/// How large a mesh is as its file stores it, before modifiers and instances.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StoredMesh {
    /// What a person knows it by. It may come from the file.
    pub name: String,
    /// Its vertices.
    pub vertices: usize,
    /// Its faces, as triangles.
    pub triangles: usize,
}

impl StoredMesh {
    /// A mesh of that size.
    pub fn new(name: impl Into<String>, vertices: usize, triangles: usize) -> Self {
        Self {
            name: name.into(),
            vertices,
            triangles,
        }
    }
}
