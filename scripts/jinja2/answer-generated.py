"""Answers each line of standard input, a generated case, with Python's Jinja2."""

import json
import re
import sys
import traceback
import warnings

import jinja2
from markupsafe import Markup

UNDEFINED = {"lenient": jinja2.Undefined, "chainable": jinja2.ChainableUndefined, "strict": jinja2.StrictUndefined}
warnings.simplefilter("ignore")


def answer(case):
    options = {re.sub("[A-Z]", r"_\g<0>", name).lower(): value for name, value in case["options"].items()}
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(case["templates"]),
        extensions=["jinja2.ext.do", "jinja2.ext.i18n", "jinja2.ext.loopcontrols"],
        **options | {"undefined": UNDEFINED[options["undefined"]]},
    )
    environment.install_null_translations(newstyle=True)
    try:
        return {"output": environment.get_template("page").render(case["context"])}
    except Exception as error:
        functions = {frame.name for frame in traceback.extract_tb(error.__traceback__)}
        place = " in int or float" if functions & {"do_int", "do_float"} else ""
        return {"error": f"{type(error).__name__}{place}: {error}"}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line, object_hook=lambda d: Markup(d["$safe"]) if "$safe" in d else d))))
