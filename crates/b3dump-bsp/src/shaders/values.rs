//! What each keyword takes from its line.

use super::reader::Reader;
use super::rules::TOO_MANY_TCMODS;
use super::words::Word;
use crate::engines::keywords::{self, Keywords, Takes};

const MOST_TC_MODS: usize = 4;
const MOST_DEFORMS: usize = 3;
/// A colour, a brightness and two angles.
const SUN_VALUES: usize = 6;
const VECTOR_LENGTH: usize = 3;
/// Fog needs no stage, and the compiler makes no faces of the others.
const NEED_NO_STAGE: &[&str] = &["fog", "nodraw", "skip", "hint", "origin", "areaportal"];
/// The other `surfaceparm`s are for the compiler alone.
const RENDERER_PARMS: &[&str] = &["fog", "sky", "nodlight", "noimpact", "nomarks"];

/// The values of a keyword.
impl<'data> Reader<'data> {
    pub(super) fn take(&mut self, takes: Takes) {
        match takes {
            Takes::Nothing => {}
            Takes::Words(count) => {
                if !self.skip_values(count) {
                    self.note(self.keyword.span, "lacks a value");
                }
            }
            Takes::UpTo(count) => _ = self.skip_values(count),
            Takes::Line => while self.value().is_some() {},
            Takes::ToolLine => while self.unhashed_value().is_some() {},
            Takes::Choice(choices) => self.choice(choices),
            Takes::Vectors(count) => self.vectors(count),
            Takes::Fog => self.fog(),
            Takes::Sun => self.sun(),
            Takes::Blend => self.choice_or_pair(keywords::BLENDS, true),
            Takes::Deform => self.deform(),
            Takes::TcMod => self.tc_mod(),
            Takes::SurfaceParm => self.surface_parm(),
            Takes::SkyParms => self.sky_parms(),
            Takes::SkyBox => self.outer_box(),
            Takes::Map | Takes::Image => self.map(matches!(takes, Takes::Map)),
            Takes::OptionalImages => self.optional_images(),
            Takes::Implicit => self.implicit(),
            Takes::Animation => self.animation(),
            Takes::Video => {
                if let Some(video) = self.required_value() {
                    self.needs.video(&video);
                }
            }
        }
    }

    fn unhashed_value(&mut self) -> Option<Word<'data>> {
        if !self.is_strict() {
            return self.words.next_before_brace();
        }
        let word = self.words.next_on_line()?;
        if word.is_brace() && self.swallowed.is_none() {
            self.swallowed = Some((word.clone(), self.keyword.clone()));
        }
        Some(word).filter(|word| !word.bytes.is_empty())
    }

    fn value(&mut self) -> Option<Word<'data>> {
        let word = self.unhashed_value()?;
        self.fingerprint.add(&word);
        Some(word)
    }

    fn required_value(&mut self) -> Option<Word<'data>> {
        let value = self.value().filter(|word| !word.is_brace());
        if value.is_none() {
            let cause = format!("{} lacks its value", self.keyword.quoted());
            self.give_up(self.keyword.span, &cause);
        }
        value
    }

    /// Whether there were that many.
    fn skip_values(&mut self, count: usize) -> bool {
        (0..count).all(|_| self.value().is_some())
    }

    fn choice(&mut self, choices: Keywords) {
        self.choice_or_pair(choices, false);
    }

    fn choice_or_pair(&mut self, choices: Keywords, takes_second: bool) {
        let Some(word) = self.value() else {
            return self.note(self.keyword.span, "lacks a value");
        };
        if let Some(takes) = keywords::find(choices, &word.bytes) {
            return self.take(takes);
        }
        if !self.knows_values() {
            // The engine may know it, and take more after it.
            while let Some(word) = self.words.next_before_brace() {
                self.fingerprint.add(&word);
            }
            return;
        }
        self.note(word.span, &format!("has no value {}", word.quoted()));
        // What is no short form of a blend is the first of two factors.
        if takes_second {
            self.value();
        }
    }

    /// Whether it is well formed.
    fn vector(&mut self) -> bool {
        self.value().is_some_and(|word| word.is("("))
            && self.skip_values(VECTOR_LENGTH)
            && self.value().is_some_and(|word| word.is(")"))
    }

    fn vectors(&mut self, count: usize) {
        for _ in 0..count {
            if !self.vector() {
                self.note(self.keyword.span, "needs `( x y z )`, with the spaces");
            }
        }
    }

    fn fog(&mut self) {
        if !self.vector() {
            let keyword = self.keyword.quoted();
            let cause = format!("{keyword} needs `( red green blue )`, with the spaces");
            self.give_up(self.keyword.span, &cause);
        }
        self.take(Takes::Line);
    }

    fn sun(&mut self) {
        for remaining in (0..SUN_VALUES).rev() {
            if self.unhashed_value().is_none() && remaining > 0 && self.knows_values() {
                self.words.join_next_line();
            }
        }
        self.take(Takes::ToolLine);
    }

    fn deform(&mut self) {
        self.deforms += 1;
        if self.deforms <= MOST_DEFORMS || !self.is_strict() {
            return self.choice(keywords::DEFORMS);
        }
        // The engine takes only the kind, and then stumbles over the numbers.
        self.value();
        if self.words.next_before_brace().is_some() {
            let cause = format!("it has more than {MOST_DEFORMS} `deformVertexes`");
            self.give_up(self.keyword.span, &cause);
        }
    }

    fn tc_mod(&mut self) {
        self.tc_mods += 1;
        if self.tc_mods > MOST_TC_MODS {
            let message =
                format!("drops every client: a stage has more than {MOST_TC_MODS} `tcMod` lines");
            self.stop(&TOO_MANY_TCMODS, self.keyword.span, &message);
        }
        self.choice(keywords::TC_MODS);
        self.take(Takes::Line);
    }

    fn surface_parm(&mut self) {
        let Some(parm) = self.unhashed_value() else {
            return;
        };
        if parm.is_any(NEED_NO_STAGE) {
            self.needs_stage = false;
        }
        if parm.is_any(RENDERER_PARMS) {
            self.fingerprint.add_unordered(&parm);
        }
    }
}

/// The keywords that name files.
impl Reader<'_> {
    fn outer_box(&mut self) {
        if let Some(name) = self.value().filter(|word| !word.is_brace()) {
            self.needs.outer_box(&name);
        }
    }

    fn sky_parms(&mut self) {
        self.outer_box();
        let _cloud_height = self.value();
        match self.value() {
            Some(inner) if inner.is_brace() => {}
            Some(inner) => self.needs.inner_box(&inner),
            None if self.knows_values() => {
                return self.note(self.keyword.span, "needs three values to make a sky");
            }
            None => {}
        }
        self.needs_stage = false;
    }

    fn map(&mut self, takes_built_ins: bool) {
        let Some(name) = self.required_value() else {
            return;
        };
        let strictness = self.rules.strictness;
        let is_built_in = strictness.is_some_and(|strict| name.is_any(strict.built_ins));
        if !(is_built_in && takes_built_ins) {
            self.image(&name, true);
        }
    }

    fn image(&mut self, name: &Word<'_>, is_required: bool) {
        match name.bytes.first() {
            Some(first) if self.rules.made_images.contains(first) => {}
            Some(b'$') if is_required => {
                let keyword = self.keyword.quoted();
                let cause = format!("{keyword} has no built-in image {}", name.quoted());
                self.give_up(name.span, &cause);
            }
            Some(b'$') => {}
            _ if name.is_brace() => self.give_up_on_syntax(name.span, "a brace is no image"),
            _ => self.needs.image(name, is_required),
        }
    }

    fn optional_images(&mut self) {
        while let Some(name) = self.words.next_before_brace() {
            self.fingerprint.add(&name);
            if !name.is("-") && name.number().is_none() {
                self.image(&name, false);
            }
        }
    }

    fn implicit(&mut self) {
        self.needs_stage = false;
        match self.value() {
            Some(image) if !image.is("-") => self.image(&image, true),
            _ => self.needs.image(self.name, true),
        }
    }

    fn animation(&mut self) {
        let _rate = self.required_value();
        let mut frames = 0;
        while let Some(frame) = self.value() {
            frames += 1;
            let most = self.rules.most_frames;
            if frames <= most {
                self.image(&frame, true);
            } else if frames == most + 1 {
                self.note(frame.span, &format!("shows only {most} frames"));
            }
        }
    }
}
