/** The entries of objects that are no dicts, in loops and in `json_script`. */
import test from 'ava'
import Immutable from 'immutable'
import { DateTime } from 'luxon'
import mongoose from 'mongoose'
import { Engine } from 'nuages'
import { eachFailure, output } from '../libraries/_render.mjs'

const compile = (source, options) => new Engine({ autoescape: false, ...options }).fromString(source)
const render = (source, data, options) => output(compile(source, options), data)
const PAIRS = '{% for k, v in x.items %}{{ k }}={{ v }};{% empty %}none{% endfor %}'

class Stats {
  views = 3
  likes = 4
  _secret = 'no'
  $state = 'no'
  unset = undefined
  wipe = () => 'no'
  get total() {
    return this.views + this.likes
  }
  reset() {}
}

class Point {
  #x = 1
  get x() {
    return this.#x
  }
}

class Store {
  #values = new Map([['a', 1]])
  get(key) {
    return this.#values.get(key)
  }
  keys() {
    return [...this.#values.keys()]
  }
}

const ID = '65f000000000000000000001'
const schema = new mongoose.Schema(
  {
    password: String,
    nested: { views: Number, likes: Number },
    stats: new mongoose.Schema({ views: Number, seen: Date }),
    scores: { type: Map, of: Number },
    cart: new mongoose.Schema({ items: String, size: Number }),
  },
  { toJSON: { transform: (_, json) => (delete json.password, json) } },
)
const Post = mongoose.model('Post', schema)
const post = new Post({ password: 'no', nested: { views: 3, likes: 4 }, stats: { _id: ID, views: 3, seen: 0 }, scores: { a: 1 }, cart: { size: 1 } })

const form = new FormData()
form.append('a', '1')
form.append('a', '2')

for (const [name, x, expected] of [
  ['an instance', new Stats(), 'views=3;likes=4;'],
  ['an instance that has only getters', new Point(), 'x=1;'],
  ["Mongoose's nested path", post.nested, 'views=3;likes=4;'],
  ["Mongoose's subdocument", post.stats, 'views=3;seen=Jan. 1, 1970, midnight;'],
  ["Mongoose's map", post.scores, 'a=1;'],
  ['Headers', new Headers({ A: '1', b: '2' }), 'a=1;b=2;'],
  ['FormData', form, 'a=1;a=2;'],
  ["Immutable's map", Immutable.OrderedMap({ b: 1, a: 2 }), 'b=1;a=2;'],
  ["Immutable's record", Immutable.Record({ a: 1, b: 2 })({ b: 3 }), 'a=1;b=3;'],
  ['a class with get and keys', new Store(), 'a=1;'],
]) {
  test(`a loop takes the entries of ${name}`, async (t) => {
    t.is(await render(PAIRS, { x }), expected)
    t.is(await render(PAIRS, { x }, { strict: true }), expected)
  })
}

test('a loop over entries takes filters, and a map also gives its keys and values', async (t) => {
  const data = { stats: new Stats(), headers: new Headers({ a: '1', b: '2' }) }
  t.is(await render('{% for k, v in stats.items|dictsort:0 %}{{ k }}{% endfor %} {% for k, v in stats.items reversed %}{{ v }}{% endfor %}', data), 'likesviews 43')
  t.is(await render('{% for k in headers.keys %}{{ k }}{% endfor %}{% for v in headers.values %}{{ v }}{% endfor %}{% for p in headers.items %}{{ p }}{% endfor %}', data), "ab12('a', '1')('b', '2')")
})

test('a loop shows neither what a model hides nor an underscore name that is not listed', async (t) => {
  t.is(await render('{% for k, v in post.items %}{{ k }} {% endfor %}', { post }), 'nested stats scores cart ')
  t.regex(await render(PAIRS, { x: post.stats }, { underscoreNames: ['_id'] }), new RegExp(`_id=${ID};`))
})

test('elsewhere, an absent items stays missing', async (t) => {
  const source = '{% if x.items %}some{% endif %}{{ x.items }}{{ x.items|length }}{% for item in x.items %}{{ item }}{% endfor %}{% for v in x.values %}{{ v }}{% endfor %}'
  t.is(await render(source, { x: new Stats() }), '0')
  await eachFailure(compile('{% for item in a.x.items %}{% endfor %}', { strict: true }), { a: { x: new Stats() } }, (error) => {
    t.regex(error.message, /^'a.x' \(an object\) has no 'items'/)
  })
})

test('what has an items of its own, or is no record, gives no fields', async (t) => {
  const unset = Object.assign(new Stats(), { items: undefined })
  const others = [post.cart, unset, post._id, DateTime.now(), Immutable.List([1]), new Set([1]), [1], 'text', 5, null, undefined, Object.assign(new Error(), { a: 1 })]
  for (const x of others) t.is(await render(PAIRS, { x }), 'none')
  t.is(await render(PAIRS, { x: Object.assign(new Stats(), { items: [['own', 1]] }) }), 'own=1;')
})

const json = async (x, options) => (await render('{{ x|json_script }}', { x }, options)).replace(/^<.*?>|<\/script>$/g, '')

test('json_script writes the fields and getters that a template could read', async (t) => {
  t.is(await json({ list: [new Stats(), new Point()] }), '{"list": [{"views": 3, "likes": 4, "total": 7}, {"x": 1}]}')
  t.is(await json(new Stats(), { underscoreNames: ['_secret'] }), '{"views": 3, "likes": 4, "_secret": "no", "total": 7}')
  t.is(await json(Object.assign(new Point(), { html: '</script>' })), String.raw`{"html": "\u003C/script\u003E", "x": 1}`)
  t.is(await json([mongoose.mongo.Long.fromInt(5), post._id.equals(post._id), post.nested]), '[5, true, {"views": 3, "likes": 4}]')
})

test('the errors of json_script name the path', async (t) => {
  const loop = new Stats()
  loop.friends = [{ of: loop }]
  class Endless {
    get next() {
      return new Endless()
    }
  }
  for (const [x, message] of [
    [{ users: [{}, { save() {} }] }, "cannot write a function as JSON at 'users.1.save'"],
    [{ pattern: /a/ }, "cannot write a built-in RegExp as JSON at 'pattern'"],
    [loop, "cannot write data that contains itself at 'friends.0.of'"],
    [{ map: new Map([[[], 1]]) }, "cannot use a list as a JSON key at 'map'"],
    [new Endless(), "(limits.dataDepth) at 'next.next."],
  ]) {
    await eachFailure(compile('{{ x|json_script }}'), { x }, (error) => t.true(error.message.includes(message), error.message))
  }
})
