"""Answers each line of standard input, a generated case, with Python's Jinja2."""

import dis
import json
import re
import sys
import traceback
import warnings

import jinja2
from markupsafe import Markup


class StrictUndefined(jinja2.StrictUndefined):
    """Says in its error when the comparison is one that `in` makes."""

    __slots__ = ()
    __hash__ = jinja2.StrictUndefined.__hash__

    def __eq__(self, other):
        caller = sys._getframe(1)
        if dis.opname[caller.f_code.co_code[caller.f_lasti]] == "CONTAINS_OP":
            raise jinja2.UndefinedError("an undefined value in a search")
        return super().__eq__(other)


# The functions of Jinja2 that an error is said to be in.
PLACES = {"do_int": "int or float", "do_float": "int or float", "changed": "loop.changed"}
UNDEFINED = {"lenient": jinja2.Undefined, "chainable": jinja2.ChainableUndefined, "strict": StrictUndefined}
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
        place = next((f" in {place}" for name, place in PLACES.items() if name in functions), "")
        return {"error": f"{type(error).__name__}{place}: {error}"}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line, object_hook=lambda d: Markup(d["$safe"]) if "$safe" in d else d))))
