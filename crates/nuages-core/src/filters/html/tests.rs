use super::entities::unescape;
use crate::{
    filters::text::testing::{apply, awkward_texts, check, check_refused, run},
    value::Value,
};

#[test]
fn escapes() {
    check(&[
        ("escape", "<a b=\"c\">'&' é", "&lt;a b=&quot;c&quot;&gt;&#x27;&amp;&#x27; é"),
        ("escapejs", "a-'\n\u{85}\u{2028}é", r"a\u002D\u0027\u000A\u0085\u2028é"),
    ]);
    let on_safe = |name| apply(name, &Value::Safe("<"), None, true).unwrap().0;
    assert_eq!(["escape", "force_escape", "safe"].map(on_safe), ["<", "&lt;", "<"]);
    assert_eq!(apply("safe", &Value::Str("<"), None, true), Ok(("<".into(), true)));
}

#[test]
fn unescapes_as_python_does() {
    assert_eq!(unescape("&notit; &notin; &amp &#65;&#x42 &nvlt; &x; &#; &"), "¬it; ∉ & AB <\u{20d2} &x; &#; &");
    assert_eq!(unescape("&#0;&#128;&#1;&#xffff;&#xd800;&#99999999999;"), "\u{fffd}€\u{fffd}\u{fffd}");
}

#[test]
fn marks_lines() {
    check(&[
        ("linebreaks", "a<\r\nb\r\r\nc\n\n", "<p>a&lt;<br>b</p>\n\n<p>c</p>\n\n<p></p>"),
        ("linebreaksbr", "a<\r\n\n\rb", "a&lt;<br><br><br>b"),
        ("linenumbers", "<\n", "1. &lt;\n2. "),
    ]);
    assert!(run("linenumbers", &"\n".repeat(9)).unwrap().starts_with("01. \n02. "));
}

#[test]
fn safe_input_and_autoescape_off_are_left_unescaped() {
    for name in ["linebreaks", "linebreaksbr", "linenumbers", "urlize"] {
        for (input, autoescape) in [(Value::Safe("<i>"), true), (Value::Str("<i>"), false)] {
            let (text, is_safe) = apply(name, &input, None, autoescape).unwrap();
            assert!(is_safe && text.contains("<i>"), "{name}");
        }
    }
}

#[test]
fn strips_tags_with_pythons_quirks() {
    check(&[
        ("striptags", "<p a='>'>x</p> &amp y &#65 1 < 2", "x &amp; y &#65; 1 < 2"),
        ("striptags", "<!doctype a><!-- > -- ><?b?><![CDATA[>]]><![if c]>d</>", "d"),
        ("striptags", "<<b>i>a", "a"),
        ("striptags", "<script>a<b>c</SCRIPT >d<style>e", "acd"),
        ("striptags", "<b>AT&T", "ATT"),
        ("striptags", "<b>a<c d='e>f", "a<c d='e>f"),
        ("striptags", "<b c= 'd>e", "e"),
        ("tag.spaceless", " <a> \n<b> c </b>\u{a0}</a> ", "<a><b> c </b></a>"),
    ]);
}

#[test]
fn striptags_refuses_what_django_does() {
    let nested = |depth| format!("{}{}", "<".repeat(depth), "a>".repeat(depth));
    check(&[("striptags", &nested(50), "")]);
    check_refused("striptags", &nested(51), "50 deep");
    check_refused("striptags", &"<a".repeat(501), "unclosed tag");
    check_refused("striptags", "<![what]>", "marked section");
}

#[test]
fn truncates_html() {
    check(&[
        ("truncatechars_html:4", "<P>a<br><i x='y'>b&amp;cd</i></P>", "<P>a<br><i x='y'>b&amp;…</i></p>"),
        ("truncatechars_html:3", "<b>abc", "<b>abc</b>"),
        ("truncatechars_html:3", "<b>abc</b>", "<b>ab…</b>"),
        ("truncatechars_html:9", "<b/>a<!-- c --><i", "<b/></b>a"),
        ("truncatechars_html:9", "<b>AT&T", "<b>"),
        ("truncatewords_html:2", "<p> a\n b c</p>", "<p> a b …</p>"),
        ("truncatewords_html:2", "<p>a </p> <p>b</p>", "<p>a </p> <p> …</p>"),
        ("truncatewords_html:x", "<p>a", "<p>a"),
    ]);
}

#[test]
fn links_urls() {
    for (text, before, href, label, after) in [
        ("(see.com/a_(b)).", "(", "http://see.com/a_(b)", "see.com/a_(b)", ")."),
        ("<www.é.fr>", "&lt;", "http://www.%C3%A9.fr", "www.é.fr", "&gt;"),
        ("HTTP://a/%7e?b=%2520&c#", "", "http://a/~?b=+&amp;c=", "HTTP://a/%7e?b=%2520&amp;c#", ""),
        ("http://a/&lt;;!", "", "http://a/%3C", "http://a/&amp;lt;", ";!"),
        ("http://[1::1]/?a", "", "http://[1::1]/?a=", "http://[1::1]/?a", ""),
        ("http://[a]/?a", "", "http://[a]/?a", "http://[a]/?a", ""),
    ] {
        check(&[("urlize", text, &format!("{before}<a href=\"{href}\" rel=\"nofollow\">{label}</a>{after}"))]);
    }
    check(&[("urlizetrunc:4", "ab.com", "<a href=\"http://ab.com\" rel=\"nofollow\">ab.…</a>")]);
}

#[test]
fn links_email_addresses_and_nothing_else() {
    check(&[("urlize", "a+b@c.de,", "<a href=\"mailto:a%2Bb@c.de\">a+b@c.de</a>,")]);
    let too_long = format!("http://{}", "a".repeat(2042));
    for text in ["a.fr", "httpd.org", "-a.com", "a@b", "a..b@c.de", "a@b.c1", "javascript:a", &too_long] {
        check(&[("urlize", text, text)]);
    }
}

#[test]
fn escaping_can_be_undone_and_links_let_no_markup_through() {
    for text in awkward_texts() {
        assert_eq!(unescape(&run("escape", &text).unwrap()), text);
        assert_eq!(unescape(&run("striptags", &run("urlize", &text).unwrap()).unwrap()), text);
    }
}

/// Each of these takes minutes if unfinished markup is searched again and again.
#[test]
fn long_unfinished_markup_is_left_as_text() {
    for piece in ["<a b='>' ", "<!--a>", "<![if>", "<![cdata]>"] {
        let html = piece.repeat(30_000);
        assert!(run("striptags", &html).unwrap() == html, "{piece}");
    }
    let html = format!(">{}", "<<b>a".repeat(30_000));
    assert!(run("striptags", &html).unwrap() == html.replace("<b>", ""));
}
