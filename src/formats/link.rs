//! Links. A fragment is `v1.` and then the complete scenario as JSON, compressed with zlib and
//! written in URL-safe base64. zlib's checksum is what tells a damaged link from a whole one.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::TINFLStatus;

use crate::lab::{FORMAT_VERSION, Scenario};
use crate::{Error, Result};

/// The most that a link may unpack to.
pub const MAX_UNPACKED: usize = 1 << 20;

/// The longest fragment that is written. Mail programs and course systems cut longer ones.
pub const MAX_LENGTH: usize = 32_000;

/// The fragment, without `#`, that opens `scenario`.
pub fn encode(scenario: &Scenario) -> Result<String> {
    let too_big =
        || Error::new(format!("this experiment's data is too big for a link, which holds {MAX_LENGTH} characters"));
    let json = scenario.to_value().to_string();
    if json.len() > MAX_UNPACKED {
        return Err(too_big());
    }
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), 9);
    let fragment = format!("v{FORMAT_VERSION}.{}", URL_SAFE_NO_PAD.encode(packed));
    if fragment.len() > MAX_LENGTH { Err(too_big()) } else { Ok(fragment) }
}

/// The part of `link` after its `#`, or all of it.
pub fn fragment(link: &str) -> &str {
    link.split_once('#').map_or(link, |(_, fragment)| fragment).trim()
}

/// The JSON inside a link or its fragment.
pub fn unpack(link: &str) -> Result<String> {
    let refuse = |message: &str| Error::at("link", message);
    let parts = fragment(link).strip_prefix('v').and_then(|rest| rest.split_once('.'));
    let Some((Ok(version), payload)) = parts.map(|(version, payload)| (version.parse::<u64>(), payload)) else {
        return Err(refuse("is not a Bregman Lab link; after its # it must start with \"v1.\" or \"lesson=\""));
    };
    if version > FORMAT_VERSION {
        return Err(refuse(&format!(
            "is in format {version}, from a newer Bregman Lab; this one reads format {FORMAT_VERSION}"
        )));
    }
    let damaged = || refuse("is cut off or damaged; ask for the whole link again");
    // A link that ends a sentence often takes the punctuation with it.
    let packed = URL_SAFE_NO_PAD.decode(payload.trim_end_matches(['.', ',', ')', '>', '='])).map_err(|_| damaged())?;
    match miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&packed, MAX_UNPACKED) {
        Ok(json) if version > 0 => String::from_utf8(json).map_err(|_| damaged()),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => {
            Err(refuse("unpacks to more than the limit of 1 MiB"))
        }
        _ => Err(damaged()),
    }
}

/// The scenario in a link or its fragment.
pub fn decode(link: &str) -> Result<Scenario> {
    Scenario::from_json(&unpack(link)?)
}
