import test from 'ava'
import { debugPage, Library, markSafe, TemplateLimitError } from 'nuages'
import { projectOf } from '../analysis/_project.mjs'
import { awaitedOutput, eachFailure, engineOf, output } from '../libraries/_render.mjs'

const CARD =
  '{% props title tone="plain" %}<article {% attrs class="card" role="note" %}><h2 class="{{ tone }}">{{ title }}</h2>{{ slot }}' +
  '{% if slots.footer %}<footer>{{ slots.footer }}</footer>{% endif %}</article>'

function pageOf(page, templates = {}, options = {}) {
  const all = Object.entries({ card: CARD, tag: '<i {% attrs %}>', box: '[{{ slot }}]', ...templates, page })
  return engineOf(Object.fromEntries(all.map(([name, source]) => [name, name.startsWith('plain') ? source : source.replace(/^({% extends .*? %})?/, '$&{% load components %}')])), options).getTemplate('page')
}

const gives = test.macro(async (t, page, expected, { templates, data = {}, options, render } = {}) => {
  t.is(await output(pageOf(page, templates, options), data, render), expected)
})

test('a component gets props, attributes and slots', gives,
  '{% component "card" title=post.title class="wide" hx-get=url %}<p>{{ post.text }}</p>{% slot footer %}{{ post.by }}{% endslot %}{% endcomponent %}',
  '<article class="card wide" role="note" hx-get="/a?b&amp;c"><h2 class="plain">&lt;T&gt;</h2><p>x</p><footer>Ann</footer></article>',
  { data: { post: { title: '<T>', text: 'x', by: 'Ann' }, url: '/a?b&c' } })
test('a component with no content closes itself', gives,
  '{% component "card" title="T" tone="warm" role="alert" / %}', '<article class="card" role="alert"><h2 class="warm">T</h2></article>')
test('a missing variable leaves a prop its default', gives,
  '{% component "c" a=gone b=None c=gone / %}', '1|None|', { templates: { c: '{% props c a=1 b=2 %}{{ a }}|{{ b }}|{{ c }}' } })
test('a default may use an earlier prop', gives, '{% component "c" a="x" / %}', 'xX', { templates: { c: '{% props a b=a|upper %}{{ a }}{{ b }}' } })
test('a component sees none of its caller\'s variables, and sets none', gives,
  '{% for a in "1" %}{% component "c" %}{% firstof 2 as b %}{{ a }}{{ b }}{{ c }}{% endcomponent %}{{ b }}{{ c }}{% endfor %}', '<12>',
  { templates: { c: '{% firstof 3 as c %}<{{ a }}{{ secret }}{{ forloop.counter }}{{ slot }}{{ b }}>' }, data: { secret: 's' } })
test('a component sees the CSRF token and what the processors give, at any depth', gives,
  '{% component "outer" / %}', 'shop/t/shop/t',
  { templates: { outer: '{{ site }}/{{ csrf_token }}/{% component "inner" / %}', inner: '{{ site }}/{{ csrf_token }}' },
    data: { site: 'data', csrf_token: 't' }, options: { contextProcessors: [() => ({ site: 'shop' })] }, render: { request: new Request('http://localhost/') } })
test('the name is whatever include takes', gives,
  '{% partialdef own %}{% props a=1 %}({{ a }}{{ slot }}){% endpartialdef %}{% component "page#own" %}s{% endcomponent %}{% for n in names %}{% component n %}{{ forloop.counter }}{% endcomponent %}{% endfor %}{% component "./box" / %}',
  '(1s)[1](12)[3][]', { data: { names: ['box', 'page#own', ['gone', 'box']] } })
test('a component may use itself', gives,
  '{% component "tree" node=root %}{{ mark }}{% endcomponent %}', 'a*(b*(c*)d*)',
  { templates: { tree: '{% props node %}{{ node.name }}{{ slot }}{% if node.kids %}({% for kid in node.kids %}{% component "tree" node=kid %}{{ slot }}{% endcomponent %}{% endfor %}){% endif %}' },
    data: { mark: '*', root: { name: 'a', kids: [{ name: 'b', kids: [{ name: 'c' }] }, { name: 'd' }] } } })
test('a slot that is handed on is given only if it was', gives,
  '{% component "wrap" / %}{% component "wrap" %}{% slot note %}n{% endslot %}{% endcomponent %}', '-|<n>|',
  { templates: { wrap: '{% component "c" %}{% slot end %} {{ slots.note }} {% endslot %}{% endcomponent %}', c: '{% if slots.end %}<{% spaceless %}{{ slots.end }}{% endspaceless %}>{% else %}-{% endif %}|' } })
test('a slot may have a condition, and white space alone is no content', gives,
  '{% for n in ns %}{% component "c" %} {% slot a if n > 1 %}{{ n }}{% endslot a %}\n{% endcomponent %}{% endfor %}', '-2',
  { templates: { c: '{% if slot %}!{% endif %}{{ slot }}{% if not slots.a %}-{% endif %}{{ slots.a }}' }, data: { ns: [1, 2] } })
test('a slot is a safe value for filters, tags and includes', gives,
  '{% for a in list %}{% component "c" %}<b>{{ a }}</b>{% endcomponent %}{% endfor %}', '12|<b>&lt;</b>|<b>&lt;</b>|none|<b>&lt;</b>',
  { templates: { c: '{{ slot|length|add:1 }}|{% with s=slot %}{{ s }}{% endwith %}|{% include "plain" %}|{{ slots.x|default:"none" }}|{% show %}', plain: '{{ slot }}' },
    data: { list: ['<'] }, options: { builtins: [new Library().simpleTag('show', (context) => context.include('plain'), { takesContext: true })] } })
test("a slot keeps its caller's escaping, cycles and blocks", gives,
  '{% extends "base" %}{% block a %}{% for n in "123" %}{% component "c" %}{{ v }}{% cycle "x" "y" %}{{ block.super }}{% endcomponent %}{% endfor %}{% endblock %}', '&lt;xB&lt;yB&lt;xB',
  { templates: { base: '{% block a %}B{% endblock %}', c: '{% cycle "" "?" %}{% autoescape off %}{{ slot }}{% endautoescape %}' }, data: { v: '<' } })
test('a component may extend a layout', gives, '{% component "plain" a=1 id="i" %}s{% endcomponent %}', '<p id="i">1s</p>',
  { templates: { plain: '{% extends "frame" %}{% block a %}{{ a }}{{ slot }}{% endblock %}', frame: '{% props a %}<p {% attrs %}>{% block a %}{% endblock %}</p>' } })
test('variables named slot and slots are ordinary outside a component', gives,
  '{% for slot in slots.all %}{% if slot %}y{% endif %}{% component "box" %}{{ slot }}{% endcomponent %}{% endfor %}', '[0]y[9]', { data: { slots: { all: [0, 9] } } })
test('a template with props can be included', gives, '{% include "card" with title="T" %}', '<article class="card" role="note"><h2 class="plain">T</h2></article>')

test('True is bare; False, None and a missing value are left out', gives,
  '{% component "tag" a=False b=None c=gone d=True e f=0 g="" h=1000 / %}', '<i d e f="0" g="" h="1000">', { options: { useThousandSeparator: true } })
test('a 0 turns a boolean attribute off, a dict chooses classes, and the slash needs no space', gives,
  '{% component "tag" disabled=0 class=classes a="b"/ %}', '<i class="x z" a="b">', { data: { classes: { x: 1, y: [], z: true } } })
test('classes are joined, and other attributes replace their defaults', gives,
  '{% for c in classes %}{% component "c" class=c id=c / %}{% endfor %}', '<a class="x b" id="b" t="1"><a class="x" t="1"><a class="x" id="" t="1"><a class="x b c" id="[&#x27;b&#x27;, None, &#x27;c&#x27;]" t="1">',
  { templates: { c: '<a {% attrs class="x" id="y" t=1 %}>' }, data: { classes: ['b', null, '', ['b', null, 'c']] } })
test('a wrapper passes its attributes on', gives,
  '{% component "wrap" kind="k" class="c" id=id / %}', '<i class="w c" title="k" id="7">',
  { templates: { wrap: '{% props kind %}{% component "tag" class="w" title=kind ...attrs / %}' }, data: { id: 7 } })
test('a dict is spread into props and attributes', gives,
  '{% component "card" ...given id="b" / %}', '<article class="card" role="note" id="b" data-x="&quot;"><h2 class="plain">T</h2></article>',
  { data: { given: { title: 'T', id: 'a', 'data-x': '"' } } })
test('no value ends its attribute, safe or not', gives,
  `{% autoescape off %}{% component "tag" a=plain b=safe c='"' / %}{% endautoescape %}`, '<i a="&quot;&gt;" b="&quot;&amp;" c="&quot;">',
  { data: { plain: '">', safe: markSafe('"&amp;') } })

test('no name from the data can break out of the tag', async (t) => {
  for (const name of ['a b', 'a"', "a'", 'a>', 'a=b', 'a/', '', 'a\n', 'a\0', 'a<']) {
    await eachFailure(pageOf('{% component "tag" ...given / %}'), { given: { [name]: 1 } }, (error) => t.regex(error.message, /cannot be the name/))
  }
})

test("a missing prop is an error at the caller's line", async (t) => {
  await eachFailure(pageOf('\n\n{% component "card" titel="T" / %}'), {}, (error) => {
    t.regex(error.message, /'card' needs its argument 'title'\. It was given 'titel'/)
    t.deepEqual(error.templateStack.map(({ templateName, line }) => [templateName, line]), [['page', 3]])
  })
})

test('an error in a slot leads through the component to its caller', async (t) => {
  const data = { fail: () => { throw new Error('no') } }
  await eachFailure(pageOf('{% component "box" %}\n{{ fail }}{% endcomponent %}'), data, (error) => {
    t.deepEqual(error.templateStack.map(({ templateName, line }) => [templateName, line]), [['page', 2], ['box', 1], ['page', 1]])
  })
  const shown = pageOf('{% component "c" tone="warm" / %}', { c: '{{ 1|divisibleby:0 }}' }, { debug: true })
  await eachFailure(shown, {}, (error) => t.regex(String(debugPage(error)), /tone[^]*warm/))
})

test('limits see through components and slots', async (t) => {
  const limit = (name) => (error) => t.is(error instanceof TemplateLimitError && error.limit, name)
  await eachFailure(pageOf('{% component "page" / %}'), {}, limit('depth'))
  const doubling = `${'{% component "twice" %}'.repeat(40)}{{ a }}${'{% endcomponent %}'.repeat(40)}`
  await eachFailure(pageOf(doubling, { twice: '{{ slot }}{{ slot }}' }, { limits: { steps: 20_000 } }), {}, limit('steps'))
})

test('a slot that waits does not hold back the text before it', async (t) => {
  const page = pageOf('head{% component "box" %}early{{ late }}{% endcomponent %}')
  for (let render = 0; render < 3; render++) {
    let release
    const stream = page.renderToStream({ late: new Promise((resolve) => (release = resolve)) })
    t.is(String((await stream.next()).value), 'head[early')
    release('!')
    t.is(String((await stream.next()).value), '!]')
  }
  const data = { a: Promise.resolve('A'), given: { id: Promise.resolve(1) } }
  t.is(await awaitedOutput(pageOf('{% component "c" ...given %}{{ a }}{% endcomponent %}', { c: '{{ slot|lower }} {% attrs %}' }), data), 'a id="1"')
})

test('a badly written tag says how to write it', (t) => {
  const cases = {
    '{% component "a" %}': /never closed.*\{% component "name" \/ %\}/,
    '{% component "a" %}{% if x %}{% slot b %}{% endslot %}{% endif %}{% endcomponent %}': /directly inside.*slot b if/,
    '{% component "a" %}{% slot "b" %}{% endslot %}{% endcomponent %}': /no quotes/,
    '{% component "a" %}{% slot b %}{% endslot %}{% slot b %}{% endslot %}{% endcomponent %}': /already has the slot 'b'/,
    '{% component "a" b=1 b=2 / %}': /'b' is given twice/,
    '{% component "a" post.title / %}': /Expected name=value/,
    '{% if a %}{% props b %}{% endif %}': /cannot stand inside \{% if %\}/,
    '{% extends "a" %}{% props b %}': /in a block/,
    '{% attrs %}{% props b %}': /before \{% attrs %\}/,
    '{% component "a" with b=1 only / %}': /takes no 'with'/,
    '{% props data-id %}': /cannot declare a prop/,
  }
  for (const [source, message] of Object.entries(cases)) t.throws(() => pageOf(source), { message })
})

test("a user's library or tag of the same name wins", (t) => {
  const own = new Library().simpleTag('component', () => 'own')
  t.is(pageOf('{% component %}', {}, { builtins: [own] }).render(), 'own')
  t.is(pageOf('{% component %}', {}, { libraries: { components: own } }).render(), 'own')
  t.throws(() => engineOf({}).fromString('{% component "a" / %}'), { message: /Add \{% load components %\}/ })
})

test('check finds a misspelt component, a missing prop and a slot that is never printed', (t) => {
  const { nuages } = projectOf(t, {
    't/card.html': `{% load components %}${CARD}`,
    't/good.html': '{% load components %}{% component "card.html" title=a %}x{% slot footer %}y{% endslot %}{% endcomponent %}{% component "card.html" ...a / %}',
    't/bad.html': '{% load components %}\n{% component "crad.html" / %}\n{% component "card.html" / %}\n{% component "card.html" title=a %}{% slot foter %}y{% endslot %}{% endcomponent %}',
  })
  const { errors } = JSON.parse(nuages('check', '--format', 'json', 't').stdout)
  t.deepEqual(errors.map(({ file, line, kind }) => `${file.slice(2)}:${line} ${kind}`), ['bad.html:2 missing-template', 'bad.html:3 missing-prop', 'bad.html:4 unused-slot'])
})

test('a template with props can be rendered with no slots', (t) => {
  const required = pageOf(CARD).analyze().variables.filter((variable) => variable.required)
  t.deepEqual(required.map(({ name }) => name), ['title'])
})

test('analysis follows a component and its slots', (t) => {
  const page = pageOf('{% component "c" post=item %}{{ note }}{% endcomponent %}', { c: '{% props post tone=1 %}{{ post.title }}{{ tone }}{{ slot }}' })
  const { variables, templates } = page.analyze()
  t.deepEqual(variables.map(({ name }) => name).sort(), ['item', 'note'])
  t.true(JSON.stringify(variables.find(({ name }) => name === 'item')).includes('title'))
  t.true(JSON.stringify(templates).includes('"c"'))
})
