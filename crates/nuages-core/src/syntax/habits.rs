//! The Django way to write what people know from Nunjucks and Jinja2, for the end of an error's message.

use super::words::quoted_length;
use crate::python::text::{is_word, strip};

pub fn for_tag(name: &str, open: Option<&str>) -> Option<&'static str> {
    Some(match name {
        "set" => "To name a value, write {% with name=value %}…{% endwith %}.",
        "macro" => {
            "For markup that is used again, write {% partialdef name %}, or {% include \"file\" with name=value only %}."
        }
        "import" | "from" => "Nothing is imported: write {% include \"file#partial\" with name=value %} at each use.",
        "call" => "To wrap markup in other markup, use a component, or a library's simpleBlockTag.",
        "raw" => "To print tags as text, write {% verbatim %}…{% endverbatim %}.",
        "elseif" | "elsif" => "Write {% elif … %}.",
        "switch" | "case" => "Write {% if a == b %}…{% elif a == c %}…{% endif %}.",
        "asyncEach" | "asyncAll" => "Write {% for %}. In renderAsync() it waits for promises and async iterables.",
        "else" if open == Some("for") => "For a loop with no items, write {% empty %}.",
        _ => return None,
    })
}

pub fn for_filter(name: &str) -> Option<&'static str> {
    Some(match name {
        "dump" | "tojson" => {
            "To give JSON to a script, write value|json_script:\"id\". To look at a value, write |pprint."
        }
        "d" => "Write |default:value.",
        "e" => "Write |escape. Values are escaped without it too.",
        "forceescape" => "Write |force_escape.",
        "capitalize" => "Write |lower|capfirst.",
        "truncate" => "Write |truncatechars:20 or |truncatewords:5.",
        "nl2br" => "Write |linebreaksbr.",
        "trim" => "Write value.strip.",
        "replace" => "To remove text, write |cut:\"text\". To replace it, add a filter to a Library.",
        "round" => "Write |floatformat:2, with the number of decimal places.",
        "int" => "Write |add:0 to read text as an integer, or |floatformat:0 to round.",
        "string" => "Write |stringformat:\"s\".",
        "list" => "Write |make_list.",
        "count" => "Write |length.",
        "sort" => "Write |dictsort:\"key\".",
        "reverse" => "Write {% for item in list reversed %}, or |slice:\"::-1\".",
        "groupby" => "Write {% regroup list by key as groups %}.",
        _ => return None,
    })
}

/// For what is left over of an expression. `read` is the part before `rest`.
pub fn for_leftover(read: &str, rest: &str) -> Option<String> {
    if let Some(inside) = rest.strip_prefix('(') {
        return Some(for_call(strip(read), inside.rsplit_once(')').map_or("…", |(arguments, _)| arguments)));
    }
    let advice = match rest.split(' ').next()? {
        "if" => "For a choice, write {% if … %}…{% else %}…{% endif %}, or |yesno:\"a,b\".",
        "or" => "For a fallback, write |default:value or {% firstof a b %}.",
        "~" | "+" => "To join or add two values, write a|add:b.",
        _ => return None,
    };
    Some(advice.to_owned())
}

fn is_one_value(text: &str) -> bool {
    quoted_length(text) == Some(text.len()) || text.chars().all(|c| is_word(c) || c == '.')
}

fn for_call(callee: &str, arguments: &str) -> String {
    let arguments = strip(arguments);
    match callee.rsplit_once('|').map(|(_, filter)| strip(filter)) {
        Some(filter) if arguments.is_empty() => format!("A filter has no parentheses: write |{filter}."),
        Some(filter) => {
            let argument = if is_one_value(arguments) { arguments } else { "value" };
            format!("A filter takes one argument, after a colon: write |{filter}:{argument}.")
        }
        None if callee == "super" => "For the parent's block, write {{ block.super }}.".to_owned(),
        None if callee == "range" => "There is no range(): put the list in the data.".to_owned(),
        None if arguments.is_empty() => format!("A function is called by its name alone: write {callee}."),
        None => {
            "A function is called by its name alone, with no arguments. To pass some, add a filter or a simple tag \
                 to a Library."
                .to_owned()
        }
    }
}
