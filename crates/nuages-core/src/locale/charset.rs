//! The character sets of catalogs.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8};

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
            "" | "charset" | "ascii" | "us-ascii" => "utf-8",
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

    /// What a `.po` file's numeric escapes are bytes of: the file's charset, unless that is UTF-16.
    pub fn of_escapes(self) -> Self {
        match self {
            Self::Latin1 => self,
            Self::Other(encoding) => Self::Other(encoding.output_encoding()),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Latin1 => "ISO-8859-1",
            Self::Other(encoding) => encoding.name(),
        }
    }

    /// The text; or, as the error, the text before the first byte that does not fit.
    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
        let Self::Other(encoding) = self else { return Ok(encoding_rs::mem::decode_latin1(bytes)) };
        encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
            let mut decoder = encoding.new_decoder_without_bom_handling();
            let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
            let mut before = String::with_capacity(room.unwrap_or(0));
            let _: (DecoderResult, _) = decoder.decode_to_string_without_replacement(bytes, &mut before, true);
            before
        })
    }
}
