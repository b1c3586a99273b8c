//! How the fields of a record that serde doesn't know are written and read.

/// Pairs as an object, in their order.
pub(crate) mod entries {
    use std::borrow::Cow;

    use serde::de::{DeserializeOwned, Error};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    type Entries<T> = Vec<(Cow<'static, str>, T)>;

    pub(crate) fn serialize<T: Serialize, S: Serializer>(
        entries: &Entries<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
    }

    pub(crate) fn deserialize<'de, T: DeserializeOwned, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Entries<T>, D::Error> {
        let entry = |(key, value): (String, _)| {
            Ok((
                key.into(),
                serde_json::from_value(value).map_err(D::Error::custom)?,
            ))
        };
        serde_json::Map::deserialize(deserializer)?
            .into_iter()
            .map(entry)
            .collect()
    }
}

/// A severity by its name.
pub(crate) mod severity {
    use b3dump_core::Severity;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(crate) fn serialize<S: Serializer>(
        severity: &Severity,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(severity.name())
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Severity, D::Error> {
        let name = String::deserialize(deserializer)?;
        Severity::from_name(&name.to_lowercase())
            .ok_or_else(|| D::Error::unknown_variant(&name, &["error", "warning", "note"]))
    }
}

/// A line in three parts: before the fault, the fault, and after it.
pub(crate) mod excerpt {
    use b3dump_core::Excerpt;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(crate) fn serialize<S: Serializer>(
        excerpt: &Option<Excerpt>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let parts = excerpt.as_ref().map(|Excerpt { text, marked }| {
            [0..marked.start, marked.clone(), marked.end..text.len()]
                .map(|part| text.get(part).unwrap_or_default())
        });
        parts.serialize(serializer)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Excerpt>, D::Error> {
        let parts = Option::<[String; 3]>::deserialize(deserializer)?;
        Ok(parts.map(|[before, marked, after]| Excerpt {
            marked: before.len()..before.len() + marked.len(),
            text: before + &marked + &after,
        }))
    }
}
