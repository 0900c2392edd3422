//! The placeholder text of the `lorem` tag.

use fastrand::Rng;

use crate::{
    filters::{Call, FilterError, FilterResult, Made},
    value::Value,
};

const STANDARD_PARAGRAPH: &str = "Lorem ipsum dolor sit amet, consectetur adipisicing elit, sed do eiusmod tempor \
    incididunt ut labore et dolore magna aliqua. Ut enim ad minim veniam, quis nostrud exercitation ullamco laboris \
    nisi ut aliquip ex ea commodo consequat. Duis aute irure dolor in reprehenderit in voluptate velit esse cillum \
    dolore eu fugiat nulla pariatur. Excepteur sint occaecat cupidatat non proident, sunt in culpa qui officia \
    deserunt mollit anim id est laborum.";

/// How many words its first sentence has.
const STANDARD_WORDS: usize = 19;

/// From the passage of Cicero's *De finibus* (1.32–33) that the standard paragraph garbles.
const VOCABULARY: &str = "sed ut perspiciatis unde omnis iste natus error sit voluptatem accusantium doloremque \
    laudantium totam rem aperiam eaque ipsa quae ab illo inventore veritatis et quasi architecto beatae vitae dicta \
    sunt explicabo nemo enim ipsam quia voluptas aspernatur aut odit fugit consequuntur magni dolores eos qui ratione \
    sequi nesciunt neque porro quisquam est dolorem ipsum dolor amet consectetur adipisci velit non numquam eius modi \
    tempora incidunt labore dolore magnam aliquam quaerat ad minima veniam quis nostrum exercitationem ullam corporis \
    suscipit laboriosam nisi aliquid ex ea commodi consequatur autem vel eum iure reprehenderit in voluptate esse quam \
    nihil molestiae illum fugiat quo nulla pariatur at vero accusamus iusto odio dignissimos ducimus blanditiis \
    praesentium voluptatum deleniti atque corrupti quos quas molestias excepturi sint cupiditate provident similique \
    culpa officia deserunt mollitia animi id laborum dolorum fuga harum quidem rerum facilis expedita distinctio";

/// The input is the count. The argument is `w` (words), `p` (HTML paragraphs) or `b` (plain ones), then `r` for random.
pub fn lorem(count: &Value, call: &Call, out: &mut String) -> FilterResult {
    let count = if let Value::Int(count) = *count { count } else { 1 };
    let method = call.arg.and_then(Value::as_str).unwrap_or("b");
    let is_standard = !method.ends_with('r');
    let is_words = method.starts_with('w');
    // Django slices the list of standard words, so a negative count drops some from its end.
    let count = if count < 0 && is_words && is_standard { count + STANDARD_WORDS as i64 } else { count };
    let count = usize::try_from(count.max(0)).unwrap_or(usize::MAX);
    call.check_size(count.saturating_mul(2))?;

    let mut writer = Writer { rng: Rng::new(), vocabulary: VOCABULARY.split(' ').collect(), call, out };
    if is_words {
        writer.words(count, is_standard)?;
    } else {
        writer.paragraphs(count, is_standard, if method.starts_with('p') { ["<p>", "</p>"] } else { ["", ""] })?;
    }
    Ok(Made::Safe)
}

struct Writer<'a> {
    rng: Rng,
    vocabulary: Vec<&'static str>,
    call: &'a Call<'a>,
    out: &'a mut String,
}

impl Writer<'_> {
    fn words(&mut self, mut count: usize, is_standard: bool) -> Result<(), FilterError> {
        if is_standard {
            for word in STANDARD_PARAGRAPH.split(' ').take(count.min(STANDARD_WORDS)) {
                self.out.extend([word.trim_end_matches([',', '.']), " "]);
                count -= 1;
            }
            self.out.make_ascii_lowercase();
        }
        while count > 0 {
            let batch = count.min(self.vocabulary.len());
            self.distinct_words(batch);
            self.out.push(' ');
            self.call.check_size(self.out.len() - 1)?;
            count -= batch;
        }
        self.out.pop();
        Ok(())
    }

    fn paragraphs(&mut self, count: usize, is_standard: bool, [open, close]: [&str; 2]) -> Result<(), FilterError> {
        for index in 0..count {
            self.out.extend([if index > 0 { "\n\n" } else { "" }, open]);
            if index == 0 && is_standard {
                self.out.push_str(STANDARD_PARAGRAPH);
            } else {
                self.several(4, " ", Self::sentence);
            }
            self.out.push_str(close);
            self.call.check_size(self.out.len())?;
        }
        Ok(())
    }

    fn sentence(&mut self) {
        let start = self.out.len();
        self.several(5, ", ", |writer| {
            let count = writer.rng.usize(3..=12);
            writer.distinct_words(count);
        });
        self.out[start..=start].make_ascii_uppercase();
        self.out.push(if self.rng.bool() { '.' } else { '?' });
    }

    /// Writes from one to `most` parts.
    fn several(&mut self, most: usize, separator: &str, write: fn(&mut Self)) {
        write(self);
        for _ in 0..self.rng.usize(..most) {
            self.out.push_str(separator);
            write(self);
        }
    }

    fn distinct_words(&mut self, count: usize) {
        for index in 0..count {
            let chosen = self.rng.usize(index..self.vocabulary.len());
            self.vocabulary.swap(index, chosen);
            self.out.extend([if index > 0 { " " } else { "" }, self.vocabulary[index]]);
        }
    }
}
