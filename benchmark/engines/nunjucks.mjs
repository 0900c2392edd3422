// The pages in Nunjucks, as its users write them: macros in place of custom tags, and functions for URLs and messages.
import { MemoryLoader } from 'nuages'
import { NunjucksTemplates } from 'nuages/nunjucks'
import { toNunjucks } from './django-like.mjs'

/** What differs from the Django templates by more than spelling, by page. */
const VERSIONS = {
  form: ({ form, field }) => ({
    form: `{% from "field" import input %}${form.replace(/{% include "field" with field=(.*?) %}/g, '{{ input($1) }}')}`,
    field: `{% macro input(field) %}${field.replace("default:'text'", "default('text', true)")}{% endmacro %}`,
  }),
  list: () => ({
    layout: `<!DOCTYPE html>
<html lang="de"><head><title>{% block title %}{% endblock %}</title><link rel="stylesheet" href="{{ asset('css/site.css') }}"></head>
<body><header>{{ user.fullName() }}</header>
<main>{% block main %}{% endblock %}</main></body></html>`,
    list: `{% extends "layout" %}{% from "badge" import badge %}{% block title %}{{ t("Tickets") }}{% endblock %}
{% block main %}<table>{% for ticket in tickets %}{% include "row" %}
{% endfor %}</table>
<nav><a href="{{ pageUrl(request, page.previous) }}">{{ t("Previous") }}</a>
{% for number in page.numbers %}{% if number == page.number %}<b>{{ number }}</b>{% else %}<a href="{{ pageUrl(request, number) }}">{{ number }}</a>{% endif %}{% endfor %}
<a href="{{ pageUrl(request, page.next) }}">{{ t("Next") }}</a></nav>{% endblock %}`,
    row: `{% set link = ticketUrl(ticket.id) %}<tr{% if ticket.pinned %} class="pinned"{% endif %}><td><a href="{{ link }}">#{{ ticket.id }}</a></td>
<td><a href="{{ link }}">{{ ticket.title }}</a>{% if ticket.note %}<small>{{ ticket.note }}</small>{% endif %}{% if ticket.overdue %}<em>{{ t("Overdue") }}</em>{% endif %}</td>
<td>{{ badge(ticket.status) }}</td>
<td>{{ ticket.labels | join(", ") }}</td>
<td>{{ ticket.author.fullName() }}</td>
<td>{% if ticket.assignee %}{{ ticket.assignee.handle }}{% else %}{{ t("Unassigned") }}{% endif %}</td>
<td>{{ ticket.milestone or "-" }}</td>
<td>{{ comments(ticket.comments) }}</td>
<td><a href="{{ editUrl(ticket.project, ticket.id) }}">{{ t("Edit") }}</a></td></tr>`,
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
  const templates = Object.hasOwn(VERSIONS, page.id) ? VERSIONS[page.id](page.django) : toNunjucks(page)
  if (templates === undefined) return undefined
  const environment = (env) => {
    for (const [name, helper] of Object.entries(page.helpers ?? {})) env.addFilter(name, helper).addGlobal(name, helper)
  }
  const template = new NunjucksTemplates({ environment, loaders: [new MemoryLoader(templates)] }).getTemplate(page.page)
  return (data) => template.renderToBuffer(data)
}

export const nunjucksDialect = { name: 'Nuages: Nunjucks', role: 'dialect', compile }
