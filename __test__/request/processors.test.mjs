import test from 'ava'
import { Engine } from 'nuages'
import * as processors from 'nuages/context-processors'

const { auth, csp, csrf, debug, i18n, media, messages, request, static: staticUrl, tz } = processors
const contextProcessors = [auth, csp, csrf, debug, i18n, media, messages, request, staticUrl, tz]
const engine = new Engine({ contextProcessors })
const requestWith = (more, url = 'https://example.test/', init = {}) => Object.assign(new Request(url, init), more)

/** Checks the first render and the inlined ones. */
function check(t, source, makeRequest, expected, data = {}) {
  const template = engine.fromString(source)
  for (let round = 0; round < 3; round++) t.is(template.render(data, { request: makeRequest() }), expected)
}

test("the engine's and the render's settings", (t) => {
  const source =
    '{{ debug }} {{ STATIC_URL }} {{ MEDIA_URL }} {{ TIME_ZONE }} {{ LANGUAGE_CODE }} {{ LANGUAGE_BIDI }} {{ LANGUAGES.0.1 }}'
  check(t, source, requestWith, ' /static/ /media/ UTC en False Afrikaans')
  const other = new Engine({ contextProcessors, debug: true, staticUrl: '/s/', mediaUrl: '/m/' })
  const options = { request: requestWith(), language: 'he', timeZone: 'Asia/Tokyo' }
  t.is(other.fromString(source).render({}, options), 'True /s/ /m/ Asia/Tokyo he True Afrikaans')
})

test('a request that no middleware has seen', (t) => {
  const source =
    '{% csrf_token %}{% csp_nonce_attr %}{{ messages|length }} {{ user }} {{ user.is_anonymous }} {{ perms.a.b }}'
  check(t, source, requestWith, '0 AnonymousUser True False')
})

test('the request shows what middleware keeps on it, but no methods', (t) => {
  const more = { session: { cart: 2 }, logout: () => t.fail() }
  const source =
    '{{ request.session.cart }}{{ request.logout }}{{ request.text }} {{ request.scheme }} {{ request.get_host }} {{ request.path }} ' +
    '{{ request.GET.urlencode }} {{ request.GET.a }} {{ request.META.QUERY_STRING }} {{ request.META.HTTP_X_A }}'
  const make = () => requestWith(more, 'https://example.test:8/%zz?a=1&a=2', { headers: { x_a: 'forged' } })
  check(t, source, make, '2 https example.test:8 /%zz a=1&amp;a=2 2 a=1&amp;a=2 ')
})

test('a user of any class is authenticated, and is not changed', (t) => {
  class User {
    #name = 'u'
    get name() {
      return this.#name
    }
    initial() {
      return this.#name.toUpperCase()
    }
    remove() {
      t.fail()
    }
    toString() {
      return this.#name
    }
  }
  User.prototype.remove.altersData = true
  const source =
    '{{ user }} {{ user.name }} {{ user.initial }}{{ user.remove }} {{ request.user.is_authenticated }} {{ user.is_anonymous }}'
  check(t, source, () => requestWith({ user: Object.freeze(new User()) }), 'u u U True False')
  check(t, '{{ user.is_authenticated }}', () => requestWith({ user: { is_authenticated: false } }), 'False')
})

test('perms answers as in Django, whatever a permission is called', (t) => {
  const tests = {
    'perms.blog': 1,
    'perms.blog.add': 1,
    "'blog.add' in perms": 1,
    "'blog' in perms": 1,
    "'add' in perms.blog": 1,
    'perms.admin': 1,
    'perms.shop': 0,
    'perms.blog.edit': 0,
    "'blog.edit' in perms": 0,
    'perms.blog.copy': 0,
    'perms.items': 0,
    'perms.blog.length': 0,
  }
  const source = Object.keys(tests)
    .map((condition) => `{% if ${condition} %}1{% else %}0{% endif %}`)
    .join('')
  check(
    t,
    source,
    () => requestWith({ user: { permissions: new Set(['blog.add', 'admin']) } }),
    Object.values(tests).join(''),
  )
})

test('a user that is still loading is awaited', async (t) => {
  const user = Promise.resolve({ name: 'u', permissions: async () => ['a.b'] })
  t.is(
    await engine.fromString('{{ user.name }} {{ perms.a.b }}').renderAsync({}, { request: requestWith({ user }) }),
    'u True',
  )
})

test('flash messages are taken once, and only by a page that reads them', (t) => {
  let taken = 0
  const make = () => requestWith({ flash: () => (taken++, { error: ['<a>', 'b'], note: ['c'] }) })
  check(t, 'none', make, 'none')
  t.is(taken, 0)
  const source =
    '{% if messages %}{% for m in messages %}{{ m.tags }} {{ m.level }} {{ m }};{% endfor %}{% endif %}{{ DEFAULT_MESSAGE_LEVELS.ERROR }}'
  check(t, source, make, 'error 40 &lt;a&gt;;error 40 b;note 20 c;40')
  t.is(taken, 3)
})

test('a later processor wins, and the data wins over all', (t) => {
  const mine = new Engine({
    contextProcessors: [auth, () => ({ user: 1, a: 1, b: 1 }), () => ({ a: 2, csrf_token: 2 })],
  })
  t.is(mine.fromString('{{ user }}{{ a }}{{ csrf_token }}{{ b }}').render({ b: 3 }, { request: requestWith() }), '1223')
})

test('bad processors and tokens are named', async (t) => {
  const run = (list, more) =>
    new Engine({ contextProcessors: list })
      .fromString('{% csrf_token %}')
      .renderAsync({}, { request: requestWith(more) })
  await t.throwsAsync(run([function site() {}]), { message: /processor site must return an object/ })
  await t.throwsAsync(run([() => Promise.reject(new Error('first')), () => JSON.parse('{')]), {
    instanceOf: SyntaxError,
  })
  await t.throwsAsync(run([], { csrfToken: () => 1 }), { message: /must be a string/ })
})
