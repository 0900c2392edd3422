//! Reads gettext's binary format.

use super::Catalog;
use super::charset::Charset;

const MAGIC: u32 = 0x9504_12de;
const DAMAGED: &str = "the file is cut short or damaged";
/// Strings may overlap, so without a bound a small file could describe a huge catalog.
const MAX_EXPANSION: usize = 16;

struct File<'a> {
    bytes: &'a [u8],
    read_word: fn([u8; 4]) -> u32,
}

impl<'a> File<'a> {
    fn open(bytes: &'a [u8]) -> Option<Self> {
        let magic = *bytes.first_chunk()?;
        let mut orders = [u32::from_le_bytes, u32::from_be_bytes].into_iter();
        orders.find(|read_word| read_word(magic) == MAGIC).map(|read_word| Self { bytes, read_word })
    }

    fn word(&self, offset: usize) -> Option<usize> {
        Some((self.read_word)(*self.bytes.get(offset..)?.first_chunk()?) as usize)
    }

    fn string(&self, table: usize, index: usize) -> Option<&'a [u8]> {
        let row = table.checked_add(index.checked_mul(8)?)?;
        let length = self.word(row)?;
        self.bytes.get(self.word(row + 4)?..)?.get(..length)
    }

    /// Each original with its translation.
    fn pairs(&self) -> Option<Vec<(&'a [u8], &'a [u8])>> {
        let (count, originals, translations) = (self.word(8)?, self.word(12)?, self.word(16)?);
        let mut room = self.bytes.len().saturating_mul(MAX_EXPANSION);
        (0..count)
            .map(|index| {
                let pair = (self.string(originals, index)?, self.string(translations, index)?);
                room = room.checked_sub(pair.0.len() + pair.1.len())?;
                Some(pair)
            })
            .collect()
    }
}

pub(super) fn read(bytes: &[u8]) -> Result<Catalog, String> {
    let file = File::open(bytes).ok_or("this is not a .mo file")?;
    let revision = file.word(4).ok_or(DAMAGED)? >> 16;
    if revision > 1 {
        return Err(format!("revision {revision} of the .mo format is not supported"));
    }
    let pairs = file.pairs().ok_or(DAMAGED)?;
    let header = pairs.iter().find(|(original, _)| original.is_empty()).map_or(&[][..], |(_, header)| header);
    let charset = Charset::declared_in(header)?;
    let mut catalog = Catalog::default();
    catalog.read_header(&String::from_utf8_lossy(header))?;
    for (original, translation) in pairs.into_iter().filter(|(original, _)| !original.is_empty()) {
        let misfit = |_| format!("the entry {:?} is not valid {}", String::from_utf8_lossy(original), charset.name());
        let (key, translation) =
            (charset.decode(original).map_err(misfit)?, charset.decode(translation).map_err(misfit)?);
        let (context, id) = key.split_once('\x04').map_or((None, &*key), |(context, id)| (Some(context), id));
        match id.split_once('\0') {
            Some((one, _)) => {
                catalog.add_plural(context, one.into(), translation.split('\0').map(Into::into).collect())
            }
            None => catalog.add(context, id.into(), translation.into_owned()),
        }
    }
    Ok(catalog)
}
