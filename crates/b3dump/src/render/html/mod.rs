//! An audit as one page. What came from files is data in it, which the script only ever shows as text.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{Record, Status, Summary, in_order, registry};
use b3dump_core::Severity;
use b3dump_io::paths;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;

use super::findings::offset_text;
use super::text::escaped;
use super::{json, summary};
use crate::context::Context;
use crate::picture;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const MOST_PREVIEWS: usize = 300;
const PREVIEW_SIDE: usize = 160;

#[derive(Default)]
pub(crate) struct Page {
    /// JSON objects with commas between them.
    files: Vec<u8>,
    /// Each file that may have a picture: its worst finding, its place among the files, and its path.
    drawable: Vec<(Reverse<Option<Severity>>, usize, PathBuf)>,
    count: usize,
}

fn shown(text: &str) -> String {
    escaped(text).to_string()
}

impl Page {
    pub(crate) fn add(&mut self, record: &Record) {
        let findings = record.findings().iter().map(|finding| {
            let place = finding.line.map(|line| format!("line {line}")).or(finding
                .offset
                .map(|offset| offset_text(offset, finding.unpacked)));
            json!([
                finding.severity.name(),
                finding.rule,
                place.unwrap_or_default(),
                shown(&finding.message)
            ])
        });
        let needs = record.dependencies.iter().map(|needed| {
            let resolved: Vec<_> = needed
                .resolved
                .iter()
                .flatten()
                .map(|file| shown(file))
                .collect();
            json!([
                needed.kind,
                shown(&needed.path),
                resolved,
                needed.missing && !needed.optional
            ])
        });
        let file = json!({
            "path": shown(&paths::normalized(Path::new(&record.path)).to_string_lossy()),
            "format": record.description.as_deref().unwrap_or(record.status.name()),
            "size": record.size.unwrap_or(0),
            "counts": record.counts.iter().filter(|(_, count)| *count > 0).collect::<Vec<_>>(),
            "findings": findings.collect::<Vec<_>>(),
            "omitted": record.omitted,
            "needs": needs.collect::<Vec<_>>(),
        });
        self.files
            .extend_from_slice(if self.count == 0 { b"" } else { b",\n" });
        _ = json::for_page(&mut self.files, &file);
        if record.status <= Status::Damaged && record.path != "-" {
            let worst = record
                .findings()
                .iter()
                .map(|finding| finding.severity)
                .max();
            self.drawable
                .push((Reverse(worst), self.count, record.exact_path()));
        }
        self.count += 1;
    }

    /// Those with the worst findings are drawn, if they are within reach.
    fn previews(
        &mut self,
        context: &Context,
    ) -> io::Result<serde_json::Map<String, serde_json::Value>> {
        self.drawable.sort();
        let (examiner, mut previews) = (context.without_checks(), serde_json::Map::new());
        let chosen = self
            .drawable
            .split_at(self.drawable.len().min(MOST_PREVIEWS))
            .0;
        let draw = |(_, index, path): &(_, usize, PathBuf),
                    admission: &b3dump_audit::Admission<'_>,
                    _: &mut b3dump_audit::Spool<'_>| {
            // A saved audit can name anything, so only regular files on this machine are opened.
            let is_on_network = matches!(paths::bytes(path), [b'/' | b'\\', b'/' | b'\\', ..]);
            let is_within_reach =
                !is_on_network && (path.is_file() || paths::split_member(path).is_some());
            let input = is_within_reach.then(|| context.folders.input(path))?;
            let examined = examiner.open(&input, admission, |document, _| {
                picture::of(document, PREVIEW_SIDE, &examiner.options.limits)
            })?;
            let (picture::Preview { image, .. }, mut png) =
                (examined.result.ok()?.value.ok()?, Vec::new());
            picture::write_png(&mut png, &image).ok()?;
            Some((index.to_string(), BASE64_STANDARD.encode(png).into()))
        };
        in_order(chosen, &mut io::sink(), draw, |preview, _| {
            previews.extend(preview);
            Ok(())
        })?;
        Ok(previews)
    }

    pub(crate) fn write(
        mut self,
        out: &mut impl Write,
        context: &Context,
        totals: &Summary,
        fail_on: Severity,
    ) -> io::Result<()> {
        let formats = totals.formats.iter().map(|(name, versions)| {
            json!([
                name,
                versions
                    .values()
                    .map(|tally| tally.bytes as f64)
                    .sum::<f64>()
            ])
        });
        let versions = totals
            .formats
            .values()
            .flatten()
            .filter(|(version, _)| version.starts_with("Blender"));
        let rules = totals.rules.iter().rev().flat_map(|(severity, rules)| {
            rules
                .iter()
                .map(|(name, tally)| json!([name, tally.findings, severity.name()]))
        });
        let advice: serde_json::Map<_, _> = registry::rules()
            .iter()
            .map(|(rule, _)| (rule.name.into(), rule.fix.into()))
            .collect();
        let overview = json!({
            "failed": totals.fails(fail_on),
            "totals": summary::totals(totals),
            "formats": formats.collect::<Vec<_>>(),
            "versions": versions.map(|(version, tally)| json!([version, tally.files])).collect::<Vec<_>>(),
            "rules": rules.collect::<Vec<_>>(),
            "advice": advice,
            "previewCap": (self.drawable.len() > MOST_PREVIEWS).then_some(MOST_PREVIEWS),
            "previews": self.previews(context)?,
        });
        for (index, piece) in PAGE.split("%%").enumerate() {
            match piece {
                _ if index % 2 == 0 => out.write_all(piece.as_bytes())?,
                "style" => out.write_all(STYLE.as_bytes())?,
                "script" => out.write_all(SCRIPT.as_bytes())?,
                "overview" => json::for_page(out, &overview)?,
                _ => out.write_all(&self.files)?,
            }
        }
        Ok(())
    }
}
