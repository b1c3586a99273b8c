//! Looking at an image that b3dump wrote.

use b3dump_media::pixels::decode;

use crate::sandbox::Sandbox;

pub(crate) type Rgba = [u8; 4];

#[derive(PartialEq)]
pub(crate) struct Picture {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) pixels: Vec<Rgba>,
}

impl Picture {
    pub(crate) fn read(sandbox: &Sandbox, name: &str) -> Self {
        Self::of(&sandbox.read(name))
    }

    pub(crate) fn of(file: &[u8]) -> Self {
        let image = decode(file, usize::MAX).unwrap();
        let (pixels, _) = image.rgba.as_chunks();
        Self {
            width: image.width,
            height: image.height,
            pixels: pixels.to_vec(),
        }
    }

    pub(crate) fn at(&self, column: usize, row: usize) -> Rgba {
        self.pixels[row * self.width + column]
    }

    pub(crate) fn middle(&self) -> Rgba {
        self.at(self.width / 2, self.height / 2)
    }

    pub(crate) fn count(&self, fits: fn(Rgba) -> bool) -> usize {
        self.pixels.iter().filter(|pixel| fits(**pixel)).count()
    }
}

fn stands_out(channel: u8, others: [u8; 2]) -> bool {
    const LEAD: u8 = 20;
    others
        .iter()
        .all(|other| channel.saturating_sub(*other) > LEAD)
}

pub(crate) fn is_red([red, green, blue, _]: Rgba) -> bool {
    stands_out(red, [green, blue])
}

pub(crate) fn is_green([red, green, blue, _]: Rgba) -> bool {
    stands_out(green, [red, blue])
}

pub(crate) fn is_blue([red, green, blue, _]: Rgba) -> bool {
    stands_out(blue, [red, green])
}

/// An openBVE object of one colour, given as `255,0,0`.
pub(crate) fn cube(color: &str) -> String {
    format!("CreateMeshBuilder\nCube,1,1,1\nSetColor,{color}\n")
}
