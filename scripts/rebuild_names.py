"""Rebuild the bundled model of names from GUM, LitBank, GAP and raw text."""

import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator

from ncsdp.data import Graph, InputError
from ncsdp.scripts.inputs import check_exist
from ncsdp.scripts.process import load_parser, prepare_torch
from ncsdp.scripts.windows import FileList

logger = logging.getLogger(__name__)
_WORDS = 1_700_000


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--gum", required=True, action=FileList, help="its training part, in CoNLL-U")
    add("--litbank", action=FileList, default=[], help="its coreference, in CoNLL")
    add("--gap", metavar="FILE", help="gap-development.tsv")
    add("--raw-text", action=FileList, default=[], help="English for the teacher to label")
    add("--exclude", action=FileList, default=[], help="test sets, to keep out of it")
    add("--words", type=int, default=_WORDS, metavar="N", help=f"of it (default: {_WORDS:,})")
    add("--output", required=True, metavar="DIR", help="gets the stages, and names.safetensors")
    add("--encoder", default="FacebookAI/roberta-base", metavar="NAME|DIR", help="the teacher's")
    add("--epochs", type=int, metavar="N", help="for teacher and student (default: the recipe's)")
    add("--threads", type=int, metavar="N", help="CPU threads (default: all cores)")


def run(options: Namespace) -> None:
    if options.epochs is not None and options.epochs < 1:
        raise InputError(f"--epochs must be at least 1, not {options.epochs}")
    gap = [options.gap] if options.gap else []
    check_exist([*options.gum, *options.litbank, *gap, *options.raw_text, *options.exclude])
    prepare_torch(options.threads)
    from ncsdp.entities.training.corpora import read_gap, read_gum, read_litbank
    from ncsdp.entities.training.raw_passages import choose_passages
    from ncsdp.entities.training.recipe import rebuild_names
    from ncsdp.parser import hub
    from ncsdp.parser.network.passage_encoder import PassageEncoder

    corpora = (read_gum, options.gum), (read_litbank, options.litbank), (read_gap, gap)
    gold = [text for read, paths in corpora for path in paths for text in read(path)]
    raw = choose_passages(options.raw_text, options.exclude, options.words)
    parser, encoder = load_parser(options), PassageEncoder(str(hub.pin(options.encoder)[1]))

    def parse(texts: Iterable[str]) -> Iterator[list[Graph]]:
        documents = parser.parse_documents(
            texts, crossing=True, one_per_role=True, long_sentences="split"
        )
        return (graphs for _, graphs in documents)

    model = rebuild_names(gold, raw, parse, encoder, options.output, epochs=options.epochs)
    logger.info("Wrote %s; give it to parse as --names-model.", model)
