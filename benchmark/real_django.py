"""Times real Django on the pages that run.mjs sends, and gives each one's first output."""

import datetime
import json
import statistics
import sys
import time

import django
from django.conf import settings
from django.template import Context, Engine, Library

register = Library()
register.filter("money", lambda cents: f"${cents // 100}.{cents % 100:02}")


def revive(fields):
    if "added" in fields:
        fields["added"] = datetime.datetime.fromisoformat(fields["added"])
    return fields


def measure(template, data_sets):
    samples = []
    end = time.perf_counter() + 1
    while time.perf_counter() < end or len(samples) < 3:
        start = time.perf_counter()
        for data in data_sets:
            template.render(Context(data)).encode()
        samples.append((time.perf_counter() - start) / len(data_sets) * 1e6)
    return {"output": template.render(Context(data_sets[0])), "time": statistics.median(samples)}


if __name__ == "__main__":
    settings.configure(USE_TZ=True, TIME_ZONE="UTC")
    django.setup()
    job = json.load(sys.stdin, object_hook=revive)
    memory = ("django.template.loaders.locmem.Loader", job["sources"])
    engine = Engine(loaders=[("django.template.loaders.cached.Loader", [memory])], builtins=["__main__"])
    json.dump([measure(engine.get_template(page), data_sets) for page, data_sets in job["pages"]], sys.stdout)
