//! Every limit of b3dump. Each is far above what real files need.

use std::fmt;

use crate::units::grouped;

/// Bytes that the index of a file may take, however small the file is.
const INDEX_AT_ANY_SIZE: usize = 48 << 20;
/// Bytes that each byte of the file adds to that.
const INDEX_PER_BYTE: usize = 32;
/// The most that the limit on a text can be raised to. Decoding may triple a text, and its offsets
/// must still fit 32 bits.
const LARGEST_TEXT: usize = 1 << 30;

/// How much an input may cost. The defaults suit untrusted files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes that one gzip, zstd or zip stream may unpack to.
    pub unpacked_size: u64,
    /// How many times its packed size a stream may unpack to, past [`Self::UNPACKED_AT_ANY_RATIO`].
    pub unpack_ratio: usize,
    /// Bytes that are read from standard input or a pipe, all of which are held in memory.
    pub piped_size: usize,
    /// Members of one archive.
    pub archive_members: usize,
    /// Steps on one file, besides [`Self::WORK_PER_BYTE`]. A step is about one index checked or
    /// vertex moved.
    pub work: usize,
    /// Vertices that the commands of a text object may generate.
    pub generated_vertices: usize,
    /// Vertices and triangles of a [`Geometry`](crate::Geometry), besides one for each byte of the file.
    pub geometry: usize,
    /// Triangles that a scene may show, with all its instances and modifiers.
    pub scene_triangles: usize,
    /// Pixels of an image that is decoded.
    pub image_pixels: usize,
    /// Bytes of a file of a text format. More than 1 GiB counts as 1 GiB.
    pub text_size: usize,
    /// What a refusal tells the user to change.
    pub settings: &'static LimitSettings,
}

/// What a program calls the setting that raises each of the [`Limits`], such as a flag.
///
/// A refusal names the setting if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitSettings {
    /// Raises [`Limits::unpacked_size`].
    pub unpacked_size: Option<&'static str>,
    /// Raises [`Limits::unpack_ratio`].
    pub unpack_ratio: Option<&'static str>,
    /// Raises [`Limits::piped_size`].
    pub piped_size: Option<&'static str>,
    /// Raises [`Limits::archive_members`].
    pub archive_members: Option<&'static str>,
    /// Raises [`Limits::work`].
    pub work: Option<&'static str>,
    /// Raises [`Limits::generated_vertices`].
    pub generated_vertices: Option<&'static str>,
    /// Raises [`Limits::geometry`].
    pub geometry: Option<&'static str>,
    /// Raises [`Limits::scene_triangles`].
    pub scene_triangles: Option<&'static str>,
    /// Raises [`Limits::image_pixels`].
    pub image_pixels: Option<&'static str>,
    /// Raises [`Limits::text_size`].
    pub text_size: Option<&'static str>,
}

impl LimitSettings {
    /// For a program whose users can't raise any limit.
    pub const NONE: Self = Self {
        unpacked_size: None,
        unpack_ratio: None,
        piped_size: None,
        archive_members: None,
        work: None,
        generated_vertices: None,
        geometry: None,
        scene_triangles: None,
        image_pixels: None,
        text_size: None,
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            unpacked_size: 64 << 30,
            unpack_ratio: 200,
            piped_size: 2 << 30,
            archive_members: 500_000,
            work: 200_000_000,
            generated_vertices: 500_000,
            geometry: 2_000_000,
            scene_triangles: 50_000_000,
            image_pixels: 8192 * 8192,
            text_size: Self::TEXT_SIZE,
            settings: &LimitSettings::NONE,
        }
    }
}

impl Limits {
    /// Levels of nested chunks, and of pointers followed in one go.
    pub const DEPTH: usize = 256;
    /// Levels of structs within structs, and dimensions of an array.
    pub const STRUCT_DEPTH: usize = 32;
    /// Bytes of a name that is repeated in the output wherever it is used.
    pub const NAME_LENGTH: usize = 1024;
    /// Bytes that a stream may unpack to whatever its ratio: small files can pack very well.
    pub const UNPACKED_AT_ANY_RATIO: usize = 64 << 20;
    /// Bytes that the pictures and sounds in a stream may add to that. One that is flat or silent
    /// packs to next to nothing, so no ratio fits it. This is four of [`Self::FLAT_FILE`].
    pub const FLAT_FILES: u64 = 4 * Self::FLAT_FILE as u64;
    /// Bytes of one of them: 8,192 by 8,192 pixels of four floats, and room for a header.
    pub const FLAT_FILE: usize = (1 << 30) + (1 << 20);
    /// Steps that each byte of a file adds to [`Self::work`].
    pub const WORK_PER_BYTE: usize = 256;
    /// Steps that visiting one node or block counts as.
    pub const WORK_PER_NODE: usize = 128;
    /// Findings of one rule that are kept for one file, even when all are asked for. The rest are
    /// counted.
    pub const FINDINGS: usize = 100_000;
    /// The default of [`Self::text_size`].
    pub const TEXT_SIZE: usize = 128 << 20;
    /// Bytes of the struct catalog that a file carries.
    pub const SCHEMA_SIZE: usize = 4 << 20;
    /// Nodes of a scene. Instances of instances multiply them, with or without triangles.
    pub const SCENE_NODES: usize = 1_000_000;
    /// Pixels along a side of a picture.
    pub const PICTURE_SIDE: usize = 2048;

    /// The most that a stream of `packed` bytes may unpack to, and the limit that says so.
    pub fn unpacked(&self, packed: usize) -> LimitExceeded {
        self.unpacked_with_media(packed, 0)
    }

    /// Like [`Self::unpacked`], for a stream of which `media` bytes are pictures and sounds.
    pub fn unpacked_with_media(&self, packed: usize, media: usize) -> LimitExceeded {
        let most_media = usize::try_from(Self::FLAT_FILES).unwrap_or(usize::MAX);
        let by_ratio = packed
            .saturating_mul(self.unpack_ratio)
            .max(Self::UNPACKED_AT_ANY_RATIO)
            .saturating_add(media.min(most_media));
        // The lower of the two limits is the one to name, as raising the other wouldn't help.
        if let Ok(by_size) = usize::try_from(self.unpacked_size)
            && by_size <= by_ratio
        {
            let limit = LimitExceeded::new("unpacked size", by_size, "bytes");
            return limit.raised_by(self.settings.unpacked_size);
        }
        let limit = LimitExceeded::new("unpack ratio", by_ratio, "bytes");
        limit.raised_by(self.settings.unpack_ratio)
    }

    /// The work that a file of `size` bytes may cause.
    pub fn work_budget(&self, size: usize) -> Budget {
        let steps = self
            .work
            .saturating_add(size.saturating_mul(Self::WORK_PER_BYTE));
        Budget::new(LimitExceeded::new("work", steps, "steps").raised_by(self.settings.work))
    }

    /// The memory that the list of a file's blocks, paths and scripts may take, for `size` bytes as
    /// stored.
    pub fn index(size: usize) -> LimitExceeded {
        let bytes = size
            .saturating_mul(INDEX_PER_BYTE)
            .saturating_add(INDEX_AT_ANY_SIZE);
        LimitExceeded::new("index size", bytes, "bytes")
    }

    /// The vertices that a text object may generate.
    pub fn vertex_budget(&self) -> Budget {
        let limit = LimitExceeded::new("generated vertices", self.generated_vertices, "vertices");
        Budget::new(limit.raised_by(self.settings.generated_vertices))
    }

    /// The vertices and triangles that the geometry of a file of `size` bytes may have.
    pub fn geometry_budget(&self, size: usize) -> Budget {
        let amount = self.geometry.saturating_add(size);
        let limit = LimitExceeded::new("geometry", amount, "vertices and triangles");
        Budget::new(limit.raised_by(self.settings.geometry))
    }

    /// The limit on the triangles that a scene shows.
    pub fn triangles(&self) -> LimitExceeded {
        LimitExceeded::new("scene", self.scene_triangles, "triangles")
            .raised_by(self.settings.scene_triangles)
    }

    /// The triangles that a scene may show.
    pub fn triangle_budget(&self) -> Budget {
        Budget::new(self.triangles())
    }

    /// The limit on the pixels of an image that is decoded.
    pub fn pixels(&self) -> LimitExceeded {
        LimitExceeded::new("image", self.image_pixels, "pixels")
            .raised_by(self.settings.image_pixels)
    }

    /// The limit on what is read from standard input or a pipe.
    pub fn piped(&self) -> LimitExceeded {
        LimitExceeded::new("piped size", self.piped_size, "bytes")
            .raised_by(self.settings.piped_size)
    }

    /// The limit on the bytes of a text.
    pub fn text(&self) -> LimitExceeded {
        if self.text_size >= LARGEST_TEXT {
            return LimitExceeded::new("text size", LARGEST_TEXT, "bytes");
        }
        LimitExceeded::new("text size", self.text_size, "bytes").raised_by(self.settings.text_size)
    }

    /// Refuses a text of `size` bytes, if that is more than [`Self::text`] allows.
    pub fn check_text(&self, size: usize) -> Result<(), LimitExceeded> {
        let limit = self.text();
        if size > limit.amount {
            return Err(limit);
        }
        Ok(())
    }

    /// The limit on the members of an archive.
    pub fn members(&self) -> LimitExceeded {
        LimitExceeded::new("archive members", self.archive_members, "members")
            .raised_by(self.settings.archive_members)
    }
}

/// A limit, worded as the refusal of what goes past it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitExceeded {
    name: &'static str,
    amount: usize,
    unit: &'static str,
    setting: Option<&'static str>,
}

impl LimitExceeded {
    /// Going deeper than [`Limits::DEPTH`].
    pub const DEPTH: Self = Self::new("nesting depth", Limits::DEPTH, "levels");
    /// Going deeper than [`Limits::STRUCT_DEPTH`].
    pub const STRUCT_DEPTH: Self = Self::new("struct depth", Limits::STRUCT_DEPTH, "levels");
    /// A name longer than [`Limits::NAME_LENGTH`].
    pub const NAME_LENGTH: Self = Self::new("name length", Limits::NAME_LENGTH, "bytes");
    /// A text longer than [`Limits::TEXT_SIZE`].
    pub const TEXT_SIZE: Self = Self::new("text size", Limits::TEXT_SIZE, "bytes");
    /// A struct catalog larger than [`Limits::SCHEMA_SIZE`].
    pub const SCHEMA_SIZE: Self = Self::new("schema size", Limits::SCHEMA_SIZE, "bytes");
    /// A scene of more nodes than [`Limits::SCENE_NODES`].
    pub const SCENE_NODES: Self = Self::new("instance", Limits::SCENE_NODES, "nodes");
    /// A picture wider or higher than [`Limits::PICTURE_SIDE`].
    pub const PICTURE_SIDE: Self = Self::new("picture size", Limits::PICTURE_SIDE, "pixels a side");

    const fn new(name: &'static str, amount: usize, unit: &'static str) -> Self {
        Self {
            name,
            amount,
            unit,
            setting: None,
        }
    }

    const fn raised_by(self, setting: Option<&'static str>) -> Self {
        Self { setting, ..self }
    }

    /// The most that the limit allows.
    pub const fn amount(self) -> usize {
        self.amount
    }
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "over the {} limit of {} {}",
            self.name,
            grouped(self.amount),
            self.unit
        )?;
        if let Some(setting) = self.setting {
            write!(f, " ({setting} raises it)")?;
        }
        Ok(())
    }
}

impl std::error::Error for LimitExceeded {}

/// What is left of a limit that is used up bit by bit.
#[derive(Clone, Debug)]
pub struct Budget {
    left: usize,
    limit: LimitExceeded,
}

impl Budget {
    const fn new(limit: LimitExceeded) -> Self {
        Self {
            left: limit.amount,
            limit,
        }
    }

    /// Takes `amount`, or refuses and takes nothing.
    #[inline]
    pub fn spend(&mut self, amount: usize) -> Result<(), LimitExceeded> {
        self.left = self.left.checked_sub(amount).ok_or(self.limit)?;
        Ok(())
    }
}
