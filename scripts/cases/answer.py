"""Asks Django 6.1 for the answers of test cases. __test__/cases/README.md describes the format.
Needs Python 3.13 and `pip install "django==6.1.*" polib tzdata`.

    answer.py [FILE...]   answers the files in place; by default, every __test__/cases/*.jsonl
    answer.py -           reads cases from standard input, and prints only their answers
"""

import datetime
import json
import os
import resource
import sys
import tempfile
import time
import types
import warnings
import zoneinfo
from decimal import Decimal
from pathlib import Path

import django
import polib
from django.conf import settings

FOLDER = Path(__file__).resolve().parents[2] / "__test__" / "cases"
SHARED = json.loads((FOLDER / "shared.json").read_text("utf-8"))

# Django reads only compiled catalogs.
CATALOGS = tempfile.TemporaryDirectory()
for source in FOLDER.glob("locale/*/*/*.po"):
    compiled = Path(CATALOGS.name, source.relative_to(FOLDER / "locale")).with_suffix(".mo")
    compiled.parent.mkdir(parents=True)
    polib.pofile(source).save_as_mofile(compiled)

settings.configure(
    INSTALLED_APPS=["django.contrib.humanize"],
    LANGUAGE_CODE="en",
    LOCALE_PATHS=[CATALOGS.name],
    MEDIA_URL="/media/",
    ROOT_URLCONF=__name__,
    STATIC_URL="/static/",
    TIME_ZONE="UTC",
)
django.setup()

from django.contrib.humanize.templatetags import humanize
from django.core.cache import cache
from django.http import QueryDict
from django.template import Context, Engine, defaulttags
from django.urls import path
from django.utils import timesince, timezone, translation
from django.utils.safestring import mark_safe

urlpatterns = [path(pattern.removeprefix("/"), print, name=name) for name, pattern in SHARED["urls"].items()]

LIBRARIES = {name: f"django.templatetags.{name}" for name in ("cache", "i18n", "l10n", "static", "tz")}
LIBRARIES["humanize"] = humanize.__name__
TEMPLATE_ERRORS = ("TemplateSyntaxError", "TemplateDoesNotExist", "VariableDoesNotExist", "NoReverseMatch")


class StandsForDatetime(type):
    def __instancecheck__(cls, value):
        return isinstance(value, datetime.datetime)

    def __call__(cls, *args, **kwargs):
        return datetime.datetime(*args, **kwargs)


class StoppedClock(datetime.datetime, metaclass=StandsForDatetime):
    @staticmethod
    def now(tz=None):
        return datetime.datetime.fromtimestamp(datetime.datetime.fromisoformat(SHARED["now"]).timestamp(), tz)


defaulttags.datetime = humanize.datetime = StoppedClock
timesince.datetime = types.SimpleNamespace(**vars(datetime) | {"datetime": StoppedClock})


class Instance:
    def __init__(self, fields):
        vars(self).update(fields)

    def __repr__(self):
        return self.label


def zoned(text):
    instant, zone = text.split(" ")
    return datetime.datetime.fromisoformat(instant).astimezone(zoneinfo.ZoneInfo(zone))


MAKERS = {
    "@bigint": int,
    "@date": datetime.date.fromisoformat,
    "@decimal": Decimal,
    "@float": float,
    "@function": lambda result: lambda: result,
    "@instance": Instance,
    "@instant": datetime.datetime.fromisoformat,
    "@map": dict,
    "@naive": datetime.datetime.fromisoformat,
    "@query": QueryDict,
    "@safe": mark_safe,
    "@time": datetime.time.fromisoformat,
    "@zoned": zoned,
}


def revive(value):
    if isinstance(value, list):
        return [revive(item) for item in value]
    if not isinstance(value, dict):
        return value
    revived = {key: revive(item) for key, item in value.items()}
    tag = next(iter(revived), None)
    return MAKERS[tag](revived[tag]) if tag in MAKERS else revived


def set_default_zone(name):
    settings.TIME_ZONE = os.environ["TZ"] = name
    time.tzset()
    timezone.get_default_timezone.cache_clear()


def render(case):
    options, per_render = case.get("options", {}), case.get("render", {})
    settings.USE_THOUSAND_SEPARATOR = options.get("useThousandSeparator", False)
    set_default_zone(options.get("timeZone", "UTC"))
    cache.clear()
    templates = case.get("templates", {}) | {"main": case["template"]}
    engine = Engine(
        loaders=[("django.template.loaders.cached.Loader", [("django.template.loaders.locmem.Loader", templates)])],
        libraries=LIBRARIES,
        string_if_invalid=options.get("stringIfInvalid", ""),
    )
    context = Context(revive(case.get("data", SHARED["data"])), autoescape=options.get("autoescape", True))
    context.request = types.SimpleNamespace(GET=QueryDict(SHARED["query"]))
    with translation.override(per_render.get("language", "en")), timezone.override(per_render.get("timeZone")):
        return engine.get_template("main").render(context)


def undisguised(error):
    """{% partial %} reports any KeyError in its body as an undefined partial."""
    cause = error.__context__
    if not isinstance(cause, KeyError) or "is not defined in the current template" not in str(error):
        return error
    return error if cause.args[0] == "partials" or f"'{cause.args[0]}'" in str(error) else cause


def answer(case):
    try:
        return {"output": render(case)}
    except Exception as error:
        name = type(undisguised(error)).__name__
        return {"error": name} if name in TEMPLATE_ERRORS else {"crash": name}


def answer_file(file):
    cases = [json.loads(line) for line in file.read_text("utf-8").split("\n") if line]
    questions = [{key: case[key] for key in case if key not in ("output", "error", "crash")} for case in cases]
    file.write_text("".join(json.dumps(case | answer(case), ensure_ascii=False) + "\n" for case in questions), "utf-8")


# A generated loop can double a string on each pass, and Django has no limit of its own.
if sys.platform == "linux":
    resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
warnings.simplefilter("ignore")
if sys.argv[1:] == ["-"]:
    for line in sys.stdin.buffer:
        print(json.dumps(answer(json.loads(line))))
else:
    for name in sys.argv[1:] or sorted(FOLDER.glob("*.jsonl")):
        answer_file(Path(name))
