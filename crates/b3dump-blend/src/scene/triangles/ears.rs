//! Ear clipping in the order that Blender takes.
//!
//! A face that is not flat has another surface for each way of cutting it: a low-poly model's area
//! can differ by several percent. Blender starts at the first corner and takes every other one, so
//! that a round face is cut evenly, and it turns back where it meets a dent.

use glam::Vec2;

/// What is left of a face, counter-clockwise.
#[derive(Default)]
pub(super) struct Outline(Vec<Corner>);

#[derive(Clone, Copy, Default)]
struct Corner {
    index: u32,
    point: Vec2,
    /// Positive if it is convex, and 0 if it is on a straight line.
    bend: f32,
}

impl Outline {
    /// Fills `triangles` with two fewer than there are `points`, of which there are three or more.
    pub(super) fn clip(&mut self, points: &[Vec2], triangles: &mut Vec<[u32; 3]>) {
        self.0.clear();
        for (index, &point) in (0..).zip(points) {
            let bend = 0.0;
            self.0.push(Corner { index, point, bend });
        }
        (0..points.len()).for_each(|place| self.measure(place));

        triangles.clear();
        let mut start = 0;
        let mut is_forward = true;
        while self.0.len() > 3 {
            let tip = self.choose_tip(start, is_forward);
            triangles.push(self.ear(tip).map(|corner| corner.index));
            self.0.remove(tip);

            let after = tip % self.0.len();
            let before = self.step(after, false);
            self.measure(before);
            self.measure(after);
            start = self.step(if is_forward { after } else { before }, is_forward);
            if !self.corner(start).is_convex() {
                start = self.step(start, is_forward);
                is_forward = !is_forward;
            }
        }
        triangles.push(self.ear(1).map(|corner| corner.index));
    }

    /// The first proper ear from `start` on, or else the corner that does the least harm.
    fn choose_tip(&self, start: usize, is_forward: bool) -> usize {
        let places = |is_forward| {
            let next = move |&place: &usize| Some(self.step(place, is_forward));
            std::iter::successors(Some(start), next).take(self.0.len())
        };
        let bend = |place| self.corner(place).bend;
        places(is_forward)
            .find(|&place| bend(place) > 0.0 && self.is_clear(place))
            .or_else(|| {
                places(is_forward).find(|&place| bend(place) == 0.0 && self.is_clear(place))
            })
            .or_else(|| places(true).find(|&place| bend(place) >= 0.0))
            .unwrap_or(start)
    }

    /// Whether the rest of the outline keeps out of the ear at `tip`. Only a dent can reach in.
    fn is_clear(&self, tip: usize) -> bool {
        let ear = self.ear(tip);
        let [a, b, c] = ear.map(|corner| corner.point);
        let low = a.min(b).min(c);
        let high = a.max(b).max(c);
        let reaches_in = |other: &Corner| {
            let point = other.point;
            !other.is_convex()
                && point.cmpge(low).all()
                && point.cmple(high).all()
                && bend(a, b, point) >= 0.0
                && bend(b, c, point) >= 0.0
                && bend(c, a, point) >= 0.0
                && ear.iter().all(|own| own.index != other.index)
        };
        !self.0.iter().any(reaches_in)
    }

    /// Cutting an ear off only sharpens its neighbours, so a convex one stays convex.
    fn measure(&mut self, place: usize) {
        let [a, b, c] = self.ear(place).map(|corner| corner.point);
        if let Some(corner) = self.0.get_mut(place)
            && !corner.is_convex()
        {
            corner.bend = bend(a, b, c);
        }
    }

    fn ear(&self, tip: usize) -> [Corner; 3] {
        [self.step(tip, false), tip, self.step(tip, true)].map(|place| self.corner(place))
    }

    fn corner(&self, place: usize) -> Corner {
        self.0.get(place).copied().unwrap_or_default()
    }

    fn step(&self, place: usize, is_forward: bool) -> usize {
        let count = self.0.len();
        let ahead = if is_forward { 1 } else { count - 1 };
        (place + ahead) % count
    }
}

impl Corner {
    fn is_convex(&self) -> bool {
        self.bend > 0.0
    }
}

/// Positive if the way from `a` through `b` to `c` turns left.
fn bend(a: Vec2, b: Vec2, c: Vec2) -> f32 {
    (a - c).perp_dot(b - c)
}
