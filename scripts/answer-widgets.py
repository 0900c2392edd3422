"""Writes __test__/libraries/django-widgets.json: what Django's widgets give for each case. Needs Django 6.1."""
import json
from pathlib import Path

import django
from django import forms
from django.conf import settings

settings.configure(USE_THOUSAND_SEPARATOR=True)
django.setup()

FLAT = [["", "---"], [1, "One"], [1000, 2000], ["<a>", 'A & "B"'], [1, "One again"], [True, "Yes"]]
GROUPED = [[None, "None"], ["<G>", [["a", "A"], ["b", "B"]]], ["c", "C"], ["Empty", []], ["H", [["a", "A2"]]]]
ATTRS = [{}, {"id": "f", "class": "x <y>", "required": True, "disabled": False, "data-n": 1000}]
INPUTS = {
    "text": forms.TextInput, "number": forms.NumberInput, "email": forms.EmailInput, "url": forms.URLInput,
    "color": forms.ColorInput, "search": forms.SearchInput, "tel": forms.TelInput, "hidden": forms.HiddenInput,
    "password": forms.PasswordInput, "file": forms.FileInput,
}
LISTS = [
    ("select", forms.Select, {}), ("select", forms.SelectMultiple, {"multiple": True}),
    ("radios", forms.RadioSelect, {}), ("checkboxes", forms.CheckboxSelectMultiple, {}),
]


def case(function, widget, value, options, *choices):
    arguments = ["n<", *choices, {"value": value, **options}]
    return json.dumps({"function": function, "arguments": arguments, "html": widget.render("n<", value)})


def cases():
    for kind, widget in INPUTS.items():
        yield case("input", widget(), 1000, {"type": kind})
    for attrs in ATTRS:
        for function, widget in [("input", forms.TextInput), ("textarea", forms.Textarea), ("checkbox", forms.CheckboxInput)]:
            for value in [None, "", 0, True, False, '\n<a> "é"']:
                yield case(function, widget(attrs), value, attrs)
    for function, widget, options in LISTS:
        for choices, values in [(FLAT, [None, 1, ["1000", True]]), (GROUPED, ["a", ["b", "c"]]), ([], [None])]:
            for attrs, value in zip(ATTRS[::-1] * 2, values):
                yield case(function, widget(attrs, choices), value, {**attrs, **options}, choices)


target = Path(__file__).parent.parent / "__test__/libraries/django-widgets.json"
target.write_text("[\n" + ",\n".join(cases()) + "\n]\n")
