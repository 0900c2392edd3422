import test from 'ava'
import { extractDjangoMessages } from '../../dist/i18n/extract.js'

const extract = (source) => extractDjangoMessages(source, 'page.html')
const ids = (source) =>
  extract(source).map(({ context, id, plural }) => [context, id, plural].filter(Boolean).join('|'))
const notes = (source) => extract(source).map(({ comments }) => comments)

test("ids are those of Django's command", (t) => {
  const cases = [
    [`{% translate "5%" %}{% trans 'a'|cut:"b" context "c" as d %}{% trans name %}{% trans "" %}`, '5%%', 'c|a'],
    [String.raw`{{ _("5%") }}{{ x|default:_('a') }}{% url _("b \"c\"") d=_("e") %}`, '5%', 'a', 'b "c"', 'e'],
    ['{% blocktrans with a=_("x") %} {{ a }}: 5%\r\n{% endblocktrans %}', 'x', ' %(a)s: 5%%\n'],
    [
      '{% blocktranslate count n=c context "k" trimmed %}\n a  b \n\n c{% plural %}{{n}}\n d\n{% endblocktranslate %}',
      'k|a  b c|%(n)s d',
    ],
    ['{% blocktrans with a="x trimmed y" %} a {% endblocktrans %}', ' a '],
    ['{% comment %}{% trans "a" %}{% endcomment %}{% verbatim %}{% trans "b" %}{% endverbatim %}{# _("c") #} _("d")'],
  ]
  for (const [source, ...expected] of cases) t.deepEqual(ids(source), expected)
})

test('a message has the line that its tag starts on', (t) => {
  const source = '{% comment %}\n{% endcomment %}\n{% blocktrans %}\na\n{% endblocktrans %}{{ _("b") }}'
  t.deepEqual(extract(source), [
    { id: '\na\n', comments: [], line: 3 },
    { id: 'b', comments: [], line: 5 },
  ])
})

test('a comment goes to the first message on the next line that has anything on it', (t) => {
  t.deepEqual(notes('{# Translators: x #}\n\n<b>{% trans "a" %}{% trans "b" %}'), [['Translators: x'], []])
  t.deepEqual(notes('{# Translators: x #}\n<p>\n{% trans "a" %}'), [[]])
  t.deepEqual(notes('{# Translators: x #} {% trans "a" %}\n{# other #}\n{% trans "b" %}'), [[], []])
  t.deepEqual(notes('{# Translators: x #}{# Translators: y #}\n{% trans "a" %}'), [['Translators: x | Translators: y']])
  t.deepEqual(notes('{% comment %}no\n  Translators: x\n  y\n{% endcomment %}\n{% trans "a" %}'), [
    ['Translators: x', 'y'],
  ])
})

test('a malformed block names its place', (t) => {
  const nested = t.throws(() => extract('{% blocktrans %}\n {% if a %}{% endblocktrans %}'))
  t.like(nested, { name: 'TemplateSyntaxError', templateName: 'page.html', line: 2 })
  t.regex(nested.message, /cannot hold other tags, such as 'if a'/)
  t.throws(() => extract('{% blocktranslate %}a'), { message: /has no 'endblocktranslate'/ })
})

test('tags may span lines where the engine allows it', (t) => {
  t.deepEqual(ids('{% trans\n"a" %}'), [])
  t.like(extractDjangoMessages('{% trans\n"a" %}\n{% trans "b" %}', 't', { multilineTags: true }), [{ id: 'a' }, { id: 'b', line: 3 }])
})
