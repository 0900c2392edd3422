//! The character sets of catalogs.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_874, WINDOWS_1254, mem};

#[derive(Clone, Copy)]
pub(super) enum Charset {
    /// The web's tables read this name as windows-1252; gettext does not.
    Latin1,
    Other(&'static Encoding),
}

impl Charset {
    pub const UTF_8: Self = Self::Other(UTF_8);

    /// The charset in a header's `Content-Type` field; UTF-8 if there is none.
    pub fn declared_in(header: &[u8]) -> Result<Self, String> {
        const MARKER: &[u8] = b"charset=";
        let Some(start) = memchr::memmem::find(&header.to_ascii_lowercase(), MARKER) else { return Ok(Self::UTF_8) };
        let name = header[start + MARKER.len()..].trim_ascii_start().iter();
        let name: String =
            name.take_while(|&&b| b.is_ascii_alphanumeric() || b"-_".contains(&b)).map(|&b| char::from(b)).collect();
        let label = name.to_ascii_lowercase().replace('_', "-");
        let label = match label.as_str() {
            // `CHARSET` is what a new catalog says until someone fills it in.
            "" | "charset" | "ascii" | "us-ascii" | "ansi-x3" => "utf-8",
            "iso-8859-1" | "iso8859-1" | "latin1" | "latin-1" => return Ok(Self::Latin1),
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            label => label,
        };
        // A header that could be read as ASCII is not in UTF-16, whatever it says.
        Encoding::for_label_no_replacement(label.as_bytes())
            .map(|encoding| Self::Other(encoding.output_encoding()))
            .ok_or_else(|| format!("the charset '{name}' is not supported; save the catalog as UTF-8"))
    }

    pub fn is_utf8(self) -> bool {
        matches!(self, Self::Other(encoding) if encoding == UTF_8)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Latin1 => "ISO-8859-1",
            Self::Other(encoding) => encoding.name(),
        }
    }

    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, Misfit> {
        let Self::Other(encoding) = self else { return Ok(mem::decode_latin1(bytes)) };
        encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
            let mut decoder = encoding.new_decoder_without_bom_handling();
            let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
            let mut before = String::with_capacity(room.unwrap_or(0));
            let at = match decoder.decode_to_string_without_replacement(bytes, &mut before, true) {
                (DecoderResult::Malformed(bad, after), read) => read.saturating_sub(usize::from(bad + after)),
                (_, read) => read,
            };
            Misfit { at, before }
        })
    }

    /// The bytes of `text`, if the charset has all its characters.
    pub fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        let Self::Other(encoding) = self else {
            return mem::is_str_latin1(text).then(|| mem::encode_latin1_lossy(text));
        };
        let (bytes, ..) = encoding.encode(text);
        // These two also stand for ISO-8859-9 and TIS-620, which lack the range.
        let is_doubtful =
            [WINDOWS_1254, WINDOWS_874].contains(&encoding) && bytes.iter().any(|byte| (0x80..0xa0).contains(byte));
        (!is_doubtful && self.decode(&bytes).is_ok_and(|again| again == text)).then_some(bytes)
    }
}

/// The first byte that a charset does not have.
pub(super) struct Misfit {
    pub at: usize,
    pub before: String,
}
