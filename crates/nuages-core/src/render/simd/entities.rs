//! What the special characters become.

/// Each language writes the two quotes in its own way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spelling {
    #[default]
    Django,
    Jinja2,
    /// It also escapes the backslash, which `Output::push_joined` sees to.
    Nunjucks,
}

/// By the low five bits of a special character: its entity, and in the last unit that entity's length.
pub type Entities<U> = [[U; 8]; 32];

/// A code unit of Latin-1, UTF-8 or UTF-16.
pub trait Unit: Copy + Default + From<u8> + Into<u16> + 'static {
    /// By `Spelling`.
    const ENTITIES: &'static [Entities<Self>; 3];
}

macro_rules! unit {
    ($unit:ty) => {
        impl Unit for $unit {
            const ENTITIES: &'static [Entities<Self>; 3] = &{
                const fn table(quote: &str, apostrophe: &str) -> Entities<$unit> {
                    let rows = [(b'&', "&amp;"), (b'<', "&lt;"), (b'>', "&gt;"), (b'"', quote), (b'\'', apostrophe)];
                    let mut table = [[0; 8]; 32];
                    let mut row = 0;
                    while row < rows.len() {
                        let (slot, text) = (rows[row].0 as usize & 31, rows[row].1.as_bytes());
                        let mut at = 0;
                        while at < text.len() {
                            table[slot][at] = text[at] as $unit;
                            at += 1;
                        }
                        table[slot][7] = text.len() as $unit;
                        row += 1;
                    }
                    table
                }
                [table("&quot;", "&#x27;"), table("&#34;", "&#39;"), table("&quot;", "&#39;")]
            };
        }
    };
}
unit!(u8);
unit!(u16);
