// A template reaches no class, prototype or global, and cannot pass the limits.
import { EventEmitter } from 'node:events'
import { runInNewContext } from 'node:vm'
import test from 'ava'
import { compile, Environment, installJinjaCompat } from 'nuages/nunjucks'

class Account {
  name = 'a'
  close = Object.assign(() => 'closed', { altersData: true })

  greet() {
    return `hi ${this.name}`
  }
}

const dataOf = () => ({ text: 'abc', list: [1], plain: {}, fn() {}, account: new Account(), when: new Date(0), emitter: new EventEmitter(), Account })

/** The answers of a template's first render and of a later one, which run different code. */
function answers(source, options) {
  const template = compile(source, new Environment([], options))
  return [1, 2].map(() => template.render(dataOf()))
}

const OWNERS = ['text', 'list', 'plain', 'fn', 'account', 'when', 'Account', 'range', '(1)', 'r/a/', '(text | safe)', 'm', 'loop', 'text.trim', 'cycler()']
const NAMES = ['constructor', '__proto__', 'prototype', '__lookupGetter__', '__defineGetter__', 'call', 'apply', 'bind', 'caller', 'arguments']

function checkReach(t) {
  for (const owner of OWNERS) {
    const ways = (name) => [`${owner}.${name}`, `${owner}[["${name}"]]`, `${owner}["${name}" | safe]`, `([${owner}] | selectattr("${name}") | first)`]
    const tests = NAMES.flatMap(ways).map((way) => `{% if ${way} is defined %}${way} {% endif %}`)
    t.deepEqual(answers(`{% macro m() %}{% endmacro %}{% for i in [1] %}${tests.join('')}{% endfor %}`), ['', ''])
  }
}

test.serial('nothing leads to a class or a prototype', (t) => {
  checkReach(t)
  t.teardown(installJinjaCompat())
  checkReach(t)
  t.deepEqual(answers('{{ plain.get("constructor") }}{{ plain.setdefault("__proto__") }}{{ plain.update({ "__proto__": { a: 1 } }) }}{{ plain.a }}'), ['', ''])
})

test('no global or inherited name is a variable', (t) => {
  const source = '{{ process }}{{ globalThis }}{{ constructor }}{{ toString }}{{ __proto__ }}{% macro m(constructor, valueOf=1) %}{{ constructor }}{{ valueOf }}{% endmacro %}{{ m(a=1) }}'
  t.deepEqual(answers(source), ['1', '1'])
  t.deepEqual(answers('{{ { __proto__: { a: 1 } }.a }}{{ [{ k: "__proto__" }] | groupby("k") | length }}{{ a"$\\ }}'), ['1', '1'])
})

test("ordinary methods work, and Node's do not", (t) => {
  const source = '{{ text.toUpperCase().split("").reverse().join("-") }} {{ (1.5).toFixed(2) }} {{ when.getUTCFullYear() }} {{ plain.hasOwnProperty("a") }} {{ account.greet() }}{% set f = account.greet %} {{ f() }}'
  t.deepEqual(answers(source), Array(2).fill('C-B-A 1.50 1970 false hi a hi a'))
  for (const call of ['emitter.emit("x")', 'range.constructor("return 1")()', 'fn.call(1)', 'account.close()', 'r/a/.compile("b")', 'constructor("a")']) {
    const template = compile(`{{ ${call} }}`)
    for (let count = 0; count < 3; count++) t.throws(() => template.render(dataOf()), { message: /cannot be called/ }, call)
  }
})

test('arrays and dates of another realm have their methods', (t) => {
  const template = compile('{{ list.join("-") }} {{ when.getTime() }}{{ list.constructor }}')
  for (let count = 0; count < 2; count++) t.is(template.render(runInNewContext('({ list: [1, 2], when: new Date(5) })')), '1-2 5')
})

test.serial('a polluted prototype does not show', (t) => {
  const template = compile('{{ evil }}{{ plain.evil }}{{ text.evil }}{% for k, v in account %}{{ k }}{% endfor %}{% macro m(evil=1) %}{{ evil }}{% endmacro %}{{ m(a=1) }}')
  for (let count = 0; count < 2; count++) template.render(dataOf())
  Object.prototype.evil = 'evil'
  try {
    t.is(template.render(dataOf()), 'nameclose1')
  } finally {
    delete Object.prototype.evil
  }
})

const doubled = (start, step, use) => `{% set a = ${start} %}{% for i in range(60) %}{% set a = ${step} %}{% endfor %}{{ ${use} }}`

const RUNAWAYS = [
  '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}',
  '{% macro m() %}{{ m() | trim }}{% endmacro %}{{ m() }}',
  '{% macro m() %}{{ [1].map(m) }}{% endmacro %}{{ m() }}',
  '{% include "page" %}',
  '{% extends "page" %}',
  '{% import "page" as p %}',
  '{% for a in list %}{% set b = list.push(1) %}{% endfor %}',
  '{% for a in range(999) %}{% for b in range(999) %}{% endfor %}{% endfor %}',
  '{% for a in { length: 10 ** 9 } %}{% endfor %}',
  ...['range(10 ** 12)', 'range("a", "b")', 'text.repeat(10 ** 8)', 'text.padEnd(10 ** 8)', 'text | center(10 ** 8)', 'text | indent(10 ** 8)', 'list | batch(10 ** 9, 1)', 'list | slice(10 ** 9)', 'range(999).join(text.repeat(9999))', 'text.repeat(9999).replaceAll("a", "$`")'].map((value) => `{{ ${value} }}`),
  ...['a ~ a', 'a + a', 'a.concat(a)', 'a | replace("", a)', 'a | dump', '[a, a] | join("")', '[a, a] | sum'].map((step) => doubled('"a"', step, '1')),
  ...['a', 'a + 1', 'a == 1', 'a | dump', 'a.flat(99)', 'a | int', 'plain[a]', 'text.includes(a)', '[a, a] | sort', 'a in text'].map((use) => doubled('[]', '[a, a]', use)),
  doubled('[1]', 'a.concat(a)', '1'),
]

test('runaway templates end at a limit', (t) => {
  for (const src of RUNAWAYS) {
    const env = new Environment({ getSource: () => ({ src, path: 'page' }) }, { limits: { steps: 100_000, valueSize: 100_000 } })
    for (let count = 0; count < 2; count++) t.throws(() => env.render('page', dataOf()), { name: 'TemplateLimitError' }, src)
  }
})
