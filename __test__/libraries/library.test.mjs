import test from 'ava'
import { conditionalEscape, Context, Engine, escape, html, Library, markSafe, TemplateSyntaxError } from 'nuages'
import { awaitedOutput, eachFailure, engineOf, output } from './_render.mjs'

const compile = (library, source, templates = {}, options = {}) =>
  engineOf(templates, { builtins: [library], ...options }).fromString(source)
const refusal = (t, library, source) =>
  t.throws(() => compile(library, source), { instanceOf: TemplateSyntaxError }).templateDebug.message

test('a filter gets plain values, and its result is escaped', async (t) => {
  const library = new Library().filter(
    'show',
    (value, arg = 'none') => `<${typeof value} ${value} ${typeof arg} ${arg}>`,
  )
  const page = compile(library, '{{ a|show }}{{ "x"|show:"y" }}{{ 1.0|show:2 }}{{ missing|show:None }}')
  t.is(
    await output(page, { a: markSafe('s') }),
    '&lt;string s string none&gt;&lt;string x string y&gt;&lt;number 1 number 2&gt;&lt;string  object null&gt;',
  )
})

test("a filter's argument is checked when the template is parsed", (t) => {
  const library = new Library().filter('two', (a, b) => a + b).filter('one', (a) => a, { arg: 'none' })
  t.regex(refusal(t, library, '{{ 1|two }}'), /'two' needs an argument/)
  t.regex(refusal(t, library, '{{ 1|one:2 }}'), /'one' takes no argument/)
})

test('isSafe keeps a safe input safe, and only that', async (t) => {
  const library = new Library()
    .filter('dot', (text) => `${text}.`, { isSafe: true })
    .filter('bang', (text) => `${text}!`)
  t.is(await output(compile(library, '{{ a|safe|dot }} {{ a|dot }} {{ a|safe|bang }}'), { a: '<' }), '<. &lt;. &lt;!')
})

test('needsAutoescape tells the filter, and keeps safe strings', async (t) => {
  const bold = (text, _, { autoescape }) => markSafe(`<b>${autoescape ? conditionalEscape(text) : text}</b>`)
  const library = new Library().filter('bold', bold, { needsAutoescape: true })
  const page = compile(library, '{{ a|bold }}{{ a|safe|bold }}{% autoescape off %}{{ a|bold }}{% endautoescape %}')
  t.is(await output(page, { a: '<' }), '<b>&lt;</b><b><</b><b><</b>')
})

test("expectsLocaltime gives the reading in the render's zone", async (t) => {
  const library = new Library().filter('hour', (at) => `${at.day} ${at.hour} ${at.timeZone}`, {
    expectsLocaltime: true,
  })
  const page = compile(library, '{% load tz %}{{ at|hour }},{% localtime off %}{{ at|hour }}{% endlocaltime %}')
  t.is(await output(page, { at: new Date('2024-01-01T20:00Z') }, { timeZone: 'Asia/Tokyo' }), '2 5 Asia/Tokyo,1 20 UTC')
})

test("stringFilter gives Python's text of the value", async (t) => {
  const library = new Library().filter('low', (text) => text.toLowerCase(), { stringFilter: true })
  t.is(
    await output(compile(library, '{{ None|low }} {{ 1.0|low }} {{ list|low }}'), { list: [true] }),
    'none 1.0 [true]',
  )
})

test('filters and tags may be async, but not in a sync render', async (t) => {
  const library = new Library()
    .filter('twice', async (value) => value * 2)
    .simpleTag('later', async (value) => `<${value}>`)
    .simpleBlockTag('wrap', async (content) => html`[${content}]`)
    .inclusionTag('card', 'card.html', async (value) => ({ value }))
  const source = '{{ a|twice|twice }}{% later a %}{% wrap %}<{{ a }}{% endwrap %}{% card a %}'
  const page = compile(library, source, { 'card.html': '({{ value }})' })
  t.is(await awaitedOutput(page, { a: Promise.resolve(2) }), '8&lt;2&gt;[<2](2)')
  for (const part of [
    '{{ 1|twice }}',
    '{% later 1 %}',
    '{% later 1 as x %}',
    '{% wrap %}{% endwrap %}',
    '{% card 1 %}',
  ]) {
    t.throws(() => compile(library, part, { 'card.html': '' }).render(), { message: /renderAsync/ }, part)
  }
})

test('a simple tag takes keywords as a last object, or by params', async (t) => {
  const library = new Library()
    .simpleTag('loose', (a, { b = 'B', c = 'C' } = {}) => `${a}${b}${c}`)
    .simpleTag('named', (a, b = 'B', c = 'C') => `${a}${b}${c}`, { params: ['a', 'b', 'c'] })
  const page = compile(library, '{% loose 1 %} {% loose 1 c=x|upper %} {% named 1 c=3 %} {% named b=2 a=1 %}')
  t.is(await output(page, { x: 'x' }), '1BC 1BX 1B3 12C')
  t.regex(refusal(t, library, '{% named %}'), /needs its argument 'a'/)
  t.regex(refusal(t, library, '{% named 1 2 3 4 %}'), /at most 3/)
  t.regex(refusal(t, library, '{% named 1 a=2 %}'), /given twice/)
  t.regex(refusal(t, library, '{% named 1 cc=2 %}'), /no argument 'cc'. Did you mean 'c'/)
  t.regex(refusal(t, library, '{% loose %}'), /needs 1 argument/)
})

test('a simple tag is escaped, and `as` keeps its value', async (t) => {
  const library = new Library().simpleTag('echo', (value) => value).simpleTag('nothing', () => {})
  const page = compile(
    library,
    '{% echo a %}{% echo a|safe %}{% autoescape off %}{% echo a %}{% endautoescape %}{% nothing %}{% echo list as b %}{{ b.1 }}',
  )
  t.is(await output(page, { a: '<', list: [1, 2] }), '&lt;<<2')
})

test('takesContext shows the variables, the request and the settings', async (t) => {
  const facts = (context, name) => {
    context.set('seen', true)
    const { request, language, timeZone, autoescape } = context
    return [context.get(name), context.get('forloop').counter, request.method, language, timeZone, autoescape].join()
  }
  const library = new Library().simpleTag('facts', facts, { takesContext: true })
  const page = compile(library, '{% for x in "a" %}{% facts "x" %} {{ seen }}{% endfor %}[{{ seen }}]')
  const options = { request: new Request('http://localhost/'), language: 'fr', timeZone: 'Europe/Paris' }
  t.is(await output(page, {}, options), 'a,1,GET,fr,Europe/Paris,true True[]')
})

test('a block tag gets its content as safe text', async (t) => {
  const library = new Library()
    .simpleBlockTag('box', (content, { kind = 'plain' } = {}) => html`<p class="${kind}">${content}</p>`)
    .simpleBlockTag('who', (context, content) => `${content}${context.get('a')}`, {
      takesContext: true,
      endName: 'done',
    })
  const page = compile(
    library,
    '{% box kind=a %}<i>{{ a }}{% endbox %}{% box as b %}x{% endbox %}{{ b }}{% who %}-{% done %}',
  )
  t.is(await output(page, { a: '"' }), '<p class="&quot;"><i>&quot;</p><p class="plain">x</p>-&quot;')
  t.regex(refusal(t, library, '{% box %}'), /never closed: expected {% endbox %}/)
})

test("an inclusion tag's template sees its data and the CSRF token only", async (t) => {
  const templates = { 'card.html': '{{ title }}|{{ outer }}|{{ csrf_token }}' }
  const library = new Library()
    .inclusionTag('card', 'card.html', (title) => ({ title }))
    .inclusionTag('first', ['none.html', 'card.html'], (context) => context, { takesContext: true })
    .inclusionTag('given', new Engine().fromString('{{ title }}!'), () => new Context({ title: 'c' }))
    .inclusionTag('wrong', 'card.html', () => 'text')
  const page = compile(library, '{% card "a" %} {% first %} {% given %}', templates)
  t.is(await output(page, { outer: '<', csrf_token: 'k' }), 'a||k |&lt;|k c!')
  await eachFailure(compile(library, '{% wrong %}', templates), {}, (error) =>
    t.regex(error.message, /must return its template's data/),
  )
})

test('a library needs {% load %}, whole or in part, and may grow later', (t) => {
  const shop = new Library().filter('a', () => 'A').simpleTag('b', () => 'B')
  const engine = new Engine({ libraries: { shop } })
  t.is(engine.fromString('{% load shop %}{{ 1|a }}{% b %}').render(), 'AB')
  t.throws(() => engine.fromString('{% load a from shop %}{% b %}'), { message: /Add {% load shop %}/ })
  shop.filter('upper', () => 'mine')
  t.is(engine.fromString('{{ "x"|upper }}{% load shop %}{{ "x"|upper }}').render(), 'Xmine')
})

test('a wrong definition is refused at once', (t) => {
  const library = new Library()
  const refuses = (define, message) => t.throws(define, { instanceOf: TypeError, message })
  refuses(() => library.filter('a-b', String), /could not name the filter 'a-b'/)
  refuses(() => library.filter('a'), /needs a function/)
  refuses(() => library.filter('a', String, { is_safe: true }), /Did you mean 'isSafe'/)
  refuses(() => library.filter('a', String, true), /object of options/)
  refuses(() => library.simpleTag('a', String, { params: 'a' }), /'params' must be an array of names/)
  refuses(() => library.simpleTag('a', String, { takesContext: 1 }), /'takesContext' must be a boolean/)
  refuses(() => library.simpleBlockTag('a', String, { endName: 'end a' }), /'endName' must be one word/)
  refuses(() => library.inclusionTag('a', String), /needs its template/)
  refuses(() => library.inclusionTag('a', null, String), /needs its template/)
  refuses(() => library.tag('a', String, { middle: ['b'] }), /needs an 'end'/)
  refuses(() => library.tag('a', String, { middle: 'b', end: 'c' }), /'middle' must be an array of names/)
})

test('the helpers for HTML', (t) => {
  t.is(String(escape(markSafe('<'))), '&lt;')
  t.is(String(conditionalEscape(markSafe('<'))), '<')
  t.is(String(html`<ul>${['<', html`<li>${'"'}</li>`]}</ul>`), '<ul>&lt;<li>&quot;</li></ul>')
})
