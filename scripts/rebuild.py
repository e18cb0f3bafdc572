"""Train models like the bundled English ones, from the Redwoods profiles."""

from argparse import ArgumentParser, Namespace

from ncsdp.scripts.options import add_recipe_options
from ncsdp.scripts.process import prepare_torch
from ncsdp.scripts.windows import FileList


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("profiles", metavar="FOLDER", help="tsdb/gold of delph-in/erg")
    add("--output", required=True, metavar="DIR", help="gets a folder for each stage")
    add("--raw-text", action=FileList, default=[], help="English for the teacher to label")
    add("--encoder", metavar="NAME|DIR", help="the teacher's (default: roberta-base)")
    add("--init", metavar="DIR", help="a small model to start from, such as english")
    add(
        "--teacher", metavar="DIR", help="a trained one, such as english-large (default: train one)"
    )
    add_recipe_options(parser)


def run(options: Namespace) -> None:
    prepare_torch(threads=None)
    from ncsdp.parser.distillation.recipe import rebuild

    rebuild(
        options.profiles,
        options.output,
        raw_text=options.raw_text,
        encoder=options.encoder,
        words=options.words,
        overrides=options.set,
        max_minutes=options.max_minutes,
        init=options.init,
        teacher=options.teacher,
        exclude=options.exclude,
    )
