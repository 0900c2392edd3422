// The pages in Jinja2, as its users write them: macros in place of custom tags, and functions for URLs.
import { Jinja2, MemoryLoader } from 'nuages'

const replaced = (source, ...pairs) => pairs.reduce((text, [from, to]) => text.replaceAll(from, to), source)

/** What differs from the Django templates, by page. */
const VERSIONS = {
  select: () => ({}),
  unicode: () => ({}),
  table: () => ({}),
  articles: () => ({}),
  line: () => ({}),
  filter: () => ({}),
  shop: ({ card }) => ({
    card: replaced(
      card,
      ['truncatechars:80', "truncate(80, true, '…', 0)"],
      ['product.price|floatformat:2', "'%.2f'|format(product.price)"],
      ['|date:"M j, Y"', ".strftime('%b %-d, %Y')"],
    ),
  }),
  form: ({ form, field }) => ({
    form: form.replace(/{% include "field" with (.*?) %}/g, '{% with $1 %}{% include "field" %}{% endwith %}'),
    field: replaced(field, ["default:'text'", "default('text')"]),
  }),
  list: () => ({
    layout: `<!DOCTYPE html>
<html lang="de"><head><title>{% block title %}{% endblock %}</title><link rel="stylesheet" href="{{ asset('css/site.css') }}"></head>
<body><header>{{ user.fullName() }}</header>
<main>{% block main %}{% endblock %}</main></body></html>`,
    list: `{% extends "layout" %}{% block title %}{{ _("Tickets") }}{% endblock %}
{% block main %}{% from "badge" import badge %}<table>{% for ticket in tickets %}{% include "row" %}
{% endfor %}</table>
<nav><a href="{{ pageUrl(request, page.previous) }}">{{ _("Previous") }}</a>
{% for number in page.numbers %}{% if number == page.number %}<b>{{ number }}</b>{% else %}<a href="{{ pageUrl(request, number) }}">{{ number }}</a>{% endif %}{% endfor %}
<a href="{{ pageUrl(request, page.next) }}">{{ _("Next") }}</a></nav>{% endblock %}`,
    row: `{% set link = ticketUrl(ticket.id) %}<tr{% if ticket.pinned %} class="pinned"{% endif %}><td><a href="{{ link }}">#{{ ticket.id }}</a></td>
<td><a href="{{ link }}">{{ ticket.title }}</a>{% if ticket.note %}<small>{{ ticket.note }}</small>{% endif %}{% if ticket.overdue %}<em>{{ _("Overdue") }}</em>{% endif %}</td>
<td>{{ badge(ticket.status) }}</td>
<td>{{ ticket.labels|join(", ") }}</td>
<td>{{ ticket.author.fullName() }}</td>
<td>{% if ticket.assignee %}{{ ticket.assignee.handle }}{% else %}{{ _("Unassigned") }}{% endif %}</td>
<td>{{ ticket.milestone|default("-") }}</td>
<td>{% trans count=ticket.comments %}{{ count }} comment{% pluralize %}{{ count }} comments{% endtrans %}</td>
<td><a href="{{ editUrl(ticket.project, ticket.id) }}">{{ _("Edit") }}</a></td></tr>`,
    badge: '{% macro badge(status) %}<span class="badge {{ tone(status) }}">{{ status }}</span>{% endmacro %}',
  }),
  tags: () => ({
    dashboard: `{% from "ui" import box, button, figure %}<main>{% for panel in panels %}{% call box(panel.title) %}<ul>{% for metric in panel.metrics %}
<li>{{ figure(metric) }}{{ button(metric.action, href=metric.url, tone=metric.tone) }}</li>{% endfor %}
</ul>{% endcall %}
{% endfor %}</main>`,
    ui: `{% macro box(title) %}<section class="panel"><h2>{{ title }}</h2>{{ caller() }}</section>{% endmacro %}
{% macro button(label, href, tone='plain') %}<a class="button {{ tone }}" href="{{ href }}">{{ label }}</a>{% endmacro %}
{% macro figure(metric) %}<dl class="{{ trend(metric.change) }}"><dt>{{ metric.name }}</dt><dd>{{ metric.value }}</dd></dl>{% endmacro %}`,
  }),
}

function compile(page) {
  if (!Object.hasOwn(VERSIONS, page.id)) return undefined
  const { language, localeDirs } = page.options ?? {}
  const environment = (env) => {
    for (const [name, helper] of Object.entries(page.helpers ?? {})) env.addFilter(name, helper).addGlobal(name, helper)
  }
  const loaders = [new MemoryLoader({ ...page.django, ...VERSIONS[page.id](page.django) })]
  const template = new Jinja2({ language, localeDirs, environment, loaders }).getTemplate(page.page)
  return (data) => template.renderToBuffer(data)
}

export const jinja2 = { name: 'Nuages: Jinja2', role: 'dialect', compile }
