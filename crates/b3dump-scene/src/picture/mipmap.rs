//! An image at every size down to one texel, and the colour at a point of it.

use b3dump_core::scene::Wrap;
use b3dump_core::{Image, memory};
use glam::{Vec2, Vec4};

use super::color::{FULL, RGB, from_bytes, to_bytes};

/// Texels count by their opacity, so that the colour of a transparent one leaves no fringe. This is
/// added to it, as an opaque material shows that colour all the same.
const LEAST_WEIGHT: f32 = 0.5;
/// A footprint that is longer than this for its width counts as wider, or it would skip texels.
const MOST_STRETCH: f32 = 3.0;

/// sRGB and opacity.
type Texel = [u8; 4];

#[derive(Debug)]
pub(super) struct Mipmap {
    /// The largest is first.
    levels: Vec<Level>,
    pub(super) is_opaque: bool,
}

#[derive(Debug)]
struct Level {
    width: usize,
    height: usize,
    rgba: Vec<u8>,
}

impl Mipmap {
    /// Keeps only the levels that have at most `most_texels`.
    pub(super) fn new(mut image: Image, transparent: Option<[u8; 3]>, most_texels: usize) -> Self {
        let (texels, _) = image.rgba.as_chunks_mut::<4>();
        if let Some(transparent) = transparent {
            for [color @ .., opacity] in texels.iter_mut() {
                if *color == transparent {
                    *opacity = 0;
                }
            }
        }
        let common_bits = texels
            .iter()
            .fold(u32::MAX, |bits, texel| bits & u32::from_le_bytes(*texel));
        let [.., common_opacity] = common_bits.to_le_bytes();

        let mut levels = Vec::new();
        let mut level = Level {
            width: image.width,
            height: image.height,
            rgba: image.rgba,
        };
        while level.texels().len() > 1 {
            let half = level.halved();
            if level.texels().len() <= most_texels {
                levels.push(level);
            }
            level = half;
        }
        levels.push(level);
        Self {
            is_opaque: common_opacity == u8::MAX,
            levels,
        }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.levels.iter().map(|level| level.rgba.len()).sum()
    }

    /// The texels of the largest level that a pixel covers, if u and v change so much across it.
    #[inline]
    pub(super) fn footprint(&self, along_x: Vec2, along_y: Vec2) -> f32 {
        let Some(level) = self.levels.first() else {
            return 0.0;
        };
        let size = Vec2::new(level.width as f32, level.height as f32);
        let along_x = along_x * size;
        let along_y = along_y * size;
        let square = along_x.length_squared().max(along_y.length_squared());
        along_x.perp_dot(along_y).abs().max(square / MOST_STRETCH)
    }

    /// The sRGB and the opacity at `uv`, from 0 to 1, for a pixel that covers `footprint` texels of
    /// the largest level.
    #[inline]
    pub(super) fn sample(&self, uv: Vec2, footprint: f32, wrap: [Wrap; 2]) -> Vec4 {
        // Each level has a quarter of the texels. A pixel gets from a half to two of them.
        let doublings = ((footprint * 2.0) as u32).max(1).ilog2() as usize;
        let Some(level) = self.levels.get(doublings / 2).or(self.levels.last()) else {
            return Vec4::ONE;
        };
        let [wrap_u, wrap_v] = wrap;
        let columns = Neighbours::at(uv.x, level.width, wrap_u);
        let rows = Neighbours::at(uv.y, level.height, wrap_v);
        let texel = |column, row| {
            let texel = level.texel(column, row);
            if self.is_opaque {
                texel
            } else {
                weighted(texel)
            }
        };
        let in_row =
            |row| texel(columns.before, row).lerp(texel(columns.after, row), columns.share);
        let mixed = in_row(rows.before).lerp(in_row(rows.after), rows.share);
        let color = if self.is_opaque {
            mixed
        } else {
            unweighted(mixed)
        };
        color * FULL.recip()
    }
}

#[inline]
fn weighted(texel: Vec4) -> Vec4 {
    Vec4::select(RGB, texel * (texel.w + LEAST_WEIGHT), texel)
}

#[inline]
fn unweighted(mean: Vec4) -> Vec4 {
    Vec4::select(RGB, mean / (mean.w + LEAST_WEIGHT), mean)
}

impl Level {
    #[inline]
    fn texels(&self) -> &[Texel] {
        self.rgba.as_chunks().0
    }

    #[inline]
    fn texel(&self, column: usize, row: usize) -> Vec4 {
        let texel = self.texels().get(row * self.width + column);
        from_bytes(texel.copied().unwrap_or_default())
    }

    fn halved(&self) -> Self {
        let width = self.width.div_ceil(2);
        let height = self.height.div_ceil(2);
        let mut texels: Vec<Texel> = memory::with_capacity(width * height, "a texture");
        for two_rows in self.texels().chunks(2 * self.width) {
            // The last row or column of an odd number stands for two.
            let (upper, lower) = two_rows.split_at(self.width);
            let lower = if lower.is_empty() { upper } else { lower };
            let (upper_pairs, upper_rest) = upper.as_chunks::<2>();
            let (lower_pairs, lower_rest) = lower.as_chunks::<2>();
            let squares = upper_pairs.iter().zip(lower_pairs);
            texels.extend(squares.map(|(&[a, b], &[c, d])| mean([a, b, c, d])));
            if let (&[above], &[below]) = (upper_rest, lower_rest) {
                texels.push(mean([above, above, below, below]));
            }
        }
        Self {
            width,
            height,
            rgba: texels.into_flattened(),
        }
    }
}

/// Averages the light rather than the bytes, or fine bright detail would turn dark. A square is near
/// enough to the sRGB curve for that.
#[inline]
fn mean(texels: [Texel; 4]) -> Texel {
    let mut sum = Vec4::ZERO;
    for texel in texels {
        let channels = from_bytes(texel);
        sum += weighted(Vec4::select(RGB, channels * channels, channels));
    }
    let mean = unweighted(sum / texels.len() as f32);
    to_bytes(Vec4::select(RGB, mean.sqrt(), mean))
}

/// The two texels that a point lies between, along one axis.
struct Neighbours {
    before: usize,
    after: usize,
    /// How far it is from the one to the other.
    share: f32,
}

impl Neighbours {
    #[inline]
    fn at(coordinate: f32, count: usize, wrap: Wrap) -> Self {
        let inside = match wrap {
            Wrap::Clamp => coordinate.clamp(0.0, 1.0),
            Wrap::Mirror => 1.0 - (2.0 * fraction(coordinate / 2.0) - 1.0).abs(),
            _ => fraction(coordinate),
        };
        // A texel's colour is that of its centre.
        let position = inside * count as u32 as f32 + 0.5;
        let next = position as i32;
        let mut before = (next as usize).wrapping_sub(1);
        let mut after = next as usize;
        let repeats = wrap == Wrap::Repeat;
        if before >= count {
            before = if repeats { count - 1 } else { 0 };
        }
        if after >= count {
            after = if repeats { 0 } else { count - 1 };
        }
        Self {
            before,
            after,
            share: position - next as f32,
        }
    }
}

/// What is above the next lower whole number. `floor` would be a call on plain x86-64.
#[inline]
fn fraction(number: f32) -> f32 {
    let rest = number - number as i32 as f32;
    if rest < 0.0 { rest + 1.0 } else { rest }
}
