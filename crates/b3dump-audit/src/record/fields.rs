//! How the fields of a record that serde doesn't know are written and read.

use serde::{Deserialize, Deserializer};

/// Keeps a `null`, which serde would take for an absent key and not write again.
pub(crate) fn null_or_value<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<serde_json::Value>, D::Error> {
    serde_json::Value::deserialize(deserializer).map(Some)
}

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
        let mut entries = Vec::new();
        for (key, value) in serde_json::Map::deserialize(deserializer)? {
            let value = serde_json::from_value(value).map_err(D::Error::custom)?;
            entries.push((key.into(), value));
        }
        Ok(entries)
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
    use serde::{Deserialize, Deserializer, Serializer};

    pub(crate) fn serialize<S: Serializer>(
        excerpt: &Option<Excerpt>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let Some(Excerpt { text, marked }) = excerpt else {
            return serializer.serialize_none();
        };
        let before = text.get(..marked.start).unwrap_or_default();
        let fault = text.get(marked.clone()).unwrap_or_default();
        let after = text.get(marked.end..).unwrap_or_default();
        serializer.serialize_some(&[before, fault, after])
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Excerpt>, D::Error> {
        let Some([before, fault, after]) = Option::<[String; 3]>::deserialize(deserializer)? else {
            return Ok(None);
        };
        Ok(Some(Excerpt {
            marked: before.len()..before.len() + fault.len(),
            text: before + &fault + &after,
        }))
    }
}
