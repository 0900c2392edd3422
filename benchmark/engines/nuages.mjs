import { Engine, Library, MemoryLoader } from 'nuages'
import { money } from '../helpers.mjs'

export const sources = {
  select: `<select name="{{ name }}">{% for option in options %}
<option value="{{ option.value }}"{% if option.selected %} selected{% endif %}>{{ option.label }}</option>{% endfor %}
</select>`,
  widget: `<select name="{{ name }}">{% for option in options %}
{% include option.template with widget=option %}{% endfor %}
</select>`,
  option: `<option value="{{ widget.value|stringformat:'s' }}"{% include "attrs" %}>{{ widget.label }}</option>`,
  attrs: `{% for key, value in widget.attrs.items %}{% if value is not False %} {{ key }}{% if value is not True %}="{{ value|stringformat:'s' }}"{% endif %}{% endif %}{% endfor %}`,
  table: `<table>{% for row in rows %}
<tr>{% for cell in row %}<td>{{ cell }}</td>{% endfor %}</tr>{% endfor %}
</table>`,
  articles: `{% for article in articles %}<article><h2>{{ article.title }}</h2><p>{{ article.body }}</p></article>
{% endfor %}`,
  prices: `<ul>{% for row in rows %}
<li>{{ row.name }}: {{ row.cents|money }}</li>{% endfor %}
</ul>`,
  line: `<p>Hello {{ name }}, you have {{ count }} new messages.</p>`,
  base: `<!DOCTYPE html>
<html lang="en"><head><title>{% block title %}{% endblock %} - {{ site }}</title></head>
<body>{% include "nav" %}
<main>{% block main %}{% endblock %}</main>
<footer>{{ site }}</footer></body></html>`,
  nav: `<nav>{% for link in links %}<a{% if link.active %} class="active"{% endif %} href="{{ link.url }}">{{ link.label }}</a>{% endfor %}
<b>{{ user.name }}{% if user.admin %} (admin){% endif %}</b></nav>`,
  section: `{% extends "base" %}{% block main %}<h1>{{ title }}</h1>
<section>{% block content %}{% endblock %}</section>{% endblock %}`,
  shop: `{% extends "section" %}{% block title %}{{ title }}{% endblock %}
{% block content %}{% for product in products %}{% include "card" %}
{% endfor %}{% endblock %}`,
  card: `<div class="card{% if product.sale %} sale{% endif %}"><h3><a href="/products/{{ product.id }}/">{{ product.name }}</a></h3>
<p>{{ product.summary|truncatechars:80 }}</p>
<span class="price">\${{ product.price|floatformat:2 }}</span>
{% if product.stock > 5 %}<i>In stock</i>{% elif product.stock %}<i>Only {{ product.stock }} left</i>{% else %}<i>Sold out</i>{% endif %}
<time>{{ product.added|date:"M j, Y" }}</time>
<ul>{% for tag in product.tags %}<li>{{ tag }}</li>{% endfor %}</ul></div>`,
}

const library = new Library().filter('money', money)

export const createEngine = (templates = sources) => new Engine({ loaders: [new MemoryLoader(templates)], builtins: [library] })

function engineFor(name, compile) {
  const open = (edit) => {
    const engine = createEngine(edit(sources))
    return (page) => compile(engine.getTemplate(page))
  }
  return { name, isOurs: true, open }
}

export const string = engineFor('render', (template) => (data) => template.render(data))
export const bytes = engineFor('renderToBuffer', (template) => (data) => template.renderToBuffer(data))
