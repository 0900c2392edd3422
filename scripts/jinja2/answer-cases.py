"""Answers __test__/jinja2/cases.jsonl with Python's Jinja2, in place. Needs `pip install jinja2`."""

import json
import re
from pathlib import Path

import jinja2

FOLDER = Path(__file__).parent.parent.parent / "__test__" / "jinja2"
UNDEFINED = {"chainable": jinja2.ChainableUndefined, "strict": jinja2.StrictUndefined}
ERRORS = [
    (jinja2.TemplateSyntaxError, "TemplateSyntaxError"),
    (jinja2.TemplateNotFound, "TemplateDoesNotExist"),
    (jinja2.UndefinedError, "VariableDoesNotExist"),
    (Exception, "TemplateError"),
]


def answer(case):
    shared = json.loads((FOLDER / "shared.json").read_text("utf-8"))
    options = {re.sub("[A-Z]", r"_\g<0>", name).lower(): value for name, value in case.get("options", {}).items()}
    options["undefined"] = UNDEFINED.get(options.get("undefined"), jinja2.Undefined)
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(shared["templates"]),
        extensions=["jinja2.ext.do", "jinja2.ext.i18n", "jinja2.ext.loopcontrols"],
        **{"autoescape": True, **options},
    )
    environment.install_null_translations(newstyle=True)
    try:
        return {"expected": environment.from_string(case["template"]).render(shared["data"])}
    except Exception as error:
        return {"error": next(name for kind, name in ERRORS if isinstance(error, kind))}


path = FOLDER / "cases.jsonl"
cases = [json.loads(line) for line in path.read_text("utf-8").split("\n") if line]
questions = [{key: case[key] for key in ("template", "options") if key in case} for case in cases]
path.write_text("".join(json.dumps(case | answer(case), ensure_ascii=False) + "\n" for case in questions), "utf-8")
