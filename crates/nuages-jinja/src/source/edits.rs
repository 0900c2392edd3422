use std::ops::Range;

/// Changes to a text. Insertions at one offset keep their order; a change that starts within another is dropped.
#[derive(Default)]
pub struct Edits(Vec<(Range<usize>, String)>);

pub struct Edited {
    pub text: String,
    pub positions: Positions,
}

/// For each edit, its span in the new text and in the old.
pub struct Positions(Vec<(Range<usize>, Range<usize>)>);

impl Edits {
    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.push((range, text.into()));
    }

    pub fn apply(mut self, source: &str) -> Edited {
        self.0.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut text, mut positions, mut copied) = (String::with_capacity(source.len()), Vec::new(), 0);
        for (range, replacement) in self.0 {
            let Some(unchanged) = source.get(copied..range.start) else { continue };
            text.push_str(unchanged);
            copied = range.end;
            positions.push((text.len()..text.len() + replacement.len(), range));
            text.push_str(&replacement);
        }
        text.push_str(&source[copied..]);
        Edited { text, positions: Positions(positions) }
    }
}

impl Positions {
    pub fn original(&self, range: Range<usize>) -> Range<usize> {
        let start = match self.0[..self.0.partition_point(|(new, _)| new.start <= range.start)].last() {
            Some((new, old)) if range.start < new.end => old.start,
            Some((new, old)) => old.end + (range.start - new.end),
            None => range.start,
        };
        let end = match self.0[..self.0.partition_point(|(new, _)| new.start < range.end)].last() {
            Some((new, old)) => old.end + range.end.saturating_sub(new.end),
            None => range.end,
        };
        start..end.max(start)
    }
}
