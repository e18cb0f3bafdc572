"""Train a small model on raw text that a teacher labels, with or without gold graphs."""

from argparse import ArgumentParser, Namespace

from ncsdp.scripts.options import add_corpus_options, add_recipe_options
from ncsdp.scripts.process import prepare_torch
from ncsdp.scripts.windows import FileList


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--teacher", required=True, metavar="DIR", help="labels the text, such as english-large")
    add("--text", required=True, action=FileList, help="raw text of your domain")
    add("--text-column", metavar="NAME", help="where --text is a table (default: as for parse)")
    add(
        "--dev-words",
        type=int,
        metavar="N",
        help="hold out the last N words of each text, and report the agreement on them",
    )
    add("--no-finish", dest="finish", action="store_false", help="do not end on gold alone")
    add_corpus_options(parser, needs_gold=False)
    add_recipe_options(parser)


def run(options: Namespace) -> None:
    prepare_torch(options.threads)
    from ncsdp.parser import distill

    distill(
        options.teacher,
        options.text,
        options.train,
        options.dev,
        options.output,
        exclude=options.exclude,
        words=options.words,
        config=options.config,
        overrides=options.set,
        init=options.init,
        max_minutes=options.max_minutes,
        device=options.device,
        format=options.input_format,
        encoding=options.encoding,
        text_column=options.text_column,
        dev_words=options.dev_words,
        finish=options.finish,
    )
